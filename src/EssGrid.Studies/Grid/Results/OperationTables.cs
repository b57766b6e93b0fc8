using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Results;

/// <summary>The tables that say how the grid runs.</summary>
internal static class OperationTables
{
    private const double NegligibleMwh = 1e-2;

    public static ImmutableArray<ScenarioOutcome> Scenarios(GridModel model, PlanOperation with, PlanOperation without) =>
    [
        .. with.Sample.Paths.Select((path, i) => new ScenarioOutcome(
            model.PathName(path),
            with.Sample.Probabilities[i],
            with.PresentValue(epoch => epoch.Costs[i]),
            without.PresentValue(epoch => epoch.Costs[i]),
            with.Epochs[^1].Paths[i].Adequacy)),
    ];

    public static ImmutableArray<DispatchHour> Dispatch(GridModel model, OperationRecord with, OperationRecord without)
    {
        var times = model.Layout.Periods.SelectMany(period => Enumerable.Range(0, period.Hours), (period, hour) => (period.Name, hour));
        return [.. times.Select(HourAt)];

        DispatchHour HourAt((string Period, int Hour) when, int index)
        {
            var hour = with.Hours[index];
            return new(
                when.Period,
                when.Hour,
                hour.DemandMw,
                hour.ThermalMw,
                Math.Max(0, hour.WindMw),
                Math.Max(0, hour.SolarMw),
                hour.ChargeMw,
                hour.DischargeMw,
                hour.StoredMwh,
                hour.CurtailedMw,
                hour.UnservedMw,
                hour.NetLoadMw,
                without.Hours[index].NetLoadMw);
        }
    }

    public static ImmutableArray<CongestedLine> Congestion(GridModel model, OperationRecord operation) =>
    [
        .. model.Problem.Network.Branches
            .Select((branch, i) => new CongestedLine(
                model.BusNumber(branch.From),
                model.BusNumber(branch.To),
                Math.Max(model.FlowLimits[i].UpperMw, -model.FlowLimits[i].LowerMw),
                operation.Lines[i].HoursAtLimit,
                operation.Lines[i].ValuePerMw))
            .Where(line => line.HoursPerYear > 0)
            .OrderByDescending(line => line.HoursPerYear),
    ];

    public static ImmutableArray<Shortage> Shortages(GridModel model, PlanOperation operation)
    {
        var shortages = ImmutableArray.CreateBuilder<Shortage>();
        foreach (var (record, epoch) in operation.Epochs.Zip(model.Schedule.Epochs))
        {
            int? year = model.Problem.Horizon is null ? null : epoch.FirstYear;
            foreach (var (index, path) in operation.Sample.Paths.Index())
            {
                var ofPath = ShortagesOf(model, model.PathName(path), record.Paths[index], record.Shortages[index]);
                shortages.AddRange(ofPath.Select(shortage => shortage with { Year = year }));
            }
        }

        return shortages.ToImmutable();
    }

    private static IEnumerable<Shortage> ShortagesOf(GridModel model, string scenario, YearTotals year, HourShortage[] hours)
    {
        foreach (var (period, hour, bus, mw) in hours.OrderBy(shortage => (shortage.Period, shortage.Hour)))
        {
            yield return new(
                scenario,
                bus < 0 ? ShortageKind.UnmetReserve : ShortageKind.UnservedLoad,
                model.Layout.Periods[(int)period].Name,
                (int)hour,
                bus < 0 ? null : model.BusNumber((int)bus),
                mw,
                mw * model.HourWeights[(int)period]);
        }

        if (year.RenewableShortfallMwh > NegligibleMwh)
        {
            yield return new(scenario, ShortageKind.RenewableShortfall, null, null, null, null, year.RenewableShortfallMwh);
        }
    }
}
