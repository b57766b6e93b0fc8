using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

public enum Dimension
{
    Power,

    /// <summary>Energy in each interval.</summary>
    Energy,
    Price,
    Speed,
    Irradiance,
    Temperature,
}

/// <summary>
/// A unit of a series. Times <paramref name="Factor"/>, plus <paramref name="Zero"/>, gives kW, kWh, per kWh, m/s, W/m² or °C.
/// </summary>
public sealed record SeriesUnit(string Name, Dimension Dimension, double Factor, double Zero = 0)
{
    public static ImmutableArray<SeriesUnit> All { get; } =
    [
        new("W", Dimension.Power, 1e-3),
        new("kW", Dimension.Power, 1),
        new("MW", Dimension.Power, 1e3),
        new("GW", Dimension.Power, 1e6),
        new("Wh", Dimension.Energy, 1e-3),
        new("kWh", Dimension.Energy, 1),
        new("MWh", Dimension.Energy, 1e3),
        new("GWh", Dimension.Energy, 1e6),
        new("per_kWh", Dimension.Price, 1),
        new("per_MWh", Dimension.Price, 1e-3),
        new("cents_per_kWh", Dimension.Price, 1e-2),
        new("m/s", Dimension.Speed, 1),
        new("km/h", Dimension.Speed, 1 / 3.6),
        new("mph", Dimension.Speed, 0.44704),
        new("knots", Dimension.Speed, 1852.0 / 3600),
        new("W/m2", Dimension.Irradiance, 1),
        new("kW/m2", Dimension.Irradiance, 1e3),
        new("C", Dimension.Temperature, 1),
        new("F", Dimension.Temperature, 5.0 / 9, -160.0 / 9),
        new("K", Dimension.Temperature, 1, -273.15),
    ];

    public static SeriesUnit? Named(string name) => All.FirstOrDefault(unit => unit.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The unit that a header states; null where it states none, or several.</summary>
    internal static SeriesUnit? InHeader(string header) => UnitText.In(header) is { } name ? Named(name) : null;
}
