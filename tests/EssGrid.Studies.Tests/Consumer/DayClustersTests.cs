using EssGrid.Core.Series;
using EssGrid.Studies.Consumer;

namespace EssGrid.Studies.Tests.Consumer;

public sealed class DayClustersTests
{
    private static readonly ImmutableArray<DateOnly> Dates = Sites.Dates(new(2023, 1, 1), 40);

    /// <summary>A day in four is busy, and only those days are dark.</summary>
    private static readonly ConsumerProblem Site = Sites.Plain([0, 0], [0.1, 0.3]) with
    {
        Dates = Dates,
        LoadKw = Series(busy: [10, 50], quiet: [10, 20]),
        PvKw = Series(busy: [0, 0], quiet: [0, 15]),
        EnergiesKwh = [120],
    };

    [Theory]
    [InlineData(ScenarioMethod.Gmm)]
    [InlineData(ScenarioMethod.Kmeans)]
    public async Task Independent_pairing_multiplies_probabilities_and_the_real_days_show_what_that_costs(ScenarioMethod method)
    {
        var result = await Sites.RunAsync(Site with { Scenarios = new(method) });

        Assert.Equal(
            [("load 1, PV 1", 9 / 16.0), ("load 1, PV 2", 3 / 16.0), ("load 2, PV 1", 3 / 16.0), ("load 2, PV 2", 1 / 16.0)],
            result.Scenarios.Select(scenario => (scenario.Name, scenario.Probability)));

        // A quiet, sunny day leaves the battery 5 kW of its 10 to serve. A full day's work earns 120 × 73 a year.
        Assert.Equal((120 * 73 * (1 - (9 / 32.0))) - 120, result.Best.ExpectedProfit, 1e-6);
        Assert.Equal((120 * 73 * (1 - (3 / 8.0))) - 120, result.RealDaysProfit!.Value, 1e-6);
        Assert.Contains("all-days", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Joint_pairing_keeps_load_and_sun_together()
    {
        var result = await Sites.RunAsync(Site with { Scenarios = new(ScenarioMethod.Gmm, Pairing.Joint) });

        Assert.Equal([0.75, 0.25], result.Scenarios.Select(scenario => scenario.Probability));
        Assert.Equal(result.RealDaysProfit!.Value, result.Best.ExpectedProfit, 1e-6);
    }

    [Fact]
    public async Task A_load_meets_only_the_prices_of_the_days_on_which_it_occurs()
    {
        var tariff = Site.Tariff with { BuyPerKwh = Series(busy: [0.1, 0.5], quiet: [0.2, 0.2]) };

        var result = await Sites.RunAsync(Site with { Tariff = tariff, Scenarios = new(ScenarioMethod.Gmm) });

        Assert.Equal(["load 1, PV 1, prices 1", "load 2, PV 2, prices 2"], result.Scenarios.Select(scenario => scenario.Name));
        Assert.Equal((120 * 0.4 * 365 / 4) - 120, result.Best.ExpectedProfit, 1e-6);
    }

    [Fact]
    public async Task One_cluster_is_the_mean_day()
    {
        var result = await Sites.RunAsync(Site with { Scenarios = new(ScenarioMethod.Gmm, LoadClusters: 1, PvClusters: 1) });

        Assert.Equal([10, 27.5], Assert.Single(result.Scenarios).Days[0].LoadKw);
        Assert.Equal(result.Deterministic!.MeanDayProfit, result.Best.ExpectedProfit, 1e-9);
    }

    private static DaySeries Series(double[] busy, double[] quiet) =>
        new(Dates, 2, [.. Dates.SelectMany((_, day) => day % 4 == 0 ? busy : quiet)]);
}
