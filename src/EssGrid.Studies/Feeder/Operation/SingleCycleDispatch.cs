using static EssGrid.Studies.Feeder.Scenarios.FeederDay;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>
/// Section 3.3: one charge from empty to full and one discharge, both at rated power, at the best pair of start hours.
/// Either may run past midnight. On a day when no pair pays, the battery rests.
/// </summary>
internal sealed class SingleCycleDispatch(FeederBattery battery) : IDayDispatch
{
    private DayCosts? _costs;

    public void Load(DayCosts costs) => _costs = costs;

    public void Schedule(BatterySize size, Span<double> powerKw)
    {
        powerKw.Clear();
        if (size.PowerKw <= 0 || size.EnergyKwh <= 0)
        {
            return;
        }

        var cycledKwh = CycledKwh(size);
        var charge = new Run(size.PowerKw, cycledKwh / battery.ChargeEfficiency);
        var discharge = new Run(-size.PowerKw, -cycledKwh * battery.DischargeEfficiency);
        Span<double> chargeCosts = stackalloc double[Hours];
        Span<double> dischargeCosts = stackalloc double[2 * Hours];
        CostByStart(charge, chargeCosts);
        CostByStart(discharge, dischargeCosts[..Hours]);
        dischargeCosts[..Hours].CopyTo(dischargeCosts[Hours..]);

        var (least, chargeStart, dischargeStart) = (0.0, 0, 0);
        for (var start = 0; start < Hours; start++)
        {
            for (var other = start + charge.Span; other <= start + Hours - discharge.Span; other++)
            {
                if (chargeCosts[start] + dischargeCosts[other] < least)
                {
                    (least, chargeStart, dischargeStart) = (chargeCosts[start] + dischargeCosts[other], start, other);
                }
            }
        }

        if (least < 0)
        {
            charge.Write(chargeStart, powerKw);
            discharge.Write(dischargeStart, powerKw);
        }
    }

    /// <summary>The usable energy, or as much of it as can be charged and discharged within a day.</summary>
    private double CycledKwh(BatterySize size)
    {
        var most = 0.0;
        for (var charging = 1; charging < Hours; charging++)
        {
            most = Math.Max(most, Math.Min(charging * battery.ChargeEfficiency, (Hours - charging) / battery.DischargeEfficiency));
        }

        return Math.Min(battery.UsableKwh(size), most * size.PowerKw);
    }

    private void CostByStart(Run run, Span<double> costs)
    {
        Span<double> atRatedPower = stackalloc double[2 * Hours];
        for (var hour = 0; hour < Hours; hour++)
        {
            atRatedPower[hour] = atRatedPower[hour + Hours] = _costs!.Cost(hour, run.RatedKw);
        }

        for (var start = 0; start < Hours; start++)
        {
            costs[start] = _costs!.Cost((start + run.Span - 1) % Hours, run.LastKw);
            foreach (var cost in atRatedPower.Slice(start, run.Span - 1))
            {
                costs[start] += cost;
            }
        }
    }

    /// <summary>Whole hours at rated power, and a last one that takes what is left.</summary>
    private readonly struct Run(double ratedKw, double energyKwh)
    {
        public double RatedKw { get; } = ratedKw;

        /// <summary>The hours that it touches.</summary>
        public int Span { get; } = Math.Max(1, (int)Math.Ceiling((energyKwh / ratedKw) - 1e-9));

        public double LastKw => energyKwh - ((Span - 1) * RatedKw);

        public void Write(int start, Span<double> powerKw)
        {
            for (var i = 0; i < Span; i++)
            {
                powerKw[(start + i) % Hours] = i + 1 < Span ? RatedKw : LastKw;
            }
        }
    }
}
