using EssGrid.Core.Scenarios;
using EssGrid.Studies.Feeder;

namespace EssGrid.Studies.Tests.Feeder;

public sealed class GrowthTests
{
    [Theory]
    [InlineData(GrowthShape.Constant, 21, new[] { 1, 8, 15 })]
    [InlineData(GrowthShape.Constant, 20, new[] { 1, 6, 11, 16 })]
    [InlineData(GrowthShape.Constant, 3, new[] { 1, 2, 3 })]
    [InlineData(GrowthShape.Constant, 1, new[] { 1 })]
    [InlineData(GrowthShape.Early, 20, new[] { 1, 4, 7 })]
    [InlineData(GrowthShape.SShaped, 20, new[] { 1, 9, 13 })]
    public void Stages_cut_the_span_of_fastest_growth_into_equal_parts(GrowthShape shape, int years, int[] starts)
    {
        var forecast = PvGrowth.Forecast(shape, 200, 3000, years);
        var curve = GrowthCurve.Fit(forecast);

        Assert.Equal(3000, forecast[^1], 1e-9);
        Assert.InRange(curve.RSquared, 0.9999, 1 + 1e-12);
        Assert.Equal(starts, curve.StageYears(starts.Length));
    }

    [Fact]
    public void The_fit_recovers_a_Bass_curve_from_a_noisy_forecast()
    {
        // Bass's adoption is fastest at ln(q ÷ p) ÷ (p + q).
        const double P = 0.01, Q = 0.4;
        var random = new SeededRandom(1);
        var curve = GrowthCurve.Fit(
        [
            .. Enumerable.Range(0, 25).Select(year => Math.Exp(-(P + Q) * (year + 0.5)))
                .Select(decay => (5000 * (1 - decay) / (1 + (Q / P * decay))) + (20 * random.NextNormal())),
        ]);

        Assert.Equal(Math.Log(Q / P) / (P + Q), 25 * curve.Midpoint, 0.15);
        Assert.Equal(P + Q, curve.Steepness / 25, 0.02);
    }

    [Fact]
    public void No_growth_gives_equal_stages_and_a_jump_still_gives_distinct_ones()
    {
        Assert.Equal<int>([1, 5, 9], GrowthCurve.Fit([.. Enumerable.Repeat(700.1, 12)]).StageYears(3));
        Assert.Equal<int>([1, 4, 5, 6], GrowthCurve.Fit([0, 0, 0, 0, 0, 900]).StageYears(4));
    }
}
