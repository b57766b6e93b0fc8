using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder.Search;

/// <summary>The parts of (1) that need no load flow: discounting, investment, the vintages' lives, surplus value and deferral.</summary>
internal sealed class PlanEconomics(FeederProblem problem)
{
    private readonly FeederBattery _battery = problem.Battery;
    private readonly FeederEconomics _economics = problem.Economics;

    /// <summary>The present value of 1 earned in a year, which is paid at its end; or, as in the paper, at the start of its stage.</summary>
    public double Weight(GrowthPattern pattern, int stage, int year) =>
        _economics.Rates.Weight(_economics.Discounting == Discounting.Stage ? pattern.StageYears[stage] - 1 : year);

    /// <summary>Equation (2), paid at the start of a year, as a present value.</summary>
    public double Investment(BatterySize bought, int year) => Price(bought, year) * _economics.Rates.Weight(year - 1);

    /// <summary>
    /// Equation (12): the share of its cycles that a vintage has left at the horizon, at its price, discounted without inflation.
    /// </summary>
    public double SurplusValue(BatterySize bought, int year) =>
        Price(bought, year) * Math.Max(0, 1 - (FeederDay.InYear * (problem.Years - year + 1) / _battery.CycleLife))
        / Math.Pow(1 + _economics.Rates.Discount, problem.Years);

    /// <summary>What has been bought by a stage, less the vintages that have too few cycles left for this year.</summary>
    /// <param name="totals">For each stage, all that has been bought up to it.</param>
    public BatterySize InService(GrowthPattern pattern, ImmutableArray<BatterySize> totals, int stage, int year)
    {
        var retired = stage;
        while (retired >= 0 && FeederDay.InYear * (year - pattern.StageYears[retired] + 1) <= _battery.CycleLife)
        {
            retired--;
        }

        return retired < 0 ? totals[stage] : totals[stage] - totals[retired];
    }

    /// <summary>
    /// Equations (9) to (11), at today's prices: a peak lower by the share α defers the upgrade by τ = ln(1 + α) ÷ ln(1 + growth) years,
    /// which saves cost × (1 − exp(−discount × τ)). A higher peak brings it forward, by the whole horizon at most, and is a loss.
    /// </summary>
    public double Deferral(double peakWithoutKw, double peakKw)
    {
        if (_economics.UpgradeCost == 0 || peakWithoutKw <= 0)
        {
            return 0;
        }

        var shaved = (peakWithoutKw - peakKw) / peakWithoutKw;
        var years = Math.Max(-problem.Years, Math.Sign(shaved) * Math.Log(1 + Math.Abs(shaved)) / Math.Log(1 + problem.Load.Growth));
        return _economics.UpgradeCost * (1 - Math.Exp(-_economics.Rates.Discount * years));
    }

    private double Price(BatterySize bought, int year) =>
        ((_battery.CostPerKw * bought.PowerKw) + (_battery.CostPerKwh * bought.EnergyKwh)) * Math.Pow(1 - _battery.CostDecline, year - 1);
}
