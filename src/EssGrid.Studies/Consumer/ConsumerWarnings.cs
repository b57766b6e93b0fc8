using static System.FormattableString;

namespace EssGrid.Studies.Consumer;

/// <summary>What a reader should know before trusting the best size.</summary>
internal static class ConsumerWarnings
{
    private const double NotableClusteringError = 0.05;

    public static IEnumerable<string> Of(ConsumerProblem problem, ScenarioSet scenarios, ConsumerResult result)
    {
        var best = result.Best;
        string?[] edges = [Edge("power_kw", problem.PowersKw, best.PowerKw), Edge("energy_kwh", problem.EnergiesKwh, best.EnergyKwh)];
        if (best.Battery is not null && edges.Any(edge => edge is not null))
        {
            yield return $"The best size lies on the edge of the grid: it has {string.Join(" and ", edges.OfType<string>())}. Widen the range.";
        }

        if (best.Battery is null && result.Exact is { Battery: not null } exact)
        {
            yield return Invariant($"No candidate pays, but {exact.Battery} of {exact.PowerKw:G4} kW and {exact.EnergyKwh:G4} kWh would. ")
                + "Put sizes near that among the candidates.";
        }

        if (result.RealDaysProfit is { } real && Math.Abs(real - best.ExpectedProfit) > NotableClusteringError * best.ExpectedProfit)
        {
            yield return Invariant($"The clusters give a profit of {best.ExpectedProfit:N0}, ")
                + Invariant($"but on the real days this battery makes {real:N0}. ")
                + "Set scenarios.method to all-days to size it on those.";
        }

        if (scenarios.Valued.Any(scenario => scenario.HasNegativePrices))
        {
            yield return scenarios.Unit == ScenarioUnit.Month
                ? "With negative prices, each month's peaks and midnight levels come from a model that may charge and discharge at once, "
                    + "and the days are then dispatched exactly within them. Every profit can be had, but slightly more may be possible."
                : "Negative prices can give the profit several peaks. Every candidate's profit is exact, but the size off the grid "
                    + "is the best near the best candidate, and not proven the best of all.";
        }
    }

    /// <summary>A range of one size was fixed on purpose, and one that starts at 0 has nothing below it.</summary>
    private static string? Edge(string key, ImmutableArray<double> sizes, double best) =>
        sizes.Length == 1 ? null
        : best == sizes[^1] ? $"the largest candidates.{key}"
        : best == sizes[0] ? $"the smallest candidates.{key}"
        : null;
}
