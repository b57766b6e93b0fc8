using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Adds up how the grid ran on the path that a workspace has just operated.</summary>
internal sealed class OperationRecorder(GridModel model, PathOperator grid, double[] capacities)
{
    private const double NegligibleMw = 1e-5;

    private readonly Dictionary<Tally, double[]> _tallies = model.Tallies.ToDictionary(tally => tally, _ => new double[model.PathHours]);
    private readonly double[] _hourWeights = [.. grid.Periods.SelectMany(period => Enumerable.Repeat(period.Inputs.HourWeight, period.Inputs.Hours))];
    private readonly FlowRecorder _flows = new(model, capacities);
    private readonly List<HourShortage> _shortages = [];
    private double _passedThroughMwh;
    private double _switchedMwh;

    /// <summary>All but the prices, and what is earned at them: see <see cref="PriceBlend"/>.</summary>
    public (YearTotals Year, PathOutcome Path) Record()
    {
        foreach (var period in grid.Periods)
        {
            AddTallies(period);
            _flows.Add(period);
            foreach (var battery in period.Inputs.Statement.Piece<Batteries>().All)
            {
                AddPassingThrough(period, battery);
            }
        }

        var unservedMw = _tallies.GetValueOrDefault(Tally.Unserved, []);
        var year = new YearTotals
        {
            Cost = grid.Cost,
            RenewableShortfallMwh = grid.Shortfall,
            LossOfLoadHours = unservedMw.Zip(_hourWeights).Where(hour => hour.First > NegligibleMw).Sum(hour => hour.Second),
            PassedThroughMwh = _passedThroughMwh,
            SwitchedMwh = _switchedMwh,
            AngleBreach = grid.Periods.Any(HasAngleBreach) ? 1 : 0,
            Yearly = _tallies.ToDictionary(tally => tally.Key, tally => OverYear(tally.Value)),
            Hourly = _tallies,
            Lines = _flows.Lines,
            Outages = _flows.Outages,
            ProfitsPerMw = [.. grid.ProfitsPerMw],
        };
        return (year, new(grid.Cost, year.Adequacy, [.. _shortages], Prices: null) { Overloads = _flows.Overloads, HardestWeek = HardWeek.Find(model, _tallies) });
    }

    private double OverYear(double[] byHour)
    {
        var sum = 0.0;
        for (var hour = 0; hour < byHour.Length; hour++)
        {
            sum += _hourWeights[hour] * byHour[hour];
        }

        return sum;
    }

    private void AddTallies(OperatedPeriod period)
    {
        var inputs = period.Inputs;
        foreach (var column in inputs.Statement.Columns)
        {
            var values = period.Dispatch.ValuesOf(column);
            foreach (var (tally, amount) in values.IsEmpty ? [] : column.Tallies)
            {
                var sums = _tallies[tally].AsSpan(inputs.Start, inputs.Hours);
                for (var hour = 0; hour < sums.Length; hour++)
                {
                    sums[hour] += inputs.At(amount, hour) * values[hour];
                }

                if (tally == Tally.Unserved || tally == Tally.UnmetReserve)
                {
                    AddShortages(inputs.Index, column, values);
                }
            }
        }
    }

    private void AddShortages(int period, Column column, ReadOnlySpan<double> values)
    {
        for (var hour = 0; hour < values.Length; hour++)
        {
            if (values[hour] > NegligibleMw)
            {
                _shortages.Add(new(period, hour, column.Injections is [var at] ? at.Bus : null, values[hour]));
            }
        }
    }

    private void AddPassingThrough(OperatedPeriod period, Battery battery)
    {
        var charge = period.Dispatch.Running[battery.Charge.Index];
        var discharge = period.Dispatch.Running[battery.Discharge.Index];
        ref var totalMwh = ref battery.Charge.Host is null ? ref _switchedMwh : ref _passedThroughMwh;
        for (var hour = 0; hour < Math.Min(charge.Length, discharge.Length); hour++)
        {
            totalMwh += period.Inputs.HourWeight * Math.Min(discharge[hour], battery.Ratings.Efficiency * charge[hour]);
        }
    }

    private bool HasAngleBreach(OperatedPeriod period) =>
        Enumerable.Range(0, model.Problem.Network.Buses.Length).Any(bus => !period.Dispatch.Angles.IsWithin(bus, -Math.PI, Math.PI));
}
