using EssGrid.Core.Scenarios;
using EssGrid.Core.Scenarios.Clustering;

namespace EssGrid.Core.Tests.Scenarios.Clustering;

public sealed class ClusteringTests
{
    private static readonly double[][] TwoPairs = [[0, 0], [2, 0], [10, 0], [14, 0]];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Planted_kinds_of_solar_day_are_recovered_with_their_weights_despite_dark_nights(bool mixture)
    {
        (double Peak, int Days)[] planted = [(250, 200), (150, 120), (40, 80)];
        var random = new SeededRandom(7);
        double[][] days =
        [
            .. planted.SelectMany(kind => Enumerable.Range(0, kind.Days).Select(_ => Enumerable.Range(0, 24)
                .Select(hour => hour is <= 6 or >= 18 ? 0 : (kind.Peak + (10 * random.NextNormal())) * Math.Sin((hour - 6) * Math.PI / 12))
                .ToArray())),
        ];

        var best = Enumerable.Range(2, 5)
            .Select(count => mixture ? GaussianMixture.Fit(days, count, seed: 1) : KMeans.Fit(days, count, seed: 1))
            .MaxBy(clusters => clusters.CalinskiHarabasz(days))!;

        Assert.Equal([0.5, 0.3, 0.2], best.Weights.Select(weight => Math.Round(weight, 6)));
        Assert.All(planted.Index(), kind => Assert.Equal(kind.Item.Peak, best.Centres[kind.Index][12], 3.0));
        Assert.All(best.Centres, centre => Assert.Equal(0, centre[0]));
    }

    [Fact]
    public void The_mixture_finds_a_narrow_cluster_inside_a_wide_one()
    {
        var random = new SeededRandom(3);
        double[][] points =
            [.. Enumerable.Range(0, 1000).Select(i => Enumerable.Range(0, 6).Select(_ => (i < 700 ? 1 : 5) * random.NextNormal()).ToArray())];

        var clusters = GaussianMixture.Fit(points, 2, seed: 1);

        Assert.Equal(0.7, clusters.Weights[0], 0.02);
        Assert.Equal(points.Average(point => point[0]), clusters.Centres.Zip(clusters.Weights, (c, weight) => c[0] * weight).Sum(), 1e-9);
    }

    [Fact]
    public void The_indices_of_two_pairs_are_those_worked_by_hand()
    {
        var clusters = KMeans.Fit(TwoPairs, 2, seed: 1);

        // Centres 1 and 12 about a mean of 6.5; squared distances 1, 1, 4, 4.
        Assert.Equal(4 * 5.5 * 5.5 / 10 * (4 - 2) / (2 - 1), clusters.CalinskiHarabasz(TwoPairs), 1e-12);
        Assert.Equal(Math.Sqrt((0.5 + 2) / 2), clusters.MeanIndexAdequacy(TwoPairs), 1e-12);
    }

    [Fact]
    public void There_are_no_more_clusters_than_distinct_points()
    {
        double[][] points = [[1, 2], [1, 2], [1, 2], [5, 5]];
        Assert.Equal<double>([0.75, 0.25], KMeans.Fit(points, 4, seed: 1).Weights);
        Assert.Equal<double>([0.75, 0.25], GaussianMixture.Fit(points, 4, seed: 1).Weights);
        Assert.Equal<double>([1], GaussianMixture.Fit(points[..3], 2, seed: 1).Weights);
    }

    [Fact]
    public void The_knee_is_where_a_curve_stops_falling_fast() => Assert.Equal(2, KMeans.Knee([10, 6, 2, 1.8, 1.6, 1.5]));
}
