using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Says what was understood from a grid study, defaults included, so that a user can spot a misreading.</summary>
internal static class GridFacts
{
    private const int MostListed = 12;

    public static void State(GridProblem problem, bool usesOwnUnits, StudyContext study)
    {
        var (network, storage, policy, penalties) = (problem.Network, problem.Storage, problem.Policy, problem.Penalties);
        var rated = network.Branches.Count(branch => branch.RatingMw is not null);
        var loadMw = network.Buses.Sum(bus => bus.LoadMw);
        study.Fact("Network", Parts(
            $"{network.Name}: {network.Buses.Length:N0} buses",
            $"{network.Branches.Length:N0} branches ({rated:N0} rated)",
            $"{loadMw:N1} MW of load at a profile of 1"));
        study.Fact("Thermal units", Thermal(problem, usesOwnUnits));
        study.Fact("Wind farms", Farms(problem, FarmType.Wind));
        study.Fact("Solar farms", Farms(problem, FarmType.Solar));
        StatePaths(problem.Scenarios, study);
        study.Fact("Storage", Parts(
            $"Up to {storage.SiteLimitMw:#,0.###} MW at each solar farm",
            $"{Percent(storage.RoundTripEfficiency)} round trip",
            $"{storage.OperatingCostPerMwh} per MWh in and out"));
        study.Fact("Technologies", List(storage.Technologies.Select(each =>
            Invariant($"{each.Name} ({each.DurationHours} h, {each.AnnualCostPerKw:N2} per kW a year)"))));
        study.Fact("Policy", Parts(
            $"{Percent(policy.ReserveMargin)} reserve at {Percent(policy.ReserveCostFraction)} of energy cost",
            $"{Percent(policy.RenewableShare)} renewable share"));
        study.Fact("Penalties per MWh", Parts(
            $"{penalties.UnservedLoadPerMwh:#,0.##} unserved load",
            $"{penalties.UnmetReservePerMwh:#,0.##} unmet reserve",
            $"{penalties.UnmetRenewablePerMwh:#,0.##} renewable shortfall"));
    }

    private static string Thermal(GridProblem problem, bool usesOwnUnits)
    {
        var units = problem.ThermalUnits;
        if (units.IsEmpty)
        {
            return "None";
        }

        var count = usesOwnUnits ? problem.Network.Generators.Count(unit => unit.MaxMw > 0) : units.Length;
        var own = Invariant($"; the network file's own, in {units.Length:N0} cost segments, without minimum outputs or fixed costs");
        var (lowest, highest) = (units.Min(unit => unit.CostPerMwh), units.Max(unit => unit.CostPerMwh));
        return Invariant($"{count:N0} with {units.Sum(unit => unit.CapacityMw):#,0.#} MW, at {lowest:N2} to {highest:N2} per MWh")
            + (usesOwnUnits ? own : "");
    }

    private static string Farms(GridProblem problem, FarmType type) =>
        problem.Farms.Where(farm => farm.Type == type).ToList() is [_, ..] farms
            ? Invariant($"{farms.Count:N0} with {farms.Sum(farm => farm.CapacityMw):#,0.#} MW")
            : "None";

    private static void StatePaths(GridScenarios scenarios, StudyContext study)
    {
        var (layout, given, hours) = (scenarios.Layout, scenarios.Given, scenarios.Layout.Hours());
        var odds = given.DistinctBy(path => path.Probability).Count() == 1 ? "equally likely" : "each with its probability";
        study.Fact("Paths", scenarios.Drawn is { } drawn
            ? Invariant($"{drawn.Count:N0} drawn by ARTA with seed {drawn.Seed}")
            : Invariant($"{given.Length:N0} given, {odds}"));
        study.Fact("Periods", List(layout.Periods.Select((period, index) =>
            Invariant($"{period.Name} ({period.Hours} h, {layout.HourWeight(index):0.##} times a year)"))));

        var paths = scenarios.Drawn?.Model.History is { } history ? [history.Low, history.High] : given.Select(path => path.Values).ToList();
        study.Fact("Profiles", List(layout.Series.Select((name, index) =>
        {
            var values = paths.SelectMany(path => path.Skip(index * hours).Take(hours));
            return Invariant($"{name} {values.Min():0.###} to {values.Max():0.###}");
        })));
    }

    private static string Parts(params FormattableString[] parts) => string.Join(", ", parts.Select(Invariant));

    private static string Percent(double share) => Invariant($"{100 * share:0.##}%");

    private static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(MostListed)) + (items.Count() - MostListed is > 0 and var more ? Invariant($" and {more:N0} more") : "");
}
