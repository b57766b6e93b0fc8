using EssGrid.Core.Batteries;

namespace EssGrid.Core.Tests.Batteries;

public sealed class CycleLifeTests
{
    [Theory]
    [InlineData(0, 5112)]
    [InlineData(0.5, 5112 - 7061 + 3205.75 - 0.625 - 204.875)]
    [InlineData(1, 530)]
    public void Lead_acid_follows_the_papers_polynomial(double depth, double cycles) =>
        Assert.Equal(cycles, CycleLife.Of(CycleLifeCurve.LeadAcid).Cycles(depth), 1e-9);

    [Fact]
    public void Wear_falls_to_nothing_in_a_straight_line_below_the_shallow_depth()
    {
        var life = CycleLife.Of(CycleLifeCurve.LeadAcid);

        Assert.Equal(0, life.Wear(0, 0.1));
        Assert.Equal(0.25 / life.Cycles(0.1), life.Wear(0.025, 0.1), 1e-15);
        Assert.Equal(1 / life.Cycles(0.4), life.Wear(0.4, 0.1));
    }

    [Theory]
    [InlineData(0.2, 16_000)]
    [InlineData(0.4, 4_000)]
    [InlineData(0.8, 1_000)]
    [InlineData(0.1, 32_000)]
    [InlineData(1.0, 800)]
    public void A_table_is_a_power_law_between_its_rows_and_keeps_its_throughput_beyond_them(double depth, double cycles) =>
        Assert.Equal(cycles, new CycleLife(CycleLifeCurve.Table, [new(0.2, 16_000), new(0.8, 1_000)]).Cycles(depth), 1e-8);
}
