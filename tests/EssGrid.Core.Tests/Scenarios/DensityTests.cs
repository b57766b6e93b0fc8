using EssGrid.Core.Scenarios;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using KernelDensity = EssGrid.Core.Scenarios.KernelDensity;

namespace EssGrid.Core.Tests.Scenarios;

public sealed class DensityTests
{
    private static readonly double[] Skewed = [0, 1, 1, 2, 4, 7, 20];

    [Fact]
    public void The_bandwidth_is_Silvermans() =>
        Assert.Equal(0.9 * (5.5 - 1) / 1.34 * Math.Pow(7, -0.2), new KernelDensity(Skewed).Bandwidth, 1e-12);

    [Fact]
    public void The_density_is_that_of_an_independent_implementation()
    {
        var density = new KernelDensity(Skewed);

        double Reference(double x) => MathNet.Numerics.Statistics.KernelDensity.EstimateGaussian(x, density.Bandwidth, Skewed);
        Assert.All(
            Generate.LinearSpaced(9, -3, 21), x => Assert.Equal(Integrate.GaussLegendre(Reference, -20, x, 128), density.ShareBelow(x), 1e-8));
    }

    [Fact]
    public void Draws_have_the_mean_of_the_observations_and_their_variance_plus_the_kernels()
    {
        var (density, random) = (new KernelDensity(Skewed), new SeededRandom(1));

        var draws = Generate.Map(new int[100_000], _ => density.Draw(random.NextDouble(), random.NextNormal()));

        Assert.Equal(5, draws.Mean(), 0.06);
        Assert.Equal(Skewed.PopulationVariance() + (density.Bandwidth * density.Bandwidth), draws.Variance(), 0.8);
    }

    [Fact]
    public void Equal_observations_share_their_middle_rank() => Assert.Equal(2.5 / 8, new KernelDensity(Skewed).Rank(1));

    [Fact]
    public void A_t_fit_recovers_the_distribution_that_made_the_data()
    {
        var random = new SeededRandom(2);

        var fit = StudentTFit.Fit(Generate.Map(new int[20_000], _ => StudentT.Sample(random, 5, 2, 3)));

        Assert.Equal(3, fit.DegreesOfFreedom);
        Assert.Equal(5, fit.Location, 0.06);
        Assert.Equal(2, fit.Scale, 0.06);
    }
}
