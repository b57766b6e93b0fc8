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
            MeanOf(with.Final.Select(leaf => (leaf.Epoch.Probability, leaf.Paths[i].Adequacy))))),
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

    public static ImmutableArray<Shortage> Shortages(GridModel model, PlanOperation operation)
    {
        var shortages = ImmutableArray.CreateBuilder<Shortage>();
        foreach (var (epoch, _, paths) in operation.Epochs)
        {
            int? year = model.Problem.Horizon is null ? null : epoch.FirstYear;
            foreach (var (index, path) in operation.Sample.Paths.Index())
            {
                var ofPath = ShortagesOf(model.Scenarios.ModelOf(path), model.Scenarios.NameOf(path), paths[index]);
                shortages.AddRange(ofPath.Select(shortage => shortage with { Year = year, Node = model.Timeline.Nodes[epoch.Stage].Name }));
            }
        }

        return shortages.ToImmutable();
    }

    private static Adequacy MeanOf(IEnumerable<(double Probability, Adequacy Adequacy)> leaves)
    {
        double Mean(Func<Adequacy, double> figure) => leaves.Sum(leaf => leaf.Probability * figure(leaf.Adequacy));
        return new(
            Mean(leaf => leaf.UnservedMwh),
            Mean(leaf => leaf.LossOfLoadHours),
            Mean(leaf => leaf.UnmetReserveMwh),
            Mean(leaf => leaf.RenewableShortfallMwh),
            Mean(leaf => leaf.CurtailedMwh),
            Mean(leaf => leaf.RenewableShare));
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
