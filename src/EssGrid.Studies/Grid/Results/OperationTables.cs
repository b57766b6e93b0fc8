using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>The tables that say how the grid runs.</summary>
internal static class OperationTables
{
    private const double NegligibleMwh = 1e-2;

    /// <summary>The tallies that a <see cref="DispatchHour"/> has members for.</summary>
    private static readonly Tally[] Members =
        [Tally.Demand, Tally.Thermal, Tally.Wind, Tally.Solar, Tally.Charge, Tally.Discharge, Tally.Stored, Tally.Curtailed, Tally.Unserved, Tally.NetLoad];

    public static ImmutableArray<ScenarioOutcome> Scenarios(GridModel model, PlanOperation with, PlanOperation without) =>
    [
        .. with.Sample.Paths.Select((path, i) => new ScenarioOutcome(
            model.Scenarios.NameOf(path),
            with.Sample.Probabilities[i],
            with.PresentValue(epoch => epoch.Costs[i]),
            without.PresentValue(epoch => epoch.Costs[i]),
            with.Epochs[^1].Paths[i].Adequacy)),
    ];

    public static ImmutableArray<DispatchHour> Dispatch(GridModel model, YearTotals with, YearTotals without)
    {
        var times = model.Layout.Periods.SelectMany(period => Enumerable.Range(0, period.Hours), (period, hour) => (period.Name, hour));
        return [.. times.Select(HourAt)];

        DispatchHour HourAt((string Period, int Hour) when, int hour) => new(
            when.Period,
            when.Hour,
            with[Tally.Demand, hour],
            with[Tally.Thermal, hour],
            Math.Max(0, with[Tally.Wind, hour]),
            Math.Max(0, with[Tally.Solar, hour]),
            with[Tally.Charge, hour],
            with[Tally.Discharge, hour],
            with[Tally.Stored, hour],
            with[Tally.Curtailed, hour],
            with[Tally.Unserved, hour],
            with[Tally.NetLoad, hour],
            without[Tally.NetLoad, hour]);
    }

    /// <summary>The hourly tallies of equipment that only some grids have.</summary>
    public static ImmutableSortedDictionary<string, double[]> MoreDispatch(GridModel model, YearTotals year) =>
        model.Tallies.Where(tally => tally.IsHourly).Except(Members)
            .ToImmutableSortedDictionary(tally => tally.Name, tally => year.Hourly[tally], StringComparer.Ordinal);

    public static ImmutableArray<CongestedLine> Congestion(GridModel model, YearTotals year)
    {
        var statement = model.StatementOf(model.Schedule.Epochs[^1].Stage, 0);
        var lines = statement.Piece<LineLimits>().Stated.Select(line => LineOf(line.Branch, statement.FlowLimits[line.Limit], year.Limits[line.Limit]));
        return [.. lines.Where(line => line.HoursPerYear > 0).OrderByDescending(line => line.HoursPerYear)];

        CongestedLine LineOf(int index, FlowLimit limit, LimitTotals totals)
        {
            // A higher rating saves nothing where it is the 90° of (16) that holds the flow back.
            var branch = model.Problem.Network.Branches[index];
            var value = (-limit.LowerMw == branch.RatingMw ? totals.ValueAtLower : 0) + (limit.UpperMw == branch.RatingMw ? totals.ValueAtUpper : 0);
            var limitMw = Math.Abs(totals.HoursAtLower > totals.HoursAtUpper ? limit.LowerMw : limit.UpperMw);
            return new(model.BusNumber(branch.From), model.BusNumber(branch.To), limitMw, totals.HoursAtLower + totals.HoursAtUpper, value);
        }
    }

    public static ImmutableArray<Shortage> Shortages(GridModel model, PlanOperation operation)
    {
        var shortages = ImmutableArray.CreateBuilder<Shortage>();
        foreach (var (record, epoch) in operation.Epochs.Zip(model.Schedule.Epochs))
        {
            int? year = model.Problem.Horizon is null ? null : epoch.FirstYear;
            foreach (var (index, path) in operation.Sample.Paths.Index())
            {
                var ofPath = ShortagesOf(model.Scenarios.ModelOf(path), model.Scenarios.NameOf(path), record.Paths[index]);
                shortages.AddRange(ofPath.Select(shortage => shortage with { Year = year }));
            }
        }

        return shortages.ToImmutable();
    }

    private static IEnumerable<Shortage> ShortagesOf(GridModel model, string scenario, PathOutcome path)
    {
        foreach (var (period, hour, bus, mw) in path.Shortages.OrderBy(shortage => (shortage.Period, shortage.Hour, shortage.Bus)))
        {
            yield return new(
                scenario,
                bus is null ? ShortageKind.UnmetReserve : ShortageKind.UnservedLoad,
                model.Layout.Periods[period].Name,
                hour,
                bus is { } index ? model.BusNumber(index) : null,
                mw,
                mw * model.HourWeights[period]);
        }

        if (path.Adequacy.RenewableShortfallMwh > NegligibleMwh)
        {
            yield return new(scenario, ShortageKind.RenewableShortfall, null, null, null, null, path.Adequacy.RenewableShortfallMwh);
        }
    }
}
