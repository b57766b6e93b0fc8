using EssGrid.Core.Networks;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Feeder.Search;

namespace EssGrid.Studies.Tests.Feeder;

/// <summary>A feeder simple enough to price by hand, and ways to vary it.</summary>
internal static class SmallFeeder
{
    public const double Cheap = 0.1;
    public const double Dear = 0.5;

    /// <summary>
    /// Buses 1, 2 and 3 in a line with no resistance, and 1,000 kW at bus 3 from 18:00 to 22:00 and half of that at other times.
    /// Power is cheap before 06:00 and dear in the peak. Four years, in stages from years 1 and 3. Nearly any size is on sale.
    /// </summary>
    public static FeederProblem Problem { get; } = new(
        Line(resistancePu: 0),
        4,
        new([], Day(hour => hour < 6 ? Cheap : IsPeak(hour) ? Dear : 0.3), Day(hour => hour < 6 ? Cheap : IsPeak(hour) ? Dear : 0.3)),
        new(1, 0, Day(hour => IsPeak(hour) ? 1 : 0.5), null),
        new([new(2, 1)], 1, Day(hour => hour is >= 10 and < 14 ? 1 : 0), null),
        [new("flat", 1, [0, 0, 0, 0], [1, 3])],
        new(
            [2],
            CostPerKw: 100,
            CostPerKwh: 200,
            0,
            CycleLife: 3650,
            0.1,
            0.9,
            ChargeEfficiency: 0.8,
            DischargeEfficiency: 0.9,
            1,
            new(1000, 5000))
        {
            PowerStepKw = 0.1,
            EnergyStepKwh = 0.1,
            MinPowerKw = 0,
        },
        new(new(0, 0), Discounting.Year, new(0, 0), 0, [], 0),
        new(0.9, 1.1, 0.9, ConfidenceSpan.Horizon, null),
        new(FeederDispatch.SingleCycle, DayReduction.Kmeans, null, 20, 40, 1));

    public static Network Line(double resistancePu) => new(
        "line",
        1,
        [new(1, 0) { IsReference = true }, new(2, 0), new(3, 1)],
        [new(0, 1, 1e-6) { ResistancePu = resistancePu / 2 }, new(1, 2, 1e-6) { ResistancePu = resistancePu / 2 }],
        []);

    public static ImmutableArray<double> Day(Func<int, double> valueAt) => [.. Enumerable.Range(0, 24).Select(valueAt)];

    /// <summary>Through the stored form, as a silo gets it.</summary>
    public static Task<FeederResult> SolveAsync(this FeederProblem problem) =>
        DirectSearch.RunAsync<FeederResult>(new FeederKind().Open(FeederKind.Pack(problem)));

    public static PlanLedger Ledger(this FeederProblem problem) =>
        new(problem, new DirectSearch(new FeederStudy(problem)), FeederMeasure.OnTypicalDays);

    /// <param name="totals">For each stage, all that has been bought up to it.</param>
    public static async Task<FeederPlan> PriceAsync(this FeederProblem problem, params ImmutableArray<BatterySize> totals)
    {
        var (ledger, plan) = (problem.Ledger(), new Purchases(0, problem.Battery.Buses[0], totals));
        await ledger.ValueAsync("test", [ledger.Nothing(0), plan], CancellationToken.None);
        return ledger.Price(plan);
    }

    private static bool IsPeak(int hour) => hour is >= 18 and < 22;
}
