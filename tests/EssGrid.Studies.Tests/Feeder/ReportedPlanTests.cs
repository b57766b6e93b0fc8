using EssGrid.Core.Scenarios;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Feeder.Search;
using static EssGrid.Studies.Tests.Feeder.SmallFeeder;

namespace EssGrid.Studies.Tests.Feeder;

/// <summary>What a planner reads must hold on every day, and be possible to buy.</summary>
public sealed class ReportedPlanTests
{
    private const int Days = 40;

    private static readonly ImmutableArray<DateOnly> Dates = [.. Enumerable.Range(0, Days).Select(new DateOnly(2025, 1, 1).AddDays)];
    private static readonly FeederBattery Usual = Problem.Battery with { PowerStepKw = null, EnergyStepKwh = null, MinPowerKw = null };

    [Fact]
    public async Task The_peak_with_storage_is_that_of_a_day_which_the_typical_days_average_away()
    {
        // The battery takes 100 kW off the evening's 1,000, and rests through one day's 980 kW at noon.
        var problem = WithLoad((day, hour) => day == 7 && hour == 12 ? 0.98 : IsEvening(hour) ? 1 : 0.5) with
        {
            Battery = Usual with { Largest = new(100, 556), CostPerKwh = 50 },
        };

        var years = (await problem.SolveAsync()).Patterns[0].Years;

        Assert.All(years, year => Assert.Equal(2, year.TypicalDays));
        Assert.All(years, year => Assert.Equal(980, year.WithStorage.PeakKw, 1e-3));
        Assert.All(years, year => Assert.Equal(0.02, year.PeakShavingRate, 1e-6));
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(150, false)]
    public async Task The_confidence_is_that_of_all_days_and_a_plan_that_misses_it_is_mended_if_it_can_be(double mostKw, bool isMended)
    {
        // Bus 3 holds 0.95 p.u. up to 791.7 kW. Every other evening has 1,000 kW, but the mean evening has about 750.
        var problem = WithLoad((day, hour) => IsEvening(hour) && day % 2 == 0 ? 1 : 0.5) with
        {
            Network = Line(resistancePu: 0.06),
            Battery = Usual with { Largest = new(mostKw, 5000), CostPerKwh = 3000 },
            Limits = new(0.95, 1.1, 0.99, ConfidenceSpan.EachYear, null),
        };

        var result = await problem.SolveAsync();

        var outcome = result.Patterns[0];
        Assert.All([result.Best, result.OneStage, result.Sites[0]], strategy => Assert.Equal(isMended, strategy.MeetsLimits));
        Assert.Equal(isMended ? 210 : 0, result.Best.FirstStage.PowerKw);
        Assert.Equal(isMended ? 1 : 22 / 24.0, outcome.Plan.WorstYearVoltageShare, 1e-9);
        Assert.Equal(22 / 24.0, outcome.WithoutStorage.VoltageShare, 1e-9);
    }

    [Fact]
    public async Task Eighteen_months_of_history_count_each_month_once()
    {
        ImmutableArray<DateOnly> dates = [.. Enumerable.Range(0, 548).Select(new DateOnly(2022, 4, 1).AddDays)];
        var problem = Problem with
        {
            Network = Line(resistancePu: 0.06),
            Days = Problem.Days with { Dates = dates },
            Load = Problem.Load with { Profile = [.. dates.SelectMany(date => Day(_ => date.Month == 7 ? 1 : 0.5))] },
            Limits = Problem.Limits with { MinVoltagePu = 0.95 },
        };

        Assert.Equal(334 / 365.0, (await problem.PriceAsync(default, default)).VoltageShare, 1e-9);
    }

    [Fact]
    public async Task Every_purchase_is_nothing_or_a_battery_of_whole_steps()
    {
        var bought = new List<BatterySize>();
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new SeededRandom(seed);
            var problem = Problem with
            {
                Load = Problem.Load with { Growth = random.NextDouble(0.05, 0.2) },
                Battery = Usual with { CostPerKwh = random.NextDouble(200, 600), CostDecline = 0.08, CycleLife = random.Next(800, 5000) },
                Economics = new(new(0.02, 0.08), Discounting.Year, new(0, 200), 5, [new(1, 3, 1)], 200_000),
            };
            bought.AddRange((await problem.SolveAsync()).Best.Plans[0].Stages.Select(stage => stage.Bought).Where(size => size != default));
        }

        Assert.InRange(bought.Count, 9, 16);
        Assert.All(bought, size => AssertOrderable(size, new(10, 10), leastKw: 50));
    }

    [Fact]
    public void Any_wish_becomes_a_purchase_within_the_maxima_that_stays_as_it_is()
    {
        var random = new SeededRandom(1);
        var catalogue = new Catalogue(Usual with { PowerStepKw = 125, EnergyStepKwh = 232.5, MinPowerKw = 200, Largest = new(1100, 9000) });
        BatterySize Wish() => new(random.NextDouble(-100, 1200), random.NextDouble(-100, 10_000));
        for (var i = 0; i < 2000; i++)
        {
            var before = catalogue.Add(default, Wish());
            var total = catalogue.Add(before, Wish());

            Assert.Equal(total, catalogue.Add(before, total));
            Assert.True(total is { PowerKw: <= 1100, EnergyKwh: <= 9000 });
            if (total != before)
            {
                AssertOrderable(total - before, new(125, 232.5), leastKw: 200);
            }
        }
    }

    private static void AssertOrderable(BatterySize size, BatterySize step, double leastKw)
    {
        Assert.Equal(default, new BatterySize(size.PowerKw % step.PowerKw, size.EnergyKwh % step.EnergyKwh));
        Assert.InRange(size.PowerKw, leastKw, double.MaxValue);
        Assert.InRange(size.EnergyKwh / size.PowerKw, 1, 24);
    }

    private static bool IsEvening(int hour) => hour is >= 18 and < 22;

    private static FeederProblem WithLoad(Func<int, int, double> perUnit) => Problem with
    {
        Days = Problem.Days with { Dates = Dates },
        Load = Problem.Load with { Profile = [.. Enumerable.Range(0, Days).SelectMany(day => Day(hour => perUnit(day, hour)))] },
        Method = Problem.Method with { Clusters = 1 },
    };
}
