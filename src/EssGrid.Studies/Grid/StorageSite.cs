using EssGrid.Core.Networks;

namespace EssGrid.Studies.Grid;

/// <summary>A place where batteries may be built.</summary>
/// <param name="Farm">The solar farm that they charge from; null where they charge from the grid.</param>
public sealed record StorageSite(string Name, int Bus, int? Farm)
{
    /// <summary>The sites in the order by which a <see cref="Purchase"/> numbers them.</summary>
    public static ImmutableArray<StorageSite> All(Network network, ImmutableArray<Farm> farms, StorageOptions storage)
    {
        if (storage.Buses is { } buses)
        {
            return [.. buses.Select(bus => new StorageSite($"bus {network.Buses[bus].Number}", bus, null))];
        }

        var solarFarms = farms.Index().Where(farm => farm.Item.Type == FarmType.Solar);
        return [.. solarFarms.Select(farm => new StorageSite(farm.Item.Name, farm.Item.Bus, farm.Index))];
    }
}
