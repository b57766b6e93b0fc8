using System.Numerics;

namespace EssGrid.Studies.Plant.Control;

internal readonly record struct PlantSize(double PowerKw, double EnergyKwh);

/// <summary>Many sizes of battery side by side, padded with empty ones to whole vectors. Levels count from the lowest state of charge.</summary>
internal sealed class BatteryLanes
{
    public BatteryLanes(IReadOnlyList<PlantSize> sizes, PlantBattery battery, StorageTerms terms)
    {
        var padding = new double[(Vector<double>.Count - (sizes.Count % Vector<double>.Count)) % Vector<double>.Count];
        double[] Lane(Func<PlantSize, double> value) => [.. sizes.Select(value), .. padding];
        MostChargeKwh = Lane(size => size.PowerKw * terms.StoredPerKw);
        MostDischargeKwh = Lane(size => size.PowerKw * terms.DrawnPerKw);
        UsableKwh = Lane(size => size.EnergyKwh * (battery.SocMax - battery.SocMin));
        LevelKwh = Lane(size => size.EnergyKwh * (battery.SocStart - battery.SocMin));
    }

    /// <summary>The most that one step can add to the cells: equation (10).</summary>
    public double[] MostChargeKwh { get; }

    public double[] MostDischargeKwh { get; }

    /// <summary>The span of equation (12).</summary>
    public double[] UsableKwh { get; }

    public double[] LevelKwh { get; }
}
