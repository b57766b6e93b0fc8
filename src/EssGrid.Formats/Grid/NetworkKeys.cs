using EssGrid.Core.Networks;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>network</c> section of a grid study.</summary>
internal static class NetworkKeys
{
    private static readonly NumberShape Scale = Shape.In(CommonRanges.NetworkScale);

    public static Shape<NetworkInput> Of(bool usesOwnUnits) => Shape.Mapping(keys => new NetworkInput(
        keys.Required(
            "file",
            Shape.Text.Then((name, key) => Read(name, key, usesOwnUnits)!),
            "A MATPOWER or IEEE Common Data Format file, or a PGLib name such as pglib:case300_ieee."),
        keys.Optional("load_scale", Scale, 1, "Multiplies the load at every bus."),
        keys.Optional("rating_scale", Scale, 1, "Multiplies the rating of every branch.")));

    private static NetworkFile? Read(string name, StudyKey key, bool usesOwnUnits)
    {
        var located = name.StartsWith(PglibLibrary.Prefix, StringComparison.OrdinalIgnoreCase) ? name : StudyPaths.Locate(name, key);
        var file = NetworkReader.Read(
            key.Files, located, key.Place, NetworkNeeds.DcFlow | (usesOwnUnits ? NetworkNeeds.Costs : NetworkNeeds.None));
        if (usesOwnUnits && file?.Network.Generators.Where(unit => unit.MaxMw > 0).ToList() is { } units
            && (units.Count == 0 || units.Any(unit => unit.Cost is null)))
        {
            key.Refuse("That file gives no generators with costs. List the units in a table, and name it under 'generators'.");
        }

        return file;
    }
}

internal sealed record NetworkInput(NetworkFile File, double LoadScale, double RatingScale)
{
    /// <summary>Negative loads scale too. Shunts do not.</summary>
    public Network Scaled() => File.Network with
    {
        Buses = [.. File.Network.Buses.Select(bus => bus with { LoadMw = bus.LoadMw * LoadScale, LoadMvar = bus.LoadMvar * LoadScale })],
        Branches = [.. File.Network.Branches.Select(branch => branch with { RatingMw = branch.RatingMw * RatingScale })],
    };
}
