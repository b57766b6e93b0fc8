using EssGrid.Core.Batteries;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Plant;

namespace EssGrid.Studies.Tests.Plant;

public sealed class PlantStudyTests
{
    [Theory]
    [InlineData(100_000, 0.0)]
    [InlineData(1_000, 0.0)]
    [InlineData(1_000, 0.08)]
    public async Task A_daily_surplus_and_shortfall_earn_and_cost_what_is_worked_out_here(double cycles, double discount)
    {
        // Every day has 100 kWh too many at 10:00, which store 90, and 100 too few at 15:00, of which those give back 72.
        var forecastKw = Plants.Series(28, Plants.ClearKw);
        var measuredKw = Plants.Series(28, hour => Plants.ClearKw(hour) + (hour == 10 ? 100 : hour == 15 ? -100 : 0));
        var problem = Plants.Problem(measuredKw, forecastKw) with
        {
            Battery =
                Plants.Battery with { CycleLife = new(CycleLifeCurve.Table, [new(0.45, cycles)]), UpkeepPerKwYear = 7.3, Discount = discount },
            Candidates = new([100], [200]),
        };
        problem = problem with { Market = problem.Market with { PenaltyPerKwh = Plants.Series(28, _ => 0.6) } };

        var result = await Plants.SolveAsync(problem);

        double Daily(double investment, double years) =>
            investment / 365 * (discount == 0 ? 1 / years : discount / (1 - Math.Pow(1 + discount, -years)));
        var lifeYears = Math.Min(10, cycles / 365);
        foreach (var outcome in new[] { result.Best.Fitting, result.Best.HeldOut })
        {
            Assert.Equal((72 * (0.1 + 0.6)) - Daily(5000, 10) - Daily(20_000, lifeYears) - 2, outcome.Gain, 1e-6);
            Assert.Equal(28 * 0.6, outcome.Penalties, 1e-6);
            Assert.Equal(lifeYears, outcome.LifeYears, 1e-6);
            Assert.Equal(0.45 * 365 * lifeYears, outcome.LifeCycles, 1e-6);
        }

        Assert.Equal((0.1 * (forecastKw.Take(24).Sum() - 100)) - 60, result.NoBattery.HeldOut.NetRevenue, 1e-6);
    }

    [Theory]
    [InlineData(Surplus.Curtailed, 0.1)]
    [InlineData(Surplus.Curtailed, 0.9)]
    [InlineData(Surplus.Paid, 0.1)]
    [InlineData(Surplus.Paid, 0.9)]
    public async Task With_perfect_forecasts_and_one_price_even_a_free_battery_is_not_built(Surplus surplus, double socStart)
    {
        var measuredKw = Plants.Cloudy(30, seed: 2);
        var problem = Plants.Problem(measuredKw, measuredKw);

        var result = await Plants.SolveAsync(problem with
        {
            Market = problem.Market with { Surplus = surplus },
            Battery = problem.Battery with { CostPerKw = 0, CostPerKwh = 0, SocStart = socStart },
        });

        Assert.Equal(StudyStatus.Optimal, result.Status);
        Assert.All(result.Schemes, row => Assert.False(row.Design.Fitting.Builds));
        Assert.Equal(0, result.Best.HeldOut.Gain);
    }

    [Theory]
    [InlineData(Scheme.TimeDivided, false)]
    [InlineData(Scheme.TimeDivided, true)]
    [InlineData(Scheme.Normal, true)]
    [InlineData(Scheme.Deterministic, true)]
    public void Changing_the_future_of_the_measured_power_changes_no_past_decision(Scheme scheme, bool byPersistence)
    {
        var (measuredKw, otherKw) = (Plants.Cloudy(43, seed: 3), Plants.Cloudy(43, seed: 4));
        PlantStep[] Trace(ImmutableArray<double> seriesKw)
        {
            var problem = Plants.Problem(seriesKw, byPersistence ? null : Plants.Series(43, hour => 0.6 * Plants.ClearKw(hour)));
            var model =
                new PlantModel(problem with { Holdout = new(0.25, HeldOutDays.Last), Market = problem.Market with { Surplus = Surplus.Paid } });
            return [.. PlantSimulation.Trace(model, scheme, 0.01, new(100, 300), [.. Enumerable.Range(0, 43)])];
        }

        var original = Trace(measuredKw);

        for (var change = (36 * 24) + 7; change < 42 * 24; change += 25)
        {
            var changed = Trace([.. measuredKw[..change], .. otherKw[change..]]);
            Assert.Equal(original[..change], changed[..change]);
            Assert.NotEqual(original[change..].Select(step => step.BatteryKw), changed[change..].Select(step => step.BatteryKw));
        }
    }

    [Theory]
    [InlineData(Surplus.Curtailed)]
    [InlineData(Surplus.Paid)]
    public async Task The_dispatch_keeps_every_limit_and_adds_up_to_the_held_out_figures(Surplus surplus)
    {
        static double Price(int hour) => hour == 12 ? -0.3 : hour == 11 ? -0.05 : 0.01 * hour;
        var problem = Plants.Problem(Plants.Cloudy(60, seed: 5));
        problem = problem with { Market = problem.Market with { Surplus = surplus, PricePerKwh = Plants.Series(60, Price) } };

        var result = await Plants.SolveAsync(problem);

        var (built, soc) = (result.BestBuilt!.HeldOut, 0.1);
        foreach (var step in result.Dispatch)
        {
            soc -= (step.BatteryKw > 0 ? step.BatteryKw / 0.8 : step.BatteryKw * 0.9) / built.EnergyKwh;
            Assert.Equal(soc, step.Soc, 1e-9);
            Assert.InRange(step.Soc, 0.1, 0.9 + 1e-12);
            Assert.InRange(step.BatteryKw, -Math.Min(built.PowerKw, step.MeasuredKw) - 1e-9, built.PowerKw + 1e-9);
            Assert.InRange(step.DeliveredKw, -1e-9, step.MeasuredKw + step.BatteryKw + 1e-9);
        }

        var leftover = (soc - 0.1) * built.EnergyKwh * 0.8 * Enumerable.Range(0, 24).Average(Price);
        Assert.Equal(result.Dispatch.Sum(step => step.DeliveredKw * Price(step.Start.Hour)) + leftover, built.Sales * result.HeldOutDays, 1e-6);
        Assert.Equal(
            result.Dispatch.Sum(step => step.ShortfallKw * (step.Start.Hour >= 14 ? 0.6 : 0.1)), built.Penalties * result.HeldOutDays, 1e-6);
    }

    [Fact]
    public async Task Held_out_days_have_no_say_in_the_size()
    {
        var problem = Plants.Problem(Plants.Cloudy(60, seed: 6), Plants.Series(60, hour => 0.6 * Plants.ClearKw(hour)));
        var heldOut = DaySplit.Of(problem.History, problem.Holdout).HeldOut;
        var darkenedKw = problem.History.MeasuredKw.Select((powerKw, step) => heldOut.Contains(step / 24) ? 0 : powerKw);

        var result = await Plants.SolveAsync(problem);
        var darkened = await Plants.SolveAsync(problem with { History = problem.History with { MeasuredKw = [.. darkenedKw] } });

        Assert.True(result.Best.Fitting.Builds);
        Assert.Equal(result.Candidates.ToArray(), darkened.Candidates);
        Assert.Contains(darkened.Warnings, warning => warning.Contains("loses money on the held-out days"));
    }

    [Fact]
    public async Task Dearer_cells_never_gain_more()
    {
        var result = await Plants.SolveAsync(Plants.Problem(Plants.Cloudy(60, seed: 7)));

        var gains = result.Sensitivity.Select(row => row.Best.Gain).ToArray();
        Assert.Equal(gains.OrderDescending(), gains);
        Assert.True(gains[0] > gains[^1]);
        Assert.Equal(result.Best.Fitting, result.Sensitivity.Single(row => row.CostPerKwh == 100).Best);
    }

    [Theory]
    [InlineData("scheme-1", 0)]
    [InlineData("scheme-3", 2)]
    public async Task A_stopped_run_gives_the_schemes_that_it_finished(string stopAt, int schemes)
    {
        var study = new PlantStudy(Plants.Problem(Plants.Cloudy(30, seed: 8)));

        var result = (PlantResult)await study.SearchAsync(new StoppingSearch(new(study), stopAt));

        Assert.Equal(StudyStatus.Limit, result.Status);
        Assert.Equal(schemes, result.Schemes.Length);
        Assert.Equal(schemes > 0, result.BestBuilt is not null);
    }

    private sealed class StoppingSearch(DirectSearch direct, string stopAt) : ISearchContext
    {
        public CancellationToken Stopping => new(canceled: true);

        public Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation) =>
            direct.ValueAsync(label, valuations, label == stopAt ? cancellation : default);

        public IReadOnlyList<FinishedRound> Recall(string label) => [];

        public void Report(SearchProgress progress) => direct.Report(progress);
    }
}
