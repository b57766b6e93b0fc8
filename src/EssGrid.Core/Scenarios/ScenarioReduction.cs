using System.Numerics.Tensors;

namespace EssGrid.Core.Scenarios;

/// <param name="Indices">The scenarios that are kept, in rising order.</param>
/// <param name="Probabilities">For each kept scenario, its own probability and those of the dropped ones that are nearest to it.</param>
/// <param name="Distance">The Kantorovich distance from the full set: Σ probability × distance to the nearest kept scenario.</param>
public sealed record ReducedScenarios(ImmutableArray<int> Indices, ImmutableArray<double> Probabilities, double Distance);

/// <summary>
/// Picks a few weighted vectors to stand for many, by the two greedy methods of Heitsch and Römisch (2003). Distances are Euclidean.
/// Time and memory grow with the square of the count: 5,000 vectors take 100 MB.
/// </summary>
public static class ScenarioReduction
{
    /// <summary>Starts with none, and adds the scenario that shortens the distance most until there are enough. Best for keeping few.</summary>
    public static ReducedScenarios FastForward(IReadOnlyList<double[]> vectors, IReadOnlyList<double> probabilities, int keep)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(keep, 1);
        var (distances, weights) = (Distances(vectors), probabilities.ToArray());
        var first = Enumerable.Range(0, vectors.Count).MinBy(candidate => WeightedSum(distances[candidate], weights));
        List<int> kept = [first];
        float[] nearest = [.. distances[first]];

        // A candidate's gain only falls as others are kept, so an old gain is a bound and most need no second look (Minoux 1978).
        var queue = new PriorityQueue<int, (double Loss, int Index)>(
            Enumerable.Range(0, vectors.Count).Where(index => index != first).Select(index => (index, (double.NegativeInfinity, index))));
        while (kept.Count < keep && queue.TryDequeue(out var candidate, out _))
        {
            var priority = (-Gain(distances[candidate], nearest, weights), candidate);
            if (queue.TryPeek(out _, out var rival) && rival.CompareTo(priority) < 0)
            {
                queue.Enqueue(candidate, priority);
                continue;
            }

            kept.Add(candidate);
            TensorPrimitives.Min(nearest, distances[candidate], nearest);
        }

        return Redistribute(distances, weights, kept);
    }

    /// <summary>Starts with all, and drops the scenario whose loss lengthens the distance least until few enough are left.</summary>
    public static ReducedScenarios Backward(IReadOnlyList<double[]> vectors, IReadOnlyList<double> probabilities, int keep)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(keep, 1);
        var (distances, weights) = (Distances(vectors), probabilities.ToArray());
        var kept = Enumerable.Range(0, vectors.Count).ToList();
        var neighbours = Array.ConvertAll(distances, row => TwoNearest(row, kept));
        var losses = new double[vectors.Count];
        while (kept.Count > keep)
        {
            Array.Clear(losses);
            for (var i = 0; i < losses.Length; i++)
            {
                var (nearest, second) = neighbours[i];
                losses[nearest.Index] += weights[i] * (second.Distance - nearest.Distance);
            }

            var dropped = kept.MinBy(candidate => losses[candidate]);
            kept.Remove(dropped);
            for (var i = 0; i < losses.Length; i++)
            {
                if (neighbours[i].Nearest.Index == dropped || neighbours[i].Second.Index == dropped)
                {
                    neighbours[i] = TwoNearest(distances[i], kept);
                }
            }
        }

        return Redistribute(distances, weights, kept);
    }

    // Single precision halves the memory, and is ample for choosing.
    private static float[][] Distances(IReadOnlyList<double[]> vectors)
    {
        var distances = new float[vectors.Count][];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[i] = new float[distances.Length];
            for (var j = 0; j < i; j++)
            {
                distances[i][j] = distances[j][i] = (float)TensorPrimitives.Distance<double>(vectors[i], vectors[j]);
            }
        }

        return distances;
    }

    private static double WeightedSum(float[] distances, double[] weights)
    {
        var sum = 0.0;
        for (var i = 0; i < distances.Length; i++)
        {
            sum += weights[i] * distances[i];
        }

        return sum;
    }

    private static double Gain(float[] distances, float[] nearest, double[] weights)
    {
        var gain = 0.0;
        for (var i = 0; i < distances.Length; i++)
        {
            gain += weights[i] * float.MaxNative(nearest[i] - distances[i], 0);
        }

        return gain;
    }

    private static (Neighbour Nearest, Neighbour Second) TwoNearest(float[] distances, List<int> kept)
    {
        Neighbour nearest = new(-1, float.PositiveInfinity), second = nearest;
        foreach (var index in kept)
        {
            if (distances[index] < second.Distance)
            {
                var found = new Neighbour(index, distances[index]);
                (nearest, second) = found.Distance < nearest.Distance ? (found, nearest) : (nearest, found);
            }
        }

        return (nearest, second);
    }

    private static ReducedScenarios Redistribute(float[][] distances, double[] weights, List<int> kept)
    {
        kept.Sort();
        var gathered = new double[weights.Length];
        var distance = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            var nearest = kept.BinarySearch(i) >= 0 ? new(i, 0) : TwoNearest(distances[i], kept).Nearest;
            gathered[nearest.Index] += weights[i];
            distance += weights[i] * nearest.Distance;
        }

        return new([.. kept], [.. kept.Select(index => gathered[index])], distance);
    }

    private readonly record struct Neighbour(int Index, float Distance);
}
