using EssGrid.Core.Economics;

namespace EssGrid.Studies.Consumer;

/// <summary>One battery of one size, as it travels to a scenario.</summary>
internal readonly record struct Size(int Battery, double PowerKw, double EnergyKwh)
{
    public static Size From(double[] candidate) => new((int)candidate[0], candidate[1], candidate[2]);

    public double[] ToCandidate() => [Battery, PowerKw, EnergyKwh];
}

/// <summary>A mean day's saving, or a life's profit, with what one more kW and one more kWh would add.</summary>
internal readonly record struct Tangent(double Value, double PerKw, double PerKwh);

/// <summary>Turns what a battery saves in a day into money over its life: equations (5) to (8) and (10).</summary>
internal sealed class Appraisal(BatteryType battery, Rates rates)
{
    private readonly double _annuity = rates.AnnuityFactor(battery.LifeYears);

    /// <summary>The present value of a kW's investment and upkeep.</summary>
    public double CostPerKw => battery.CostPerKw + (_annuity * battery.UpkeepPerKwYear);

    public double CostPerKwh => battery.CostPerKwh;

    public double Cost(Size size) => (CostPerKw * size.PowerKw) + (CostPerKwh * size.EnergyKwh);

    public double Profit(Size size, double dailySaving) => OverLife(dailySaving) - Cost(size);

    public Tangent Profit(Size size, Tangent daily) =>
        new(Profit(size, daily.Value), OverLife(daily.PerKw) - CostPerKw, OverLife(daily.PerKwh) - CostPerKwh);

    public Design Design(Size size, double dailySaving) => new(battery.Name, size.PowerKw, size.EnergyKwh, Profit(size, dailySaving));

    public Finance Finance(Size size, double dailySaving, double dailyDrawnKwh)
    {
        var investment = (battery.CostPerKw * size.PowerKw) + (battery.CostPerKwh * size.EnergyKwh);
        var (saving, upkeep) = (dailySaving * ConsumerProblem.DaysPerYear, battery.UpkeepPerKwYear * size.PowerKw);
        var flows = CashFlows.Of(investment, saving - upkeep, battery.LifeYears, rates.Inflation);
        return new(
            investment,
            saving,
            upkeep,
            CashFlows.NetPresentValue(flows, rates.Discount),
            CashFlows.PaybackYears(flows),
            CashFlows.PaybackYears(flows, rates.Discount),
            CashFlows.InternalRateOfReturn(flows),
            dailyDrawnKwh * ConsumerProblem.DaysPerYear / (size.EnergyKwh * battery.UsableShare()),
            [.. flows.Select((_, year) => CashFlows.NetPresentValue(flows.AsSpan(0, year + 1), rates.Discount))]);
    }

    private double OverLife(double daily) => daily * ConsumerProblem.DaysPerYear * _annuity;
}
