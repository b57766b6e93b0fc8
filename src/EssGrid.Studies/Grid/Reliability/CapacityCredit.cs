namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Finds the constant load that the system with the plan can take on before its expected unserved energy reaches that of the system
/// without it. That energy is convex in the load and grows about exponentially, so this is Newton's method on its logarithm, within
/// a bracket. Every load meets the same draws, and a first estimate is made on a part of them.
/// </summary>
/// <param name="run">Runs the system with the plan and some MW more load through the first so many replicates.</param>
internal sealed class CapacityCredit(Func<double, int, Task<List<ShortYear>>> run, List<ShortYear> with, List<ShortYear> without, double planMw)
{
    private const int MostSteps = 60;

    /// <summary>With so many replicates that are short, the curve is smooth.</summary>
    private const int ManyShortages = 100;

    /// <summary>NaN where the system without the plan is never short, or either cannot balance.</summary>
    public async Task<double> FindAsync()
    {
        if (!(without.Sum(year => year.UnservedMwh) > 0) || with.Exists(year => double.IsNaN(year.UnservedMwh)))
        {
            return planMw == 0 ? 0 : double.NaN;
        }

        // A last step of 5% leaves an error of about its square.
        var isSmooth = without.Count(year => year.UnservedMwh > 0) >= ManyShortages;
        var part = without.Count / 8;
        var start = isSmooth && without.Take(part).Any(year => year.UnservedMwh > 0) ? await SearchAsync(part, null, lastStep: 0.05) : (double?)null;
        return await SearchAsync(without.Count, start, lastStep: isSmooth ? 0.05 : 1e-5);
    }

    private static double? Newton(double mw, IEnumerable<ShortYear> years, double targetMwh)
    {
        var (mwh, slope) = (years.Sum(year => year.UnservedMwh), years.Sum(year => year.UnservedPerExtraMw));
        return mwh > 0 && slope > 0 ? mw + (mwh / slope * Math.Log(targetMwh / mwh)) : null;
    }

    /// <param name="lastStep">The search ends with a step of at most this share of the credit.</param>
    private async Task<double> SearchAsync(int replicates, double? start, double lastStep)
    {
        var targetMwh = without.Take(replicates).Sum(year => year.UnservedMwh);
        if (with.Take(replicates).Sum(year => year.UnservedMwh) >= (1 - 1e-9) * targetMwh)
        {
            return 0;
        }

        var (low, high) = (0.0, double.PositiveInfinity);
        var mw = start > 0 ? start.Value : Math.Min(planMw, Newton(0, with.Take(replicates), targetMwh) ?? planMw);
        for (var step = 0; step < MostSteps; step++)
        {
            var years = await run(mw, replicates);
            (low, high) = years.Sum(year => year.UnservedMwh) < targetMwh ? (mw, high) : (low, mw);
            var next = Newton(mw, years, targetMwh);
            if (next >= low && next <= high && Math.Abs(next.Value - mw) <= lastStep * mw)
            {
                return next.Value;
            }

            if (high - low <= 1e-5 * low)
            {
                break;
            }

            mw = next > low && next < Math.Min(high, 4 * mw) ? next.Value : Math.Min(2 * mw, (low + high) / 2);
        }

        return double.IsFinite(high) ? (low + high) / 2 : double.NaN;
    }
}
