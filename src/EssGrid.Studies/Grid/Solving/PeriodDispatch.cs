using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>The primal solution of a period, with the flows that it causes on every line, watched or not.</summary>
internal sealed class PeriodDispatch(DcNetwork network, PeriodInputs inputs)
{
    private const double NegligibleMw = 1e-6;

    private readonly HourlyTable _scratch = new();
    private readonly double[] _amounts = inputs.NewHours();

    /// <summary>The values of the chosen columns that are not 0 throughout.</summary>
    public SparseHours<double> Running { get; } = new(inputs.Statement.Columns.Count, inputs.Hours);

    /// <summary>By bus, in radians.</summary>
    public HourlyTable Angles { get; } = new();

    /// <summary>By branch.</summary>
    public HourlyTable FlowsMw { get; } = new();

    /// <summary>The period's cost, without the quota's penalty.</summary>
    public double Cost { get; private set; }

    public double Quota { get; private set; }

    /// <summary>The limit that is missed by most; null where the dispatch is feasible.</summary>
    public Imbalance? Imbalance { get; private set; }

    public void Read(PeriodProgram program, ReadOnlySpan<double> solution)
    {
        Cost = inputs.Cost;
        Quota = inputs.Quota;
        Running.Clear();
        Angles.CopyFrom(inputs.InjectionsMw);
        foreach (var index in program.Columns.Present)
        {
            Read(inputs.Statement.Columns[index], program.Columns[index][..inputs.Hours], solution);
        }

        network.Solve(Angles, FlowsMw, _scratch);
        Imbalance = null;
        foreach (var elastic in program.Elastics)
        {
            var excess = solution[elastic.Exceeding] - solution[elastic.Lacking];
            if (Math.Abs(excess) > Math.Abs(Imbalance?.Excess ?? NegligibleMw))
            {
                Imbalance = new(inputs.Index, elastic.Hour, elastic.Limit, excess);
            }
        }
    }

    /// <summary>Any column's values by hour, given or chosen; nothing where it is 0 throughout. They hold until the next call.</summary>
    public ReadOnlySpan<double> ValuesOf(Column column)
    {
        if (!column.IsGiven)
        {
            return Running[column.Index];
        }

        inputs.Fill(column.Lower, 1, _amounts);
        return _amounts;
    }

    private void Read(Column column, ReadOnlySpan<int> places, ReadOnlySpan<double> solution)
    {
        Span<double> values = default;
        for (var hour = 0; hour < places.Length; hour++)
        {
            if (places[hour] >= 0 && solution[places[hour]] is not 0 and var value)
            {
                values = values.IsEmpty ? Running.Start(column.Index) : values;
                values[hour] = value;
            }
        }

        if (values.IsEmpty)
        {
            return;
        }

        inputs.Fill(column.Cost, 1, _amounts);
        Cost += Lanes.Dot(values, _amounts);
        Quota += column.Quota * Lanes.Dot(values, inputs.Ones);
        foreach (var (bus, mw) in column.Injections)
        {
            Lanes.Add(Angles.Padded(bus), mw, values);
        }
    }
}
