using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Batteries;

public sealed class RainflowTests
{
    /// <summary>The history of ASTM E1049-85, Fig. 6.</summary>
    private static readonly double[] Astm = [-2, 1, -3, 5, -1, 3, -4, 4, -2];

    [Fact]
    public void The_ASTM_example_has_the_counts_that_the_standard_gives() =>
        Assert.Equal([(3, 0.5), (4, 1.5), (6, 0.5), (8, 1.0), (9, 0.5)], Count(Astm));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Rests_and_a_halved_step_change_no_count(int seed)
    {
        var random = new SeededRandom(seed);
        var history = seed == 0 ? Astm : [.. Enumerable.Range(0, 200).Select(_ => (double)random.Next(20))];
        var halved =
            history.Zip(history.Skip(1)).SelectMany(pair => new[] { pair.First, (pair.First + pair.Second) / 2 }).Append(history[^1]).ToArray();

        Assert.Equal(Count(history), Count(halved));
        Assert.Equal(Count(history), Count(halved.SelectMany(value => Enumerable.Repeat(value, random.Next(1, 4)))));
    }

    [Fact]
    public void The_cycles_account_for_every_rise_and_fall()
    {
        var random = new SeededRandom(3);
        var history = Enumerable.Range(0, 500).Select(_ => random.NextDouble()).ToArray();

        Assert.Equal(
            history.Zip(history.Skip(1), (a, b) => Math.Abs(a - b)).Sum(), Count(history).Sum(cycle => 2 * cycle.Range * cycle.Count), 1e-9);
    }

    [Fact]
    public void A_battery_at_rest_has_no_cycles() => Assert.Empty(Count([0.5, 0.5, 0.5]));

    private static (double Range, double Count)[] Count(IEnumerable<double> history)
    {
        var counts = new SortedDictionary<double, double>();
        var counter = new RainflowCounter((range, count) => counts[range] = counts.GetValueOrDefault(range) + count);
        foreach (var value in history)
        {
            counter.Add(value);
        }

        counter.Finish();
        return [.. counts.Select(pair => (pair.Key, pair.Value))];
    }
}
