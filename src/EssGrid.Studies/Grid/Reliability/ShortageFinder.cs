using System.Numerics.Tensors;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Finds the least load that a draw leaves unserved, without solving its safe hours. The hours that may be short, and those nearest to
/// them, are joined and solved as one period, while stores rest through the hours between. Where nothing that is carried from hour to
/// hour has a price at a joint, the hours left out could not have helped, and the answer is that of the whole period. Else more are taken.
/// An instance serves one thread.
/// </summary>
internal sealed class ShortageFinder(GridModel model, int stage, Workspaces workspaces, ShortageRequest request, CancellationToken cancellation)
{
    public const double CostOfUnserved = 1000;

    private const double NegligibleMw = 1e-5;
    private const double NegligiblePrice = 1e-6 * CostOfUnserved;
    private const int FirstMarginHours = 3;

    private readonly SafeHours _safeHours = new(model, stage, request.Systems[^1]);
    private readonly Dictionary<(int System, int Hour), double> _unservedMwh = [];
    private readonly bool[] _cannotBalance = new bool[request.Systems.Length];

    /// <summary>Each hour that was short so far, as its system, its hour in the study's layout, and the sum of its MWh a year.</summary>
    public double[] Shortages => [.. _unservedMwh.SelectMany(each => new[] { each.Key.System, each.Key.Hour, each.Value })];

    private double TotalLoadMw => model.Grids[stage].LoadMw.Sum();

    /// <summary>Every load is a multiple of its bus's own, so a constant on top of all their series is spread as those are.</summary>
    public Scenario WithExtraLoad(Scenario scenario)
    {
        double[] values = [.. scenario.Values];
        var (loadsMw, hours) = (model.Grids[stage].LoadMw, scenario.Model.PathHours);
        foreach (var series in model.Problem.LoadSeries.Where((_, bus) => loadsMw[bus] != 0 && request.ExtraMw > 0).Distinct())
        {
            var load = values.AsSpan(series * hours, hours);
            TensorPrimitives.Add(load, request.ExtraMw / TotalLoadMw, load);
        }

        return scenario with { Values = values };
    }

    /// <summary>Adds a share of each system's <see cref="ShortYear"/> to its place in some sums.</summary>
    public void Add(Scenario scenario, double share, Span<double> sums)
    {
        var layout = scenario.Model.Layout;
        for (var index = 0; index < layout.Periods.Length; index++)
        {
            var period = new Stretch(scenario, layout.Start(index), layout.Periods[index].Hours, share * scenario.Model.HourWeights[index]);
            if (_safeHours.FindOthers(scenario, period.Start, period.Hours) is [_, ..] doubtful)
            {
                AddEachSystem(period, doubtful, sums);
            }
        }
    }

    /// <summary>Whether a row that ties hours together has a price beside a joint.</summary>
    private static bool FeelsJoints(OperatedPeriod solved, int[] hours, int periodHours)
    {
        foreach (var index in solved.Prices.OfRows.Present)
        {
            var prices = solved.Prices.OfRows[index];
            var reach = solved.Inputs.Statement.Rows[index].Reach;
            for (var joint = 0; reach > 0 && joint < hours.Length; joint++)
            {
                var isJoint = (hours[(joint + hours.Length - 1) % hours.Length] + 1) % periodHours != hours[joint];
                for (var near = -1; isJoint && near < reach; near++)
                {
                    if (Math.Abs(prices[(joint + hours.Length + near) % hours.Length]) > NegligiblePrice)
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    /// <summary>Each system has all that the next one has, so it is short only where that is, and starts from its hours and its basis.</summary>
    private void AddEachSystem(Stretch period, List<int> doubtful, Span<double> sums)
    {
        var first = new Excerpt(NearestHours.Within(FirstMarginHours, doubtful, period.Hours), Start: null);
        var (year, last) = (ShortYear.Unknown, first);
        for (var system = request.Systems.Length - 1; system >= 0 && year.UnservedMwh != 0; system--)
        {
            (year, last) = _cannotBalance[system] ? (ShortYear.Unknown, first) : Solve(period, last, system);
            _cannotBalance[system] = double.IsNaN(year.UnservedMwh);
            year.AddTo(sums[(system * ShortYear.Length)..], period.Weight);
        }
    }

    private (ShortYear Year, Excerpt Solved) Solve(Stretch period, Excerpt first, int system)
    {
        for (var (hours, start) = first; ; (hours, start) = (NearestHours.Next(hours, period.Hours), null))
        {
            var values = period.Scenario.Model.Excerpt(period.Scenario.Values, Array.ConvertAll(hours, hour => period.Start + hour));
            var run = new Run(new(model.OfHours(hours.Length), values, Number: null), stage, request.Systems[system], cancellation);
            var year = workspaces.Use<ShortYear?>(run.Scenario.Model, stage, grid =>
            {
                start ??= hours.Length < 4 * GridModel.HoursOfWeek ? new() : new WeeklyStart(workspaces, run).For(grid);
                if (!grid.Dispatch(values, run.Capacities, start, cancellation))
                {
                    return hours.Length == period.Hours ? ShortYear.Unknown : null;
                }

                return FeelsJoints(grid.Periods[0], hours, period.Hours) ? null : Read(grid.Periods[0], hours, period, system);
            });
            if (year is not null)
            {
                return (year.Value, new(hours, start));
            }
        }
    }

    private ShortYear Read(OperatedPeriod solved, int[] hours, Stretch period, int system)
    {
        if (solved.Dispatch.Cost <= 0)
        {
            return default;
        }

        var unservedMw = solved.Inputs.NewHours();
        foreach (var index in solved.Dispatch.Running.Present)
        {
            Lanes.Add(unservedMw, solved.Inputs.Statement.Columns[index].AmountOf(Tally.Unserved), solved.Dispatch.Running[index]);
        }

        var (shortHours, days, lastDay) = (0, 0, -1);
        for (var at = 0; at < hours.Length; at++)
        {
            if (unservedMw[at] > NegligibleMw)
            {
                var (day, hour) = (hours[at] / HistoryDay.Hours, period.Start + hours[at]);
                (shortHours, days, lastDay) = (shortHours + 1, days + (day == lastDay ? 0 : 1), day);
                hour = period.Scenario.Model == model ? hour : LeapDay.HoursOf(hour)[0];
                _unservedMwh[(system, hour)] = _unservedMwh.GetValueOrDefault((system, hour)) + (period.Weight * unservedMw[at]);
            }
        }

        return new(shortHours, days, shortHours > 0 ? unservedMw.Sum() : 0, UnservedPerExtraMw(solved));
    }

    /// <summary>By the prices at the loads that follow a series, which count up to the cost of not serving them.</summary>
    private double UnservedPerExtraMw(OperatedPeriod solved)
    {
        var paid = 0.0;
        foreach (var column in solved.Inputs.Statement.GivenColumns)
        {
            if (column.AmountOf(Tally.Demand) > 0 && !column.Lower.IsConstant)
            {
                foreach (var price in solved.Prices.ReducedCosts(column))
                {
                    paid += column.Lower.Scale * Math.Min(price, CostOfUnserved);
                }
            }
        }

        return paid / (CostOfUnserved * TotalLoadMw);
    }

    /// <summary>Some hours of a period, and a basis for them.</summary>
    private sealed record Excerpt(int[] Hours, PathWarmStart? Start);

    /// <summary>One period of a scenario, and what each of its hours counts for.</summary>
    private sealed record Stretch(Scenario Scenario, int Start, int Hours, double Weight);
}
