using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// Numbers the rows and flow limits whose prices make up those of the buses. Few have a price in any hour, so prices travel as theirs.
/// </summary>
internal sealed class PriceSetters(Statement statement)
{
    private double[]?[] RowFactors => field ??= new double[Rows.Length][];

    public ImmutableArray<Row> Rows { get; } = [.. statement.StandingRows.Where(row => row.PerMwInjected is not null)];

    public int Count => Rows.Length + statement.FlowLimits.Count;

    public int OfFlowLimit(int limit) => Rows.Length + limit;

    /// <summary>By bus: what a price of 1 on a setter adds to the price there.</summary>
    public double[] FactorsOf(int setter, GridModel model) => setter < Rows.Length
        ? RowFactors[setter] ??= [.. Enumerable.Range(0, model.Problem.Network.Buses.Length).Select(Rows[setter].PerMwInjected!)]
        : model.FlowLimitFactors[setter - Rows.Length];
}
