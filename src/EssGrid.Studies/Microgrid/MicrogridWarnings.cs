using static System.FormattableString;

namespace EssGrid.Studies.Microgrid;

/// <summary>What a reader should know before trusting the best capacity.</summary>
internal static class MicrogridWarnings
{
    public static IEnumerable<string> Of(MicrogridProblem problem, CapacityAppraisal best, CapacityAppraisal bestDynamic)
    {
        if (problem.CandidatesKwh is not [var smallest, .., var largest])
        {
            yield break;
        }

        if (best.EnergyKwh == largest || bestDynamic.EnergyKwh == largest)
        {
            var criterion = best.EnergyKwh == largest ? "" : " by the dynamic criterion";
            yield return Invariant($"The best capacity{criterion} is the largest candidate, {largest:#,0.###} kWh. ")
                + "A larger one may be better: extend candidates.energy_kwh.";
        }

        // A small battery earns the most for each kWh, so one below the candidates may pay where none of them does.
        if (best.EnergyKwh <= smallest && smallest > 1.5 * (problem.CandidatesKwh[1] - smallest))
        {
            yield return Invariant($"No candidate beats the smallest, {smallest:#,0.###} kWh. ")
                + "A smaller one may be better: extend candidates.energy_kwh.";
        }
    }
}
