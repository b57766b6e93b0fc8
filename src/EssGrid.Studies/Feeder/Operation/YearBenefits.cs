using static EssGrid.Studies.Feeder.Scenarios.FeederDay;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>What a battery earns in a year, at today's prices, against the same PV without it.</summary>
internal sealed class YearBenefits(FeederProblem problem, FeederYear year)
{
    /// <summary>Equation (4): discharge sold, less charge bought.</summary>
    public double Arbitrage(YearOperation operation)
    {
        var sum = 0.0;
        foreach (var (i, day) in year.Days.Index())
        {
            var batteryKw = operation.BatteryKw.AsSpan(i * Hours, Hours);
            for (var hour = 0; hour < Hours; hour++)
            {
                sum -= day.DaysPerYear * batteryKw[hour] * (batteryKw[hour] > 0 ? day.ChargePerKwh : day.DischargePerKwh)[hour];
            }
        }

        return sum;
    }

    /// <summary>Equations (5) and (6): the fuel for the substation's power without the battery, less that with it. Losses count.</summary>
    public double FuelSaving(YearOperation operation)
    {
        var (fuel, sum) = (problem.Economics.Fuel, 0.0);
        for (var hour = 0; hour < operation.BatteryKw.Length; hour++)
        {
            if (operation.BatteryKw[hour] != 0 && !double.IsNaN(operation.SubstationKw[hour]))
            {
                sum += year.Days[hour / Hours].DaysPerYear
                    * (fuel.PerHour(year.WithoutBattery.SubstationKw[hour]) - fuel.PerHour(operation.SubstationKw[hour]));
            }
        }

        return sum;
    }

    /// <summary>
    /// Equations (7) and (8): an outage may begin at any hour, and the battery then serves the load, up to its power, until the repair
    /// or until what it held runs out: rate × cost × min(min(P, load) × repair time, stored × discharge efficiency).
    /// </summary>
    public double Reliability(YearOperation operation)
    {
        var servedKwh = 0.0;
        Span<double> storedKwh = stackalloc double[Hours];
        foreach (var (i, day) in year.Days.Index())
        {
            StoredKwh(operation, i, storedKwh);
            foreach (var outage in problem.Economics.Outages)
            {
                var sum = 0.0;
                for (var hour = 0; hour < Hours; hour++)
                {
                    var powerKw = Math.Clamp(outage.LoadShare * day.LoadScale[hour] * year.LoadKw, 0, operation.Size.PowerKw);
                    sum += Math.Min(powerKw * outage.RepairHours, storedKwh[hour] * problem.Battery.DischargeEfficiency);
                }

                servedKwh += outage.RatePerYear * day.DaysPerYear / InYear * sum / Hours;
            }
        }

        return problem.Economics.OutageCostPerKwh * servedKwh;
    }

    /// <summary>
    /// Equation (21): the energy above the lowest charge at the start of each hour. A battery that has room to spare keeps it filled,
    /// for outages.
    /// </summary>
    public void StoredKwh(YearOperation operation, int day, Span<double> storedKwh)
    {
        var (battery, level, highest) = (problem.Battery, 0.0, 0.0);
        for (var hour = 0; hour < Hours; hour++)
        {
            storedKwh[hour] = level;
            var powerKw = operation.BatteryKw[(day * Hours) + hour];
            level += powerKw > 0 ? powerKw * battery.ChargeEfficiency : powerKw / battery.DischargeEfficiency;
            highest = Math.Max(highest, level);
        }

        foreach (ref var stored in storedKwh)
        {
            stored = Math.Max(0, stored + battery.UsableKwh(operation.Size) - highest);
        }
    }
}
