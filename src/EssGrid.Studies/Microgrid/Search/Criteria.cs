using EssGrid.Core.Economics;

namespace EssGrid.Studies.Microgrid.Search;

/// <summary>From a battery's mean day to its life and the two criteria: equations (24) to (36).</summary>
internal static class Criteria
{
    public static CapacityAppraisal Appraise(MicrogridProblem problem, MarketTerms terms, double energyKwh, DayOperation meanDay)
    {
        var (battery, days) = (problem.Battery, problem.Economics.OperatingDays);

        // Scaling every price alike leaves the best schedule as it is.
        meanDay = meanDay with { Saving = meanDay.Saving * terms.PriceScale };
        var cycleLifeYears = 1 / (days * meanDay.LifeLoss);
        var lifeYears = Math.Min(cycleLifeYears, battery.FloatLifeYears);
        var (saving, subsidy) = (days * meanDay.Saving, days * terms.SubsidyPerKwh * meanDay.DrawnKwh);
        var (investment, upkeep) = (terms.CostPerKwh * energyKwh, battery.UpkeepPerKwhYear * energyKwh);
        var dynamic = ((saving + subsidy - upkeep) * problem.Economics.Rates.AnnuityFactor(problem.Economics.ProjectYears)) - investment
            - (battery.RenewalPerKwh * energyKwh * RenewalsLessResidual(lifeYears, problem.Economics.ProjectYears, problem.Economics.Rates));
        return new(
            energyKwh,
            battery.PowerPerKwh * energyKwh,
            meanDay,
            cycleLifeYears,
            lifeYears,
            saving * lifeYears,
            subsidy * lifeYears,
            investment,
            upkeep * lifeYears,
            dynamic);
    }

    /// <summary>
    /// In renewal prices, at present value: a renewal at the end of each life before the project's last day (34),
    /// less the unused share of the last unit's life (35).
    /// </summary>
    private static double RenewalsLessResidual(double lifeYears, int projectYears, Rates rates)
    {
        var units = Math.Max(1, Math.Ceiling((projectYears / lifeYears) - 1e-9));
        var ratio = rates.Weight(lifeYears);
        var renewals = Math.Abs(ratio - 1) < 1e-12 ? units - 1 : (ratio - Math.Pow(ratio, units)) / (1 - ratio);
        return renewals - ((units - (projectYears / lifeYears)) * rates.Weight(projectYears));
    }
}
