using System.Globalization;

namespace EssGrid.Studies.Plant;

/// <summary>Reasons to doubt the best size.</summary>
internal static class PlantWarnings
{
    private const int DaysForEverySeason = 300;

    public static IEnumerable<string> About(PlantProblem problem, PlantDesign best, DaySplit days)
    {
        if (days.Fitting.Length + days.HeldOut.Length is < DaysForEverySeason and var count)
        {
            yield return $"The history has {count} usable days. Lives and yearly figures assume that the rest of the year is like them.";
        }

        if (!best.Fitting.Builds)
        {
            yield break;
        }

        if (best.HeldOut.Gain < 0)
        {
            yield return "The best size pays on the fitting days, but loses money on the held-out days. Do not rely on its gain.";
        }

        foreach (var (key, value, tried) in new[]
        {
            ("power_kw", best.Fitting.PowerKw, problem.Candidates.PowersKw),
            ("energy_kwh", best.Fitting.EnergyKwh, problem.Candidates.EnergiesKwh),
        })
        {
            if (tried.Length > 1 && (value == tried.Max() || value == tried.Min()))
            {
                var (end, further) = value == tried.Max() ? ("largest", "larger") : ("smallest", "smaller");
                yield return string.Create(
                    CultureInfo.InvariantCulture,
                    $"The best size has the {end} of candidates.{key} ({value:0.###}). Add {further} ones: they may be better still.");
            }
        }
    }
}
