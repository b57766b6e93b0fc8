using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Searching;

namespace EssGrid.Studies.Grid.Analysis;

/// <summary>
/// Independent, unbiased samples of paths that no search has seen. Rare shortage days carry most of the variance, so each sample is drawn
/// in two phases (Neyman 1938): a large pool is ranked by a cheap sign of stress and cut into strata, small at the top and large at the
/// bottom, and one path stands for each stratum with its share of the pool. That is unbiased for any cost, however good the sign is.
/// </summary>
internal static class FreshSamples
{
    private const int FirstPath = ScenarioSet.FirstFresh;
    private const int PoolPerPath = 10;

    /// <summary>Every path of a pool is drawn and stored, so large samples get a smaller multiple.</summary>
    private const int AmplePool = 2000;

    public static async Task<Sample[]> DrawAsync(Planner planner, long seed, int samples, int paths, CancellationToken stopping)
    {
        var poolSize = Math.Clamp(AmplePool, 2 * paths, PoolPerPath * paths);
        var allPools = Sample.Even(FirstPath, samples * poolSize);
        var stress = (await planner.MeasureAsync("drawing fresh paths", Measure.Stress, allPools, [], stopping)).Kept;
        var random = new SeededRandom(seed, stream: FirstPath - 1);
        var pools = Enumerable.Range(0, stress.Length).Chunk(poolSize);
        return [.. pools.Select(pool => Stratify([.. pool.OrderByDescending(path => stress[path][0])], paths, random))];
    }

    /// <summary>The highest net load of the last stage: demand less all that follows a profile.</summary>
    public static double Stress(GridModel model, ImmutableArray<SeriesWeights> weights, ReadOnlySpan<double> path)
    {
        var netLoadMw = new double[model.PathHours];
        foreach (var (series, (loadMw, supplyMw, _)) in weights.Index())
        {
            var profile = model.Series(path, series, 0, netLoadMw.Length);
            for (var hour = 0; hour < netLoadMw.Length; hour++)
            {
                netLoadMw[hour] += (loadMw - supplyMw) * profile[hour];
            }
        }

        return netLoadMw.Max();
    }

    /// <summary>Strata grow steadily from one path, and each is stood for by a random one of its own.</summary>
    private static Sample Stratify(int[] ranked, int strata, SeededRandom random)
    {
        int Edge(int stratum) => stratum + (int)((ranked.Length - strata) * Math.Pow((double)stratum / strata, 2.5));

        var (paths, shares) = (new int[strata], new double[strata]);
        for (var stratum = 0; stratum < strata; stratum++)
        {
            var (first, end) = (Edge(stratum), Edge(stratum + 1));
            paths[stratum] = FirstPath + ranked[random.Next(first, end)];
            shares[stratum] = (double)(end - first) / ranked.Length;
        }

        return new(paths, shares);
    }
}
