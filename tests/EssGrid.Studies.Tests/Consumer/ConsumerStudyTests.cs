using EssGrid.Core.Economics;
using EssGrid.Studies.Consumer;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Tests.Consumer;

public sealed class ConsumerStudyTests
{
    private static readonly ConsumerProblem Arbitrage = Sites.Plain([10, 10], [0.1, 0.3]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_candidate_and_the_optimum_off_the_grid_make_what_one_linear_program_finds(bool demandCharges)
    {
        for (var seed = 0; seed < 25; seed++)
        {
            var problem = Sites.Random(seed, demandCharges);

            var result = await Sites.RunAsync(problem);

            Assert.Equal(StudyStatus.Optimal, result.Status);
            Assert.All(
                result.Candidates,
                design => Assert.Equal(Sites.Profit(problem, (design.PowerKw, design.EnergyKwh)), design.ExpectedProfit, 0.02));
            Assert.Equal(Sites.Profit(problem, size: null), result.Exact!.ExpectedProfit, 0.1);
            Assert.Equal(result.Best.ExpectedProfit, result.Finance?.NetPresentValue ?? 0, 1e-6);
            Assert.Equal(result.Finance?.SavingPerYear ?? 0, result.Bill.Sum(part => part.Before - part.After), 0.01);
            Assert.Equal(result.Best.ExpectedProfit, result.Scenarios.Sum(scenario => scenario.Probability * scenario.Profit), 0.01);
        }
    }

    [Theory]
    [InlineData(false, StudyStatus.Optimal, 1e-6)]
    [InlineData(true, StudyStatus.Heuristic, 0.01)]
    public async Task Negative_prices_never_earn_more_than_a_battery_that_goes_one_way_at_a_time_can(
        bool demandCharges, StudyStatus status, double shortfall)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var problem = Sites.Random(seed, demandCharges, lowestPrice: -0.15) with { PowersKw = [60], EnergiesKwh = [100] };

            var result = await Sites.RunAsync(problem);

            var best = Sites.Profit(problem, (60, 100), oneWay: true);
            Assert.InRange(result.Best.ExpectedProfit, best * (1 - shortfall), best * (1 + 1e-6));
            Assert.InRange(result.Exact!.ExpectedProfit, result.Best.ExpectedProfit, Sites.Profit(problem, size: null));
            Assert.Equal(status, result.Status);
            Assert.Contains(result.Warnings, warning => warning.Contains("egative prices", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData(50, 400, 50)]
    [InlineData(150, 120, 60)]
    public async Task A_two_hour_peak_is_shaved_by_the_lesser_of_the_power_and_half_the_energy(
        double powerKw, double energyKwh, double shavedKw)
    {
        var plain =
            Sites.Plain([.. Enumerable.Range(0, 24).Select(hour => hour is 14 or 15 ? 300.0 : 100)], [.. Enumerable.Repeat(0.1, 24)], days: 365);
        var charge = new DemandCharge("flat", 20, [new(TimeSlot.AllMonths, TimeSlot.AllWeek, 0, 1440)]);

        var result = await Sites.RunAsync(
            plain with { Tariff = plain.Tariff with { DemandCharges = [charge] }, PowersKw = [powerKw], EnergiesKwh = [energyKwh] });

        Assert.Equal(12, result.Peaks.Length);
        Assert.All(result.Peaks, peak => Assert.Equal((300, 300 - shavedKw), (Math.Round(peak.BeforeKw, 4), Math.Round(peak.AfterKw, 4))));
        Assert.Equal((12 * 20 * shavedKw) - energyKwh, result.Best.ExpectedProfit, 1e-3);

        // The flattest purchase is the mean load, 2,800 / 24 kW.
        Assert.Equal(300 - (2800.0 / 24), result.Exact!.PowerKw, 1e-2);
    }

    [Fact]
    public async Task A_battery_that_earns_its_cost_in_half_its_one_year_returns_100_percent()
    {
        // 10 kWh a day over a spread of 0.2 is 730 a year.
        var result = await Sites.RunAsync(Arbitrage with { Batteries = [Sites.Lossless with { CostPerKwh = 36.5 }] });

        var finance = result.Finance!;
        Assert.Equal(365, finance.NetPresentValue, 1e-9);
        Assert.Equal(0.5, finance.PaybackYears!.Value, 1e-9);
        Assert.Equal(1, finance.InternalRateOfReturn!.Value, 1e-9);
        Assert.Equal(365, finance.CyclesPerYear, 1e-9);
        Assert.Equal((10, 120), (Math.Round(result.Exact!.PowerKw, 3), Math.Round(result.Exact.EnergyKwh, 3)));
    }

    [Fact]
    public async Task Nothing_is_built_where_no_battery_pays()
    {
        var result = await Sites.RunAsync(Arbitrage with { Batteries = [Sites.Lossless with { CostPerKwh = 74 }] });

        Assert.All([result.Best, result.Exact, result.Deterministic!.Design], design => Assert.Equal(Design.Nothing, design));
        Assert.Equal(-10, result.Shown!.ExpectedProfit, 1e-9);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("the largest candidates.energy_kwh", 10.0, 20.0)]
    [InlineData("the smallest candidates.energy_kwh", 200.0, 300.0)]
    [InlineData("No candidate pays, but", 10_000.0, 20_000.0)]
    [InlineData(null, 60.0, 120.0, 180.0)]
    public async Task A_grid_that_misses_the_optimum_is_warned_of(string? warning, params double[] energiesKwh)
    {
        var result = await Sites.RunAsync(Arbitrage with { EnergiesKwh = [.. energiesKwh] });

        Assert.Equal(warning is null ? 0 : 1, result.Warnings.Length);
        Assert.All(result.Warnings, text => Assert.Contains(warning!, text, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_mean_day_overbuilds_for_a_load_that_comes_on_one_day_in_four()
    {
        var dates = Sites.Dates(new(2023, 1, 1), 4);
        var problem = Arbitrage with
        {
            Dates = dates,
            LoadKw = new(dates, 2, [0, 1, 0, 1, 0, 1, 0, 5]),
            Batteries = [Sites.Lossless with { CostPerKwh = 30 }],
            EnergiesKwh = [12, 24, 36],
        };

        var result = await Sites.RunAsync(problem);

        // A kWh that is used every day earns 73 a year; the second 12 kWh are used on one day in four.
        Assert.Equal((12, 12 * 43), (result.Best.EnergyKwh, Math.Round(result.Best.ExpectedProfit, 6)));
        Assert.Equal((24, 24 * 43), (result.Deterministic!.Design.EnergyKwh, Math.Round(result.Deterministic.MeanDayProfit, 6)));
        Assert.Equal((12 * 43) + (12 * ((73 / 4.0) - 30)), result.Deterministic.Design.ExpectedProfit, 1e-6);
    }

    [Fact]
    public async Task A_study_that_is_stopped_keeps_the_candidates_that_it_has_valued()
    {
        using var stop = new CancellationTokenSource();
        var study = new ConsumerStudy(Arbitrage);

        var result = (ConsumerResult)await study.SearchAsync(new StopsAfterOneRound(new(study), stop));

        Assert.Equal((StudyStatus.Limit, null), (result.Status, result.Exact));
        Assert.Equal(720, result.Best.ExpectedProfit, 1e-9);
    }

    private sealed class StopsAfterOneRound(DirectSearch search, CancellationTokenSource stop) : ISearchContext
    {
        public CancellationToken Stopping => stop.Token;

        public async Task<IReadOnlyList<StageValue>> ValueAsync(
            string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation)
        {
            var values = await search.ValueAsync(label, valuations, cancellation);
            await stop.CancelAsync();
            return values;
        }

        public IReadOnlyList<FinishedRound> Recall(string label) => [];

        public void Report(SearchProgress progress)
        {
        }
    }
}
