using EssGrid.Core.Series;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Microgrid;
using EssGrid.Studies.Microgrid.Search;

namespace EssGrid.Studies.Tests.Microgrid;

public sealed class MicrogridSearchTests
{
    /// <summary>
    /// Up to 600 kWh a day can be moved, for 0.5 each, so over 10 years of 100 days a battery of E ≥ 600 kWh earns 300,000 and costs 100 E.
    /// </summary>
    private static readonly MicrogridProblem Simple = Microgrids.Of([0, 50], [0.1, 0.6], Microgrids.IdealBattery, 300, 600, 900);

    [Fact]
    public async Task Eighteen_months_of_history_count_each_month_once()
    {
        ImmutableArray<DateOnly> dates = [.. Enumerable.Range(0, 548).Select(new DateOnly(2022, 4, 1).AddDays)];
        DaySeries Series(Func<DateOnly, double[]> day) => new(dates, 2, [.. dates.SelectMany(day)]);
        var problem = Microgrids.Of([10, 10], [0, 0], Microgrids.IdealBattery, 10) with
        {
            LoadKw = Series(_ => [10, 10]),
            WindKw = Series(_ => [0, 0]),
            PvKw = Series(_ => [0, 0]),
            Tariffs = [new("study", Series(date => [0.1, date.Month == 7 ? 1.1 : 0.1]))],
        };

        Assert.Equal(10 * 31 / 365.0, (await Microgrids.RunAsync(problem)).Featured.MeanDay.Saving, 1e-9);
    }

    [Fact]
    public async Task The_best_size_the_boundary_and_the_break_even_price_follow_from_arithmetic()
    {
        var result = await Microgrids.RunAsync(Simple);

        Assert.Equal((StudyStatus.Optimal, 600), (result.Status, result.Best.EnergyKwh));
        Assert.Equal(240_000, result.Best.StaticCriterion, 6);
        Assert.Equal(3000, result.ProfitBoundaryKwh!.Value, 6);
        Assert.Equal(500, result.Featured.BreakEvenCostPerKwh, 9);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public async Task A_battery_that_costs_too_much_is_not_built_and_still_has_a_break_even_price()
    {
        var result = await Microgrids.RunAsync(Simple with { Battery = Simple.Battery with { CostPerKwh = 501 } });

        Assert.Equal((0, 0, null), (result.Best.EnergyKwh, result.Best.StaticCriterion, result.ProfitBoundaryKwh));
        Assert.Equal(500, result.Featured.BreakEvenCostPerKwh, 9);
    }

    [Fact]
    public async Task A_free_battery_has_no_profit_boundary() =>
        Assert.Null((await Microgrids.RunAsync(Simple with { Battery = Simple.Battery with { CostPerKwh = 0 } })).ProfitBoundaryKwh);

    [Fact]
    public async Task A_best_size_at_the_end_of_the_candidates_is_a_warning() => Assert.Contains(
        "largest candidate, 400 kWh",
        Assert.Single((await Microgrids.RunAsync(Simple with { CandidatesKwh = [200, 400] })).Warnings),
        StringComparison.Ordinal);

    [Fact]
    public async Task With_many_days_the_saving_and_the_loss_of_life_are_expected_values()
    {
        DaySeries Days(params ImmutableArray<double> values) => new([new(2024, 1, 1), new(2024, 1, 2)], 2, values);
        var problem = Simple with
        {
            LoadKw = Days(0, 50, 0, 50),
            WindKw = Days(0, 0, 0, 50),
            PvKw = Days(0, 0, 0, 0),
            Tariffs = [new("study", Days(0.1, 0.6, 0.1, 0.6))],
        };

        var result = await Microgrids.RunAsync(problem);

        Assert.Equal(150, result.Best.MeanDay.Saving, 9);
        Assert.Equal(20, result.Best.CycleLifeYears, 9);
        Assert.Equal([300, 0], result.Days.Select(day => Math.Round(day.Saving, 9)));
    }

    [Fact]
    public async Task Each_sensitivity_case_equals_a_study_with_that_change()
    {
        var problem = Microgrids.Random(1, 24) with { CandidatesKwh = [100, 200, 400, 800, 1600], SubsidyPerKwh = 0.3 };
        problem = problem with { Battery = problem.Battery with { CostPerKwh = 300 } };
        var (own, other) = (problem.Tariffs[0], Microgrids.Random(2, 24).Tariffs[0]);
        MicrogridProblem[] changed =
        [
            problem,
            problem with { Battery = problem.Battery with { CostPerKwh = 200 } },
            problem with { Tariffs = [own with { BuyPerKwh = own.BuyPerKwh.Select(price => 1.5 * price) }] },
            problem with { Tariffs = [other] },
            problem with { SubsidyPerKwh = 0 },
        ];

        var cases = (await Microgrids.RunAsync(problem with { Tariffs = [own, other], Sensitivity = new([200], [0], [1.5]) })).Sensitivity;

        Assert.Equal(changed.Length, cases.Length);
        foreach (var (row, alone) in cases.Zip(await Task.WhenAll(changed.Select(Microgrids.RunAsync))))
        {
            Assert.Equal(alone.Best.StaticCriterion, row.Best.StaticCriterion, 1e-6);
            Assert.Equal(alone.ProfitBoundaryKwh!.Value, row.ProfitBoundaryKwh!.Value, 0.1);
        }
    }

    [Theory]
    [InlineData(6, 0.08)]
    [InlineData(5, 0.08)]
    [InlineData(3.7, 0.05)]
    [InlineData(3.7, 0)]
    [InlineData(25, 0.08)]
    public void The_dynamic_criterion_is_the_present_value_of_every_payment(double lifeYears, double discount)
    {
        var battery = Microgrids.PaperBattery with { FloatLifeYears = lifeYears };
        var problem = Simple with { Battery = battery, Economics = new(300, new(0, discount), 20) };
        var expected = -1500.0 * 1000;
        for (var year = 1; year <= 20; year++)
        {
            expected += ((300 * (500 + (0.3 * 1400))) - (30 * 1000)) / Math.Pow(1 + discount, year);
        }

        var wornOutAt = lifeYears;
        for (; wornOutAt < 20; wornOutAt += lifeYears)
        {
            expected -= 900 * 1000 / Math.Pow(1 + discount, wornOutAt);
        }

        expected += (wornOutAt - 20) / lifeYears * 900 * 1000 / Math.Pow(1 + discount, 20);

        Assert.Equal(expected, Criteria.Appraise(problem, new(1500, 0, 1, 0.3), 1000, new(500, 1400, 0)).DynamicCriterion, 1e-6);
    }

    [Fact]
    public async Task A_search_that_is_stopped_gives_the_best_size_so_far()
    {
        var study = new MicrogridStudy(Simple);

        var result = (MicrogridResult)await study.SearchAsync(new StoppedSearch(new DirectSearch(study)));

        Assert.Equal((StudyStatus.Limit, 600, null), (result.Status, result.Best.EnergyKwh, result.ProfitBoundaryKwh));
    }

    private sealed class StoppedSearch(DirectSearch search) : ISearchContext
    {
        public CancellationToken Stopping => new(canceled: true);

        public Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation) =>
            search.ValueAsync(label, valuations, cancellation);

        public IReadOnlyList<FinishedRound> Recall(string label) => [];

        public void Report(SearchProgress progress)
        {
        }
    }
}
