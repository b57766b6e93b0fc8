using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;

namespace EssGrid.Testing;

/// <summary>Results with round, invented figures, of any size and with any names, for testing how results are written.</summary>
public static class InventedResults
{
    public static StudyHeader Header(string name = "Northern grid") => new(
        "grid",
        name,
        "USD",
        7,
        [new($"{name}.csv", new string('a', 64))],
        [new("Network", $"{name}: 300 buses")],
        [$"{name} has no ratings."]);

    /// <summary>175 MW and 500 MWh at two sites, which bring a cost of 500 million down to 420 million.</summary>
    /// <param name="prefix">Put before every name that a user would choose.</param>
    public static GridResult Grid(int scenarios = 20, int periods = 4, int hours = 24, int series = 3, string prefix = "")
    {
        var layout = new PathLayout(
            [.. Enumerable.Range(1, periods).Select(period => new Period($"{prefix}season {period}", hours))],
            [.. Enumerable.Range(1, series).Select(each => $"{prefix}series {each}")]);
        ImmutableArray<double> Path(double level) =>
            [.. Enumerable.Range(0, series * periods * hours).Select(hour => level + (0.2 * Math.Sin(hour * Math.PI / 12)))];

        var adequacy = new Adequacy(1000, 12, 5000, 0, 250_000, 0.25);
        return new()
        {
            Status = StudyStatus.Optimal,
            TotalCost = 420e6,
            LowerBound = 419.979e6,
            Gap = 5e-5,
            CostWithoutStorage = 500e6,
            Costs = new(15e6, 360e6, 9.9e6, 0.1e6, 30e6, 5e6, 0),
            CostsWithoutStorage = new(0, 363e6, 10e6, 0, 120e6, 7e6, 0),
            Plan =
            [
                new($"{prefix}Hill", 7, $"{prefix}4h", 75, 300, 8e6),
                new($"{prefix}Dale", 9001, $"{prefix}2h", 60, 120, 4e6),
                new($"{prefix}Hill", 7, $"{prefix}2h", 40, 80, 3e6),
            ],
            Value = new(380e6, 450e6, 30e6, 410e6, 10e6),
            Adequacy = adequacy,
            AdequacyWithoutStorage = adequacy with { UnservedMwh = 4000 },
            PassedThroughMwh = 0,
            Scenarios =
            [
                .. Enumerable.Range(1, scenarios).Select(i =>
                    new ScenarioOutcome($"{prefix}path {i}", 1.0 / scenarios, 370e6 + (2e8 / i), 372e6 + (7e8 / i), adequacy)),
            ],
            Iterations =
            [
                new(1, double.NegativeInfinity, 500e6, double.PositiveInfinity, 500e6, 0),
                new(2, 387e6, 430e6, 0.1, 430e6, 300),
                new(3, 419.979e6, 420e6, 5e-5, 420e6, 175),
            ],
            Dispatch = [.. layout.Periods.SelectMany(period => Enumerable.Range(0, hours).Select(hour => Hour(period, hour)))],
            Congestion = [new(7, 9001, 250, 1200, 45_000), new(3, 4, 80, 300, 91_000)],
            Shortages =
            [
                new($"{prefix}path 1", ShortageKind.UnservedLoad, $"{prefix}season 1", 0, 9001, 40, 3650),
                new($"{prefix}path 1", ShortageKind.RenewableShortfall, null, null, null, null, 120_000),
            ],
            Layout = layout,
            SamplePaths = [.. Enumerable.Range(0, Math.Min(scenarios, 20)).Select(path => Path(0.4 + (0.01 * path)))],
            History = new(Path(0.3), Path(0.5), Path(0.7)),
        };
    }

    /// <summary>Charges at 125 MW from 10 to 14 o'clock, and discharges at 100 MW from 18 to 22.</summary>
    private static DispatchHour Hour(Period period, int hour)
    {
        var (charge, discharge) = (hour % 24 is >= 10 and < 14 ? 125 : 0, hour % 24 is >= 18 and < 22 ? 100 : 0);
        var withoutStorage = 2000 - (400 * Math.Sin((hour - 2) * Math.PI / 12));
        var netLoad = withoutStorage + charge - discharge;
        return new(period.Name, hour, netLoad + discharge + 500, netLoad, 300, 200, charge, discharge, 0, 0, 0, netLoad, withoutStorage);
    }
}
