namespace EssGrid.Studies.Feeder.Search;

/// <summary>
/// What can be ordered: whole steps of power and of energy, with a least power. Each purchase is a battery that may have to run alone
/// when older ones retire, so it holds from one hour to one day of its power.
/// </summary>
internal sealed class Catalogue
{
    private const double ShortestHours = 1;
    private const double LongestHours = 24;
    private const double UsualLeastKw = 50;
    private const double RoundOff = 1e-9;

    private readonly BatterySize _largest;
    private readonly double _leastKw;

    public Catalogue(FeederBattery battery)
    {
        _largest = battery.Largest;
        Step = new(battery.PowerStepKw ?? UsualStep(_largest.PowerKw), battery.EnergyStepKwh ?? UsualStep(_largest.EnergyKwh));
        var leastKw = battery.MinPowerKw ?? Math.Min(UsualLeastKw, Math.Min(_largest.PowerKw, _largest.EnergyKwh / ShortestHours) / 10);
        _leastKw = Math.Max(Step.PowerKw, Up(leastKw, Step.PowerKw));
    }

    public BatterySize Step { get; }

    /// <summary>The total that the purchase nearest to a wanted one makes of the total before, within the maxima.</summary>
    public BatterySize Add(BatterySize before, BatterySize wantedTotal)
    {
        var wanted = wantedTotal - before;
        if (wanted.PowerKw < _leastKw / 2 && wanted.EnergyKwh < _leastKw * ShortestHours / 2)
        {
            return before;
        }

        var room = _largest - before;
        var energyKwh = Math.Min(Nearest(wanted.EnergyKwh, Step.EnergyKwh), Down(room.EnergyKwh, Step.EnergyKwh));
        var powerKw = Math.Max(Nearest(wanted.PowerKw, Step.PowerKw), Math.Max(_leastKw, Up(energyKwh / LongestHours, Step.PowerKw)));
        powerKw = Math.Min(powerKw, Down(Math.Min(room.PowerKw, Down(room.EnergyKwh, Step.EnergyKwh) / ShortestHours), Step.PowerKw));
        var leastKwh = Up(powerKw * ShortestHours, Step.EnergyKwh);
        var mostKwh = Down(powerKw * LongestHours, Step.EnergyKwh);
        return powerKw < _leastKw || mostKwh < leastKwh
            ? before
            : new(Math.Round(before.PowerKw + powerKw, 9), Math.Round(before.EnergyKwh + Math.Clamp(energyKwh, leastKwh, mostKwh), 9));
    }

    /// <summary>A power of ten that leaves a hundred sizes or more, and is 10 at most.</summary>
    private static double UsualStep(double most) => Math.Pow(10, Math.Min(1, Math.Floor(Math.Log10(most)) - 2));

    private static double Nearest(double size, double step) => Math.Round(size / step) * step;

    private static double Up(double size, double step) => Math.Ceiling((size / step) - RoundOff) * step;

    private static double Down(double size, double step) => Math.Floor((size / step) + RoundOff) * step;
}
