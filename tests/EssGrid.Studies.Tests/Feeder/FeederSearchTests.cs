using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Feeder.Search;
using static EssGrid.Studies.Tests.Feeder.SmallFeeder;

namespace EssGrid.Studies.Tests.Feeder;

public sealed class FeederSearchTests
{
    /// <summary>Steep fuel costs make each further kW worth less, and growth and falling prices make the later stage want more.</summary>
    private static readonly FeederProblem Interior = Problem with
    {
        Network = Line(resistancePu: 0.02),
        Load = Problem.Load with { Growth = 0.15 },
        Battery = Problem.Battery with { CostPerKw = 400, CostPerKwh = 520, CostDecline = 0.08 },
        Economics = new(new(0.02, 0.08), Discounting.Year, new(0, 200), 5, [new(1, 3, 1)], 200_000),
    };

    /// <summary>Storage is far too dear, and the peak takes bus 3 to 0.9359 p.u. It stays at 0.95 up to 0.95 × 0.05 ÷ 0.06 = 791.7 kW.</summary>
    private static readonly FeederProblem Weak = Problem with
    {
        Network = Line(resistancePu: 0.06),
        Battery = Problem.Battery with { CostPerKwh = 3000 },
        Limits = new(0.95, 1.1, 0.99, ConfidenceSpan.Horizon, null),
    };

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.976)]
    public async Task The_search_comes_within_a_thousandth_of_an_exhaustive_grid_for_ten_seeds_out_of_ten(double minVoltagePu)
    {
        var problem = Interior with { Limits = Interior.Limits with { MinVoltagePu = minVoltagePu, Confidence = 0.97 } };
        var ledger = problem.Ledger();
        var sizes = (
            from power in Enumerable.Range(0, 21)
            from energy in Enumerable.Range(0, 37)
            select new BatterySize(50 * power, 5000.0 / 36 * energy)).ToList();
        await ledger.ValueAsync("grid", sizes.Select(size => new Purchases(0, 2, [size, size])), CancellationToken.None);
        var best = (
            from first in sizes
            from total in sizes
            where total.PowerKw >= first.PowerKw && total.EnergyKwh >= first.EnergyKwh
            select ledger.Price(new(0, 2, [first, total]))).Where(plan => plan.MeetsLimits).MaxBy(plan => plan.Benefits.Npv)!;

        Assert.All(best.Stages, stage => Assert.InRange(stage.Bought.PowerKw, 50, 900));
        for (var seed = 1; seed <= 10; seed++)
        {
            var found = (await (problem with { Method = problem.Method with { Seed = seed } }).SolveAsync()).Best;

            Assert.True(found.MeetsLimits);
            Assert.InRange(found.Benefits.Npv, best.Benefits.Npv - (0.001 * Math.Abs(best.Benefits.Npv)), double.MaxValue);
        }
    }

    [Fact]
    public async Task The_staged_plan_is_never_worse_than_the_one_stage_plan_priced_over_the_same_stages()
    {
        var gains = new List<double>();
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new SeededRandom(seed);
            var problem = Interior with
            {
                Load = Interior.Load with { Growth = random.NextDouble(0.01, 0.2) },
                Battery = Interior.Battery with
                {
                    CostPerKwh = random.NextDouble(200, 800),
                    CostDecline = random.NextDouble(-0.1, 0.2),
                    CycleLife = random.Next(800, 5000),
                },
                Economics = Interior.Economics with { Discounting = (Discounting)(seed % 2) },
                Method = new((FeederDispatch)(seed / 10), DayReduction.Kmeans, null, 6, 3, seed),
            };

            var result = await problem.SolveAsync();

            var once = await problem.PriceAsync(result.OneStage.FirstStage, result.OneStage.FirstStage);
            Assert.Equal(once.Benefits.Npv, result.OneStage.Benefits.Npv, 1e-6);
            Assert.True(once.Benefits.Npv >= 0);
            gains.Add(result.Best.Benefits.Npv - result.OneStage.Benefits.Npv);
        }

        Assert.True(gains.Min() >= 0 && gains.Max() > 1000, string.Join(", ", gains));
    }

    [Fact]
    public async Task The_voltage_constraint_makes_a_plan_buy_just_what_holds_the_voltage()
    {
        var (free, bound) = (await (Weak with { Limits = Weak.Limits with { Confidence = 0.8 } }).SolveAsync(), await Weak.SolveAsync());

        Assert.Equal(default, free.Best.Plans[0].Stages[^1].Total);
        Assert.Equal(20.0 / 24, free.Best.Plans[0].VoltageShare, 1e-12);
        Assert.Equal(StudyStatus.Heuristic, bound.Status);
        Assert.Equal(1000 - 791.67, bound.Best.FirstStage.PowerKw, 0.5);
        Assert.Equal(4 * (1000 - 791.67) / 0.9 / 0.8, bound.Best.FirstStage.EnergyKwh, 2.0);
        Assert.Equal(
            (0, 4 * 365), (bound.Patterns[0].Years[0].WithStorage.ViolationHours, bound.Patterns[0].Years[0].WithoutStorage.ViolationHours));
    }

    [Fact]
    public async Task Where_no_plan_meets_the_voltage_constraint_the_result_says_so_and_gives_the_nearest()
    {
        // 600 kWh deliver 432, which is enough for two of the four hours.
        var result = await (Weak with { Battery = Weak.Battery with { Largest = new(1000, 600) } }).SolveAsync();

        Assert.Equal(StudyStatus.Infeasible, result.Status);
        Assert.Equal(22.0 / 24, result.Best.Plans[0].VoltageShare, 1e-12);
        Assert.Contains(result.Warnings, warning => warning.Contains("91.667% of all hours, and 99% is required"));
    }

    [Fact]
    public async Task A_share_of_each_year_is_stricter_than_one_of_the_horizon()
    {
        // The peak passes 791.7 kW in the last year alone.
        var growing = Weak with { Load = Weak.Load with { Scale = 0.62, Growth = 0.1 }, Limits = Weak.Limits with { Confidence = 0.95 } };

        var (lax, strict) =
            (await growing.SolveAsync(), await (growing with { Limits = growing.Limits with { Over = ConfidenceSpan.EachYear } }).SolveAsync());

        Assert.Equal(default, lax.Best.Plans[0].Stages[1].Total);
        Assert.Equal(default, strict.Best.FirstStage);
        Assert.Equal(23.0 / 24, strict.Best.Plans[0].WorstYearVoltageShare, 1e-12);
    }

    [Fact]
    public async Task The_substations_limit_is_kept_in_every_hour()
    {
        var result = await (Weak with { Network = Line(0), Limits = Weak.Limits with { SubstationKw = 900 } }).SolveAsync();

        Assert.Equal(100, result.Best.FirstStage.PowerKw, 0.5);
        Assert.All(result.Patterns[0].Years, year => Assert.InRange(year.WithStorage.PeakKw, 899, 900.001));
    }

    [Fact]
    public async Task The_bus_that_needs_the_smaller_battery_is_chosen()
    {
        var result = await (Weak with { Battery = Weak.Battery with { Buses = [0, 1, 2] } }).SolveAsync();

        Assert.Equal(3, result.Best.Bus);
        Assert.False(result.Sites[0].MeetsLimits);
    }

    [Fact]
    public async Task One_first_stage_serves_every_pattern_and_is_the_best_in_expectation()
    {
        // PV in the evening peak is unnatural, but it lets one pattern want far less storage than the other.
        var problem = Interior with
        {
            Pv = Interior.Pv with { Profile = Day(hour => hour is >= 18 and < 22 ? 1 : 0) },
            Patterns = [new("none", 0.3, [0, 0, 0, 0], [1, 3]), new("much", 0.7, [300, 300, 400, 500], [1, 2])],
        };

        var result = await problem.SolveAsync();

        var (none, much) = (result.Patterns[0], result.Patterns[1]);
        Assert.Equal(none.Plan.Stages[0].Bought, much.Plan.Stages[0].Bought);
        Assert.InRange(
            result.Best.FirstStage.EnergyKwh, much.Foresight.Stages[0].Bought.EnergyKwh + 10, none.Foresight.Stages[0].Bought.EnergyKwh - 10);
        Assert.Equal((0.3 * none.Plan.Benefits.Npv) + (0.7 * much.Plan.Benefits.Npv), result.Best.Benefits.Npv, 1e-6);
        Assert.All(result.Patterns, outcome => Assert.True(outcome.Foresight.Benefits.Npv >= outcome.Plan.Benefits.Npv));

        var ledger = problem.Ledger();
        var sizes = Enumerable.Range(0, 91).Select(step => new BatterySize(10 * step, 10 * step * 4 / 0.72)).ToList();
        await ledger.ValueAsync(
            "grid", sizes.SelectMany(size => new Purchases[] { new(0, 2, [size, size]), new(1, 2, [size, size]) }), CancellationToken.None);
        double Adapted(int pattern, int first) => sizes.Skip(first)
            .Max(total => ledger.Price(new(pattern, 2, [sizes[first], total])).Benefits.Npv);
        var onGrid = Enumerable.Range(0, sizes.Count).Max(first => (0.3 * Adapted(0, first)) + (0.7 * Adapted(1, first)));
        Assert.InRange(result.Best.Benefits.Npv, 0.999 * onGrid, double.MaxValue);
    }

    [Fact]
    public async Task A_load_that_outgrows_the_feeder_is_named_by_year_and_hour()
    {
        // The line can deliver 1 ÷ (4 × 0.2) = 1,250 kW.
        var problem = Problem with { Network = Line(resistancePu: 0.2), Load = Problem.Load with { Growth = 0.15 } };

        var error = await Assert.ThrowsAsync<UnsolvableStudyException>(problem.SolveAsync);

        Assert.Contains("In year 3 the load flow does not converge, even without a battery: at 18:00", error.Message);
    }

    [Fact]
    public async Task A_battery_whose_charging_would_collapse_the_voltage_is_never_chosen()
    {
        var problem = Problem with
        {
            Network = Line(resistancePu: 0.2),
            Battery = Problem.Battery with { CostPerKwh = 10 },
            Limits = Problem.Limits with { Confidence = 0 },
        };

        var result = await problem.SolveAsync();

        Assert.Equal(StudyStatus.Heuristic, result.Status);
        Assert.InRange(result.Best.FirstStage.PowerKw, 700, 1250 - 500);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(45)]
    public async Task A_search_that_is_stopped_gives_its_best_plan_so_far(int rounds)
    {
        var study = new FeederStudy(Interior);
        using var context = new StoppingAfter(rounds, new DirectSearch(study));

        var result = (FeederResult)await study.SearchAsync(context);

        Assert.Equal(StudyStatus.Limit, result.Status);
        Assert.Equal(rounds > 0, result.Best.Benefits.Npv > 0);
        Assert.True(result.Best.Benefits.Npv >= result.OneStage.Benefits.Npv);
    }

    private sealed class StoppingAfter(int rounds, ISearchContext inner) : ISearchContext, IDisposable
    {
        private readonly CancellationTokenSource _stop = new();
        private int _asked;

        public CancellationToken Stopping => _stop.Token;

        public async Task<IReadOnlyList<StageValue>> ValueAsync(
            string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation)
        {
            if (_asked++ == rounds)
            {
                await _stop.CancelAsync();
            }

            cancellation.ThrowIfCancellationRequested();
            return await inner.ValueAsync(label, valuations, cancellation);
        }

        public IReadOnlyList<FinishedRound> Recall(string label) => [];

        public void Report(SearchProgress progress)
        {
        }

        public void Dispose() => _stop.Dispose();
    }
}
