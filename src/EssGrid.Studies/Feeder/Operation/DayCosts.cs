using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>
/// What the battery's power costs in each hour of a day, as its schedule sees it: the price, and the change in fuel (6) with the
/// network's losses taken as they are without it.
/// </summary>
internal sealed class DayCosts
{
    /// <summary>
    /// Of hours with one price, the schedule should flatten the substation's load. This share of the price is enough to decide.
    /// </summary>
    private const double TieBreak = 1e-7;

    private readonly double[] _chargePerKwh = new double[FeederDay.Hours];
    private readonly double[] _dischargePerKwh = new double[FeederDay.Hours];
    private readonly double _perKwSquared;

    /// <param name="substationKw">Without the battery.</param>
    public DayCosts(FeederDay day, ReadOnlySpan<double> substationKw, FuelCost fuel)
    {
        PeakKw = Math.Max(1e-3, substationKw.ToArray().Max(Math.Abs));
        _perKwSquared = (fuel.PerMwSquaredHour / 1e6) + (TieBreak * day.DischargePerKwh.Max(Math.Abs) / PeakKw);
        for (var hour = 0; hour < FeederDay.Hours; hour++)
        {
            var fuelPerKwh = (fuel.PerMwh / 1000) + (2 * _perKwSquared * substationKw[hour]);
            _chargePerKwh[hour] = day.ChargePerKwh[hour] + fuelPerKwh;
            _dischargePerKwh[hour] = day.DischargePerKwh[hour] + fuelPerKwh;
        }
    }

    public double PeakKw { get; }

    /// <summary>What the marginal cost rises by over this much power, as a share of the day's highest.</summary>
    public double RelativeRise(double powerKw) => 2 * _perKwSquared * powerKw / Math.Max(1e-12, _dischargePerKwh.Max(Math.Abs));

    /// <param name="powerKw">Positive when charging.</param>
    public double Cost(int hour, double powerKw) =>
        powerKw * ((powerKw > 0 ? _chargePerKwh : _dischargePerKwh)[hour] + (_perKwSquared * powerKw));
}
