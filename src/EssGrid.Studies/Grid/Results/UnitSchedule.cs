using System.Numerics.Tensors;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>What each piece of equipment does in every hour of one scenario: the <see cref="Statement.Readings"/> that are not 0 throughout.</summary>
/// <param name="Readings">Each one's place among the statement's.</param>
/// <param name="Values">For each of them, by hour of the scenario.</param>
internal sealed record UnitSchedule(int[] Readings, double[][] Values)
{
    /// <summary>It travels in one message, and lies in a checkpoint.</summary>
    private const int MostValues = 5_000_000;

    /// <summary>That of the path which a workspace has just operated; null where it would be too large.</summary>
    public static UnitSchedule? Record(PathOperator grid)
    {
        var hours = grid.Periods.Sum(period => period.Inputs.Hours);
        var values = new double[]?[grid.Periods[0].Inputs.Statement.Readings.Count];
        foreach (var period in grid.Periods)
        {
            foreach (var (index, reading) in period.Inputs.Statement.Readings.Index())
            {
                foreach (var term in reading.Sum.Summands)
                {
                    if (period.Dispatch.ValuesOf(term.Column) is [_, ..] ofColumn)
                    {
                        var sums = (values[index] ??= new double[hours]).AsSpan(period.Inputs.Start, period.Inputs.Hours);
                        TensorPrimitives.MultiplyAdd(ofColumn[..sums.Length], term.Coefficient.Constant, sums, sums);
                    }
                }
            }
        }

        int[] running = [.. Enumerable.Range(0, values.Length).Where(index => values[index] is not null)];
        return (long)running.Length * hours > MostValues ? null : new(running, [.. values.OfType<double[]>()]);
    }

    /// <summary>Readings of one name, such as the durations that make up a battery, are added up.</summary>
    public ImmutableArray<(string Name, double[] Values)> Named(Statement statement) =>
    [
        .. Readings.Zip(Values).GroupBy(
            each => statement.Readings[each.First].Name,
            each => each.Second,
            (name, parts) => (name, parts.Aggregate((sum, more) => [.. sum.Zip(more, (one, other) => one + other)]))),
    ];
}
