using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Checking;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Reliability;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>What can be seen to be wrong with a grid problem only once it is whole.</summary>
internal static class GridChecks
{
    private const int MostBusesNamed = 10;

    public static void CheckSize(GridProblem problem, StudyKey storage)
    {
        if (StorageSite.All(problem.Network, problem.Farms, problem.Storage).IsEmpty)
        {
            storage["sites"].Warn(
                "is solar, and the fleet has no solar farm, so no storage can be built. List the farms under 'generators', or set it to all.");
        }
        else if (GridSize.WhyTooLarge(problem) is { } excess)
        {
            storage.Fault(excess);
        }
    }

    public static void RefuseUpgradesOfNoLimit(GridProblem problem, StudyKey upgrades)
    {
        foreach (var (index, (branch, _, _)) in (problem.Upgrades ?? []).Index())
        {
            if (problem.Network.Branches[branch].RatingMw is null && !(problem.Security?.RatingsMw[branch] > 0))
            {
                upgrades[index]["branch"].Refuse("That branch has no rating to raise. Give it one in the network file, or remove the upgrade.");
            }
        }
    }

    /// <summary>A battery at a farm charges from what the farm does not feed in.</summary>
    public static void WarnOfFarmsThatSpareNothing(GridProblem problem, StudyKey sites)
    {
        var farms = problem.Farms.Where(farm => farm is { Type: FarmType.Solar, Options.MustRun: 1 }).ToList();
        if (problem.Storage.Buses is null && farms.Count > 0)
        {
            sites.Warn(Invariant($"is solar, and a farm with a must_run of 1 leaves a battery nothing to charge from. Farms like that: {farms.Count:N0}, ")
                + $"such as {Wording.Quote(farms[0].Name)}. To charge from the grid there, list the buses.");
        }
    }

    public static void WarnOfIdleOutages(GridProblem problem, StudyKey study)
    {
        var (fails, outages) = (ShortageValuer.HasOutages(problem), problem.Scenarios.Outages);
        if (fails && outages is null)
        {
            study["generators"].Warn("gives a forced_outage_rate, and no outages are drawn. Set scenarios.outage_draws, or 'analysis: [adequacy]'.");
        }
        else if (!fails && outages?.Draws > 0)
        {
            study["scenarios"]["outage_draws"].Warn("only repeats the paths, since no unit has a forced_outage_rate. Add that column, or remove this key.");
        }
    }

    /// <summary>Load that no generator can reach is shed in every hour, at a penalty that swamps all other costs.</summary>
    public static void WarnOfDeadIslands(GridProblem problem, Place networkFile, Diagnostics diagnostics)
    {
        var network = problem.Network;
        var links = (network.DcLines ?? []).Select(line => new Branch(line.From, line.To, 1));
        var islandOf = Islands.Of(network with { Branches = [.. network.Branches, .. links] }).OfBus;
        var fed = Unit.AllOf(problem).Where(unit => unit is { MostMw: > 0, Type: not UnitType.Storage }).Select(unit => islandOf[unit.Bus]).ToHashSet();
        var dead = network.Buses.Zip(islandOf).Where(bus => !fed.Contains(bus.Second)).GroupBy(bus => bus.Second, bus => bus.First)
            .Where(island => island.Sum(bus => bus.LoadMw) > 0).ToList();
        if (dead.SelectMany(island => island).Where(bus => bus.LoadMw > 0).Select(bus => bus.Number).ToList() is [_, ..] buses)
        {
            var more = buses.Count > MostBusesNamed ? Invariant($" and {buses.Count - MostBusesNamed:N0} more") : "";
            diagnostics.Warn(
                networkFile,
                Invariant($"No generator can reach {(buses.Count == 1 ? "bus" : "buses")} {string.Join(", ", buses.Take(MostBusesNamed))}{more}, ")
                + Invariant($"so {dead.Sum(island => island.Sum(bus => bus.LoadMw)):#,0.###} MW of load goes unserved in every hour. ")
                + "Put a branch in service, add a unit there, or mark such a bus as isolated (type 4).");
        }
    }
}
