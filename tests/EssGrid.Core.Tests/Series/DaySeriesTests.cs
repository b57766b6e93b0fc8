using EssGrid.Core.Scenarios;
using EssGrid.Core.Series;

namespace EssGrid.Core.Tests.Series;

public sealed class DaySeriesTests
{
    [Fact]
    public void A_coarse_value_is_held_and_fine_ones_are_averaged()
    {
        Assert.Equal([1, 1, 5, 5], DaySeries.OfAnyDay([1, 5]).Resample(4).Day(0));
        Assert.Equal([2, 6], DaySeries.OfAnyDay([1, 3, 5, 7]).Resample(2).Day(0));
        Assert.Equal([2, 3, 4], DaySeries.OfAnyDay([2, 4]).Resample(3).Day(0));
    }

    [Theory]
    [InlineData(144, 96)]
    [InlineData(24, 1440)]
    [InlineData(288, 24)]
    public void Resampling_keeps_each_days_energy(int from, int to)
    {
        var random = new SeededRandom(from);
        var series =
            new DaySeries([new(2024, 1, 1), new(2024, 1, 2)], from, [.. Enumerable.Range(0, 2 * from).Select(_ => random.NextDouble())]);

        Assert.Equal(series.Day(1).ToArray().Average(), series.Resample(to).Day(1).ToArray().Average(), 12);
    }

    [Fact]
    public void The_mean_day_keeps_what_never_varies_to_the_last_bit() =>
        Assert.Equal([0.1, 3], DaySeries.MeanOf([[0.1, 1], [0.1, 2], [0.1, 6]]));
}
