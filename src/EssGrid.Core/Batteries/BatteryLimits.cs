namespace EssGrid.Core.Batteries;

/// <summary>What bounds a battery over one day. Levels count from the bottom of the usable window.</summary>
/// <param name="PowerKw">At the grid terminal, in either direction.</param>
/// <param name="StartKwh">The level at which the day starts and ends; null for whichever level is best.</param>
/// <param name="MaxDrawnKwh">The most energy that the day may draw from the cells.</param>
public readonly record struct BatteryLimits(
    double PowerKw,
    double UsableKwh,
    double? StartKwh = null,
    double MaxDrawnKwh = double.PositiveInfinity)
{
    /// <summary>For a day that does not end at its <see cref="StartKwh"/>: where it does, which must be within reach.</summary>
    public double? EndKwh { get; init; }
}

/// <param name="Saving">How much less the day costs than with the battery at rest.</param>
/// <param name="DrawnKwh">The energy drawn from the cells.</param>
public readonly record struct DispatchOutcome(double Saving, double DrawnKwh);

/// <summary>A day's saving, and what one more unit of power, usable energy and energy that may be drawn would add to it.</summary>
public readonly record struct LimitValues(double Saving, double PerKw, double PerUsableKwh, double PerDrawnKwh);

/// <summary>The limits as the cells see them: the most that one step can add or take.</summary>
internal readonly record struct CellLimits(double ChargeKwh, double DischargeKwh, double UsableKwh, double? StartKwh, double? EndKwh);
