using EssGrid.Core.Networks;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Checking;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>network</c> section of a grid study.</summary>
internal static class NetworkKeys
{
    private static readonly NumberShape Scale = Shape.In(CommonRanges.NetworkScale);

    private static readonly Shape<Upgrade> Upgrade = Shape.Mapping(keys => new Upgrade(
        keys.Required("branch", BranchNumbers.Number, "Its row among the branches of the network file, from 1."),
        keys.Required("max_added_mw", Shape.In(GridRanges.Mw), "The most that may be added to its ratings, the normal and the emergency one."),
        keys.Required("annual_cost_per_mw", Shape.In(GridRanges.AnnualCost), "What each MW that is added costs a year.")));

    public static Shape<NetworkInput> Of(bool usesOwnUnits) => Shape.Mapping(keys =>
    {
        var file = keys.Required(
            "file",
            Shape.Text.Then((name, key) => Read(name, key, usesOwnUnits)!),
            "A MATPOWER or IEEE Common Data Format file, or a PGLib name such as pglib:case300_ieee.");
        return new NetworkInput(
            file,
            keys.Optional("load_scale", Scale, 1, "Multiplies the load at every bus."),
            keys.Optional("rating_scale", Scale, 1, "Multiplies the rating of every branch."),
            keys.Optional("upgrades", Upgrades(file), [], "The branches whose ratings the plan may raise, instead of or beside building storage."));
    });

    /// <summary>With each branch as an index into the network's.</summary>
    private static Shape<ImmutableArray<Upgrade>> Upgrades(NetworkFile? file) => Upgrade.List(min: 0).Then<ImmutableArray<Upgrade>>((upgrades, key) =>
    {
        var branches = file is null ? [] : BranchNumbers.Indices(file, upgrades.Select((upgrade, index) => (upgrade.Branch, key[index]["branch"])));
        return [.. upgrades.Zip(branches, (upgrade, branch) => upgrade with { Branch = branch })];
    });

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

internal sealed record NetworkInput(NetworkFile File, double LoadScale, double RatingScale, ImmutableArray<Upgrade> Upgrades)
{
    /// <summary>Negative loads scale too. Shunts do not.</summary>
    public Network Scaled() => File.Network with
    {
        Buses = [.. File.Network.Buses.Select(bus => bus with { LoadMw = bus.LoadMw * LoadScale, LoadMvar = bus.LoadMvar * LoadScale })],
        Branches = [.. File.Network.Branches.Select(branch => branch with { RatingMw = branch.RatingMw * RatingScale })],
    };
}
