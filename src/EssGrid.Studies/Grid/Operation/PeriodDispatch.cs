using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>The primal solution of a period, with the flows that it causes on every line, watched or not.</summary>
internal sealed class PeriodDispatch(GridModel model, PeriodInputs inputs)
{
    private const double NegligibleMw = 1e-6;

    private readonly List<(Column Column, double Mw)> _running = [];
    private readonly HourlyTable _scratch = new();

    /// <summary>The columns that are not zero.</summary>
    public List<(Column Column, double Mw)> Running => _running;

    /// <summary>By bus, in radians.</summary>
    public HourlyTable Angles { get; } = new();

    /// <summary>By branch.</summary>
    public HourlyTable FlowsMw { get; } = new();

    /// <summary>The period's cost, without the renewable penalty.</summary>
    public double Cost { get; private set; }

    public double RenewableDeficitMwh { get; private set; }

    /// <summary>The largest use of an elastic column; null where the dispatch is feasible.</summary>
    public (Column Column, double Mw)? Infeasibility { get; private set; }

    public void Read(PeriodProgram program, ReadOnlySpan<double> values)
    {
        var columns = program.Columns;
        values = values.Slice(program.FirstColumn, columns.Length);
        var (cost, deficitMwh) = (inputs.Cost, inputs.RenewableDeficitMwh);
        Infeasibility = null;
        _running.Clear();
        Angles.CopyFrom(inputs.InjectionsMw);
        for (var j = 0; j < columns.Length; j++)
        {
            var mw = values[j];
            ref readonly var column = ref columns[j];
            if (mw == 0)
            {
                continue;
            }

            if (column.Activity is Activity.Imbalance or Activity.Overload)
            {
                Infeasibility = mw > (Infeasibility?.Mw ?? NegligibleMw) ? (column, mw) : Infeasibility;
                continue;
            }

            _running.Add((column, mw));
            cost += column.CostPerMwh * mw;
            deficitMwh -= column.Renewable * mw;
            Angles[column.Bus][column.Hour] += column.Injection * mw;
        }

        (Cost, RenewableDeficitMwh) = (cost, deficitMwh);
        model.Network.Solve(Angles, FlowsMw, _scratch);
    }
}
