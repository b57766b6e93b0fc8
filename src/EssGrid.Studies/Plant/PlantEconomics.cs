using EssGrid.Core.Economics;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Plant;

/// <summary>One size under one controller, with what it did on a mean day.</summary>
internal sealed record PlantTrial(PlantSize Size, double WearCostPerKwh, PlantOperation Daily);

/// <summary>
/// Equation (17): net revenue = sales − penalties − converter − cells − upkeep, for a mean day. The cells are paid for once,
/// over the shorter of their calendar life and their cycle life.
/// </summary>
/// <param name="noBattery">The plant alone, on the same days as the trials to be priced.</param>
internal sealed class PlantEconomics(PlantBattery battery, PlantOperation noBattery)
{
    private const double DaysPerYear = 365;

    /// <summary>Gains that differ by less than this share of the turnover differ only by rounding.</summary>
    private const double RelativeTie = 1e-10;

    /// <summary>What a kWh drawn from the cells costs in wear, if every cycle spans the whole window.</summary>
    public static double FullWearCostPerKwh(PlantBattery battery)
    {
        var depth = battery.SocMax - battery.SocMin;
        return battery.CostPerKwh * battery.CycleLife.Wear(depth, battery.ShallowDepth) / depth;
    }

    public PlantOutcome NothingBuilt() => Price(new(default, 0, noBattery));

    public PlantOutcome Price(PlantTrial trial)
    {
        var ((powerKw, energyKwh), daily) = (trial.Size, trial.Daily);
        var cycleLifeYears = 1 / (DaysPerYear * daily.LifeUsed);
        var lifeYears = Math.Min(battery.LifeYears, cycleLifeYears);
        var converterCost = Daily(battery.CostPerKw * powerKw, battery.LifeYears);
        var cellCost = Daily(battery.CostPerKwh * energyKwh, lifeYears);
        var upkeep = battery.UpkeepPerKwYear * powerKw / DaysPerYear;
        var netRevenue = daily.Sales - daily.Penalties - converterCost - cellCost - upkeep;
        return new(
            powerKw,
            energyKwh,
            trial.WearCostPerKwh,
            (battery.CostPerKw * powerKw) + (battery.CostPerKwh * energyKwh),
            daily.Sales,
            daily.Penalties,
            converterCost,
            cellCost,
            upkeep,
            netRevenue,
            netRevenue - (noBattery.Sales - noBattery.Penalties),
            daily.ShortfallKwh,
            daily.CurtailedKwh,
            cycleLifeYears,
            energyKwh > 0 ? lifeYears : double.NaN,
            daily.DrawnKwh * DaysPerYear * lifeYears / energyKwh);
    }

    /// <summary>The outcome with the greatest gain; of equals, the first.</summary>
    public PlantOutcome Best(IEnumerable<PlantOutcome> outcomes)
    {
        var tie = RelativeTie * (Math.Abs(noBattery.Sales) + noBattery.Penalties);
        return outcomes.Aggregate((best, next) => next.Gain > best.Gain + tie ? next : best);
    }

    public PlantOutcome BestOrNothing(IEnumerable<PlantTrial> trials) => Best(trials.Select(Price).Prepend(NothingBuilt()));

    private double Daily(double investment, double years) => investment * CashFlows.CapitalRecoveryFactor(battery.Discount, years) / DaysPerYear;
}
