using EssGrid.Core.Networks;

namespace EssGrid.Core.Tests.Networks;

public sealed class CostSegmentsTests
{
    [Fact]
    public void A_linear_cost_is_one_segment() =>
        Assert.Equal<CostSegment>([new(90, 25)], new CostCurve(400, 25, 0, []).Segments(10, 100, 8));

    [Fact]
    public void The_chords_of_a_quadratic_meet_it_at_their_ends() =>
        Assert.Equal<CostSegment>([new(50, (750 - 0) / 50), new(50, (2000 - 750) / 50)], new CostCurve(0, 10, 0.1, []).Segments(0, 100, 2));

    [Fact]
    public void A_piecewise_cost_is_cut_to_the_range_and_extended_along_its_ends()
    {
        var curve = new CostCurve(0, 0, 0, [new(20, 500), new(40, 900), new(60, 1500), new(80, 2300)]);

        Assert.Equal<CostSegment>([new(40, 20), new(10, 30)], curve.Segments(0, 50, 8));
        Assert.Equal<CostSegment>([new(40, 40)], curve.Segments(60, 100, 8));
        Assert.Equal((100, 3100), (curve.CostPerHour(0), curve.CostPerHour(100)));
        Assert.Empty(curve.Segments(0, 0, 8));
    }
}
