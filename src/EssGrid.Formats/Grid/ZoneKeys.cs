using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>zones</c> of a grid study: groups of buses whose load follows a series of its own.</summary>
internal static class ZoneKeys
{
    /// <param name="network">Null where it could not be read; the zones then have no buses.</param>
    public static Shape<Zone[]> Of(NetworkFile? network, ImmutableArray<UnitRow> units) => Shape.Mapping(keys =>
        {
            keys.OneOf("areas", "buses");
            return (
                Profile: keys.Required(
                    "profile",
                    Shape.Text.Check((name, key) => CheckProfile(name, key, units)),
                    "The series of the paths that its load follows."),
                OfAreas: keys.Optional("areas", Areas(network?.Network), [], "The zone's areas, as the network file numbers them."),
                Listed: keys.Optional("buses", BusNumbers.List(network), [], "The zone's buses."));
        })
        .Then((zone, key) => new Zone(zone.Profile, [.. zone.OfAreas, .. zone.Listed], key.Place))
        .List(1, ArtaFit.MostSeries)
        .Check((zones, key) => RefuseOverlaps(zones, key, network?.Network))
        .Select(zones => zones.ToArray());

    /// <summary>For each bus, the profile of its zone, or else <c>load</c>.</summary>
    public static string[] ProfileOfEachBus(Network network, IEnumerable<Zone> zones)
    {
        var profiles = zones.SelectMany(zone => zone.Buses, (zone, bus) => (bus, zone.Profile)).ToDictionary();
        return [.. network.Buses.Select((_, bus) => profiles.GetValueOrDefault(bus, Profiles.Load))];
    }

    public static bool LeaveSomeLoad(Network network, IEnumerable<Zone> zones) =>
        network.Buses.Zip(ProfileOfEachBus(network, zones)).Any(bus => bus.First.LoadMw != 0 && bus.Second == Profiles.Load);

    private static Shape<ImmutableArray<int>> Areas(Network? network) => Shape.Integer(0, int.MaxValue)
        .Check((area, key) =>
        {
            if (network?.Buses.All(bus => bus.Area != area) is true)
            {
                var known = network.Buses.Select(bus => bus.Area).Distinct().Order().Select(each => Wording.Number(each));
                key.Refuse($"No bus lies in that area. The network file has {Wording.List(known)}; name one, or list the zone's buses.");
            }
        })
        .OneOrList()
        .Select(areas => BusesIn(areas, network));

    private static ImmutableArray<int> BusesIn(ImmutableArray<int> areas, Network? network) =>
        [.. (network?.Buses ?? []).Index().Where(bus => areas.Contains(bus.Item.Area)).Select(bus => bus.Index)];

    private static void CheckProfile(string name, StudyKey key, ImmutableArray<UnitRow> units)
    {
        var ofUnits = units.SelectMany(unit => new[] { unit.Profile, unit.CostProfile }).OfType<string>();
        string[] taken = ["", Profiles.Load, Profiles.Wind, Profiles.Solar, .. PathsFile.KeyColumns, .. ofUnits];
        if (Profiles.IndexOf(taken, name) >= 0)
        {
            key.Refuse("That name has another use in the paths. Give the zone's load a name of its own, such as load_north.");
        }
    }

    private static void RefuseOverlaps(ImmutableArray<Zone> zones, StudyKey key, Network? network)
    {
        var owners = new Dictionary<int, int>();
        foreach (var (index, zone) in zones.Index())
        {
            if (zone.Buses.Where(bus => !owners.TryAdd(bus, index)).ToList() is [var shared, ..])
            {
                var (number, owner) = (network!.Buses[shared].Number, key[owners[shared]]);
                key[index].Fault(Invariant($"has bus {number}, and so has {owner.Path}. Put each bus in one zone."));
            }
        }
    }
}

/// <param name="Buses">Indices into the network's buses.</param>
internal sealed record Zone(string Profile, ImmutableArray<int> Buses, Place Place);
