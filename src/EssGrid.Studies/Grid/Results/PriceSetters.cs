using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// Numbers the rows and the branches' flows whose prices make up those of the buses. Few have a price in any hour, so prices travel as theirs.
/// </summary>
/// <param name="statement">Any of the model's: all have the same such rows.</param>
internal sealed class PriceSetters(GridModel model, Statement statement)
{
    public PriceSetters(GridModel model)
        : this(model, model.StatementOf(0, 0))
    {
    }

    public ImmutableArray<Row> Rows { get; } = [.. statement.StandingRows.Where(row => row.PerMwInjected is not null)];

    public int Count => Rows.Length + model.Problem.Network.Branches.Length;

    private double[]?[] RowFactors => field ??= new double[Rows.Length][];

    public int OfBranch(int branch) => Rows.Length + branch;

    /// <summary>By bus: what a price of 1 on a setter adds to the price there.</summary>
    public double[] FactorsOf(int setter) => setter < Rows.Length
        ? RowFactors[setter] ??= [.. Enumerable.Range(0, model.Problem.Network.Buses.Length).Select(Rows[setter].PerMwInjected!)]
        : model.Network.ShiftFactors(setter - Rows.Length);
}
