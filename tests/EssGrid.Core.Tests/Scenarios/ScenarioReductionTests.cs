using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Scenarios;

public sealed class ScenarioReductionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Reduction_keeps_total_probability_and_comes_near_the_best_subset(int seed)
    {
        var set = new Set(seed, 10);
        var best = set.BestByEnumeration(3);

        foreach (var reduced in new[] { set.FastForward(3), set.Backward(3) })
        {
            Assert.Equal(3, reduced.Indices.Length);
            Assert.Equal(1, reduced.Probabilities.Sum(), 1e-12);
            Assert.Equal(set.Distance(reduced.Indices), reduced.Distance, 1e-6);
            Assert.InRange(reduced.Distance / best, 1 - 1e-6, 1.3);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Selecting_one_or_dropping_one_is_exact(int seed)
    {
        var set = new Set(seed, 10);

        Assert.Equal(set.BestByEnumeration(1), set.FastForward(1).Distance, 1e-6);
        Assert.Equal(set.BestByEnumeration(9), set.Backward(9).Distance, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Both_methods_choose_as_their_plain_definitions_do(int seed)
    {
        var set = new Set(seed, 30);
        var all = Enumerable.Range(0, 30).ToArray();
        int[] forward = [], backward = all;
        while (forward.Length < 6)
        {
            forward = all.Except(forward).Select(added => forward.Append(added).ToArray()).MinBy(set.Distance)!;
        }

        while (backward.Length > 6)
        {
            backward = backward.Select(dropped => backward.Except([dropped]).ToArray()).MinBy(set.Distance)!;
        }

        Assert.Equal(forward.Order(), set.FastForward(6).Indices);
        Assert.Equal(backward, set.Backward(6).Indices);
    }

    [Fact]
    public void A_dropped_scenario_gives_its_probability_to_the_nearest_kept_one()
    {
        var reduced = ScenarioReduction.Backward([[0], [1], [10], [12]], [0.4, 0.1, 0.2, 0.3], 2);

        Assert.Equal([0, 3], reduced.Indices.ToArray());
        Assert.Equal([0.5, 0.5], reduced.Probabilities.ToArray());
    }

    [Fact]
    public void Keeping_more_than_there_are_keeps_each_with_its_own_probability_even_if_they_are_equal()
    {
        Assert.Equal([0.25, 0.75], ScenarioReduction.FastForward([[1], [1]], [0.25, 0.75], 5).Probabilities.ToArray());
        Assert.Equal([0.25, 0.75], ScenarioReduction.Backward([[1], [1]], [0.25, 0.75], 5).Probabilities.ToArray());
    }

    private sealed class Set
    {
        private readonly double[][] _vectors;
        private readonly double[] _probabilities;

        public Set(int seed, int count)
        {
            var random = new SeededRandom(seed);
            _vectors = [.. Enumerable.Range(0, count).Select(_ => new[] { random.NextNormal(), random.NextNormal(), random.NextNormal() })];
            var weights = Array.ConvertAll(_vectors, _ => random.NextDouble(0.2, 1));
            _probabilities = Array.ConvertAll(weights, weight => weight / weights.Sum());
        }

        public ReducedScenarios FastForward(int keep) => ScenarioReduction.FastForward(_vectors, _probabilities, keep);

        public ReducedScenarios Backward(int keep) => ScenarioReduction.Backward(_vectors, _probabilities, keep);

        public double Distance(IReadOnlyList<int> kept) =>
            _vectors.Select((vector, i) => _probabilities[i] * kept.Min(k => MathNet.Numerics.Distance.Euclidean(vector, _vectors[k]))).Sum();

        public double BestByEnumeration(int keep) => Enumerable.Range(0, 1 << _vectors.Length)
            .Where(mask => int.PopCount(mask) == keep)
            .Min(mask => Distance([.. Enumerable.Range(0, _vectors.Length).Where(i => ((mask >> i) & 1) == 1)]));
    }
}
