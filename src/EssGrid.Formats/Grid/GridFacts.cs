using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Planning;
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
        StateEquipment(problem, study);
        StatePaths(problem.Scenarios, study);
        study.Fact("Storage", Parts(
            $"Up to {storage.SiteLimitMw:#,0.###} MW at {Sites(storage)}",
            $"{Percent(storage.RoundTripEfficiency)} round trip",
            $"{storage.OperatingCostPerMwh} per MWh in and out",
            $"{(storage.PeriodEnds == PeriodEnds.Cyclic ? "ending each period where it began" : "empty at the ends of each period")}")
            + (storage.HoldsReserve ? ", holding reserve" : ""));
        study.Fact("Technologies", List(storage.Technologies.Select(Describe)));
        study.Fact("Policy", Parts(
            $"{Percent(policy.ReserveMargin)} reserve at {Percent(policy.ReserveCostFraction)} of energy cost",
            $"{Percent(policy.RenewableShare)} renewable share")
            + (policy.Co2PricePerT > 0 ? Invariant($", {policy.Co2PricePerT:#,0.##} per tonne of CO2") : ""));
        study.Fact("Penalties per MWh", Parts(
            $"{penalties.UnservedLoadPerMwh:#,0.##} unserved load",
            $"{penalties.UnmetReservePerMwh:#,0.##} unmet reserve",
            $"{penalties.UnmetRenewablePerMwh:#,0.##} renewable shortfall"));
        StateZones(problem, study);
        StateDecisions(problem, study);
        StateStages(problem, study);
        if (problem.Risk is { } risk)
        {
            var (tail, weight, rest) = (Percent(1 - risk.Level), Percent(risk.Weight), Percent(1 - risk.Weight));
            study.Fact("Risk", $"The dearest {tail} of years weigh {weight}, the mean {rest}");
        }

        if (problem.Plan is { } plan)
        {
            study.Fact("Plan to price", Parts(
                $"{plan.Sum(battery => battery.PowerMw):#,0.###} MW",
                $"{plan.Sum(battery => battery.EnergyMwh):#,0.###} MWh",
                $"{plan.Length:N0} {(plan.Length == 1 ? "battery" : "batteries")}"));
        }
    }

    /// <summary>What only some grids have.</summary>
    private static void StateEquipment(GridProblem problem, StudyContext study)
    {
        var units = Unit.AllOf(problem);
        (string Subject, Func<Unit, bool> Counts)[] groups =
        [
            ("Hydro plants", unit => unit.Type == UnitType.Hydro),
            ("Existing storage", unit => unit.Type == UnitType.Storage),
            ("Committed units", unit => unit.Options.IsCommitted),
            ("Units with a ramp limit", unit => unit.Options.RampMwPerH is not null),
            ("Units that must run", unit => unit.Options.MustRun > 0),
            ("Units with forced outages", unit => unit.Options.ForcedOutageRate > 0),
            ("Units with a cost profile", unit => unit.Options.CostSeries is not null),
        ];
        foreach (var (subject, counts) in groups.Where(group => units.Any(group.Counts)))
        {
            var some = units.Where(counts).ToList();
            var holding = some.Sum(unit => unit.Options.EnergyMwh) is > 0 and var mwh ? Invariant($", holding {mwh:#,0.#} MWh") : "";
            study.Fact(subject, Invariant($"{some.Count:N0} with {some.Sum(unit => unit.CapacityMw):#,0.#} MW{holding}"));
        }

        if (problem.DispatchableLoads is { } loads)
        {
            study.Fact("Loads among the generators", Invariant($"{loads.Sum(load => load.Mw):#,0.#} MW, constant"));
        }

        if (problem.Network.DcLines is { } lines)
        {
            int Number(int bus) => problem.Network.Buses[bus].Number;
            study.Fact("DC lines", List(lines.Select(line =>
                Invariant($"bus {Number(line.From)} to {Number(line.To)} ({line.MinMw:#,0.#} to {line.MaxMw:#,0.#} MW)"))));
        }
    }

    private static void StateDecisions(GridProblem problem, StudyContext study)
    {
        if (problem.Storage.SiteRules is var (most, leastMw, cost))
        {
            study.Fact("Sites", Invariant($"{(most is null ? "Any number" : $"At most {most}")}, each with at least {leastMw:#,0.###} MW, at {cost:#,0.##} a year"));
        }

        if (problem.Security is { } security)
        {
            study.Fact("Security", Invariant($"Against the outage of any one of {security.Outages.Length:N0} branches, unless it splits the network"));
        }

        if (Unit.AllOf(problem).Where(unit => unit.Options.MaxAddedMw > 0).ToList() is [_, ..] units)
        {
            study.Fact("Generation on offer", List(units.Select(unit =>
                Invariant($"{unit.Name} (up to {unit.Options.MaxAddedMw:#,0.###} MW, {unit.Options.AnnualCostPerKw:N2} per kW a year)"))));
        }

        if (problem.Upgrades is { } upgrades)
        {
            study.Fact("Upgrades on offer", List(upgrades.Select(upgrade =>
            {
                var (branch, buses) = (problem.Network.Branches[upgrade.Branch], problem.Network.Buses);
                return Invariant($"branch {problem.NumberOfBranch(upgrade.Branch)} from bus {buses[branch.From].Number} to {buses[branch.To].Number} ")
                    + Invariant($"(up to {upgrade.MaxAddedMw:#,0.###} MW, {upgrade.AnnualCostPerMw:#,0.##} per MW a year)");
            })));
        }
    }

    private static string Sites(StorageOptions storage) => storage.Buses?.Length switch
    {
        null => "each solar farm",
        1 => "one bus, charging from the grid",
        var count => Invariant($"each of {count} buses, charging from the grid"),
    };

    private static string Describe(Technology technology)
    {
        var longest = technology.LongestDurationHours is { } hours ? Invariant($" to {hours}") : "";
        var perKwh = technology.AnnualCostPerKwh > 0 ? Invariant($" and {technology.AnnualCostPerKwh:N2} per kWh") : "";
        var life = technology.LifeYears is { } years ? Invariant($", lasting {years} years") : "";
        var cost = Invariant($"{technology.AnnualCostPerKw:N2} per kW{perKwh} a year");
        var efficiency = technology.RoundTripEfficiency is { } share ? $", {Percent(share)} round trip" : "";
        var leak = technology.SelfDischargePerDay > 0 ? $", losing {Percent(technology.SelfDischargePerDay)} a day" : "";
        return Invariant($"{technology.Name} ({technology.DurationHours}{longest} h, {cost}{life}{efficiency}{leak})");
    }

    private static void StateZones(GridProblem problem, StudyContext study)
    {
        var zones = problem.Network.Buses.Zip(problem.LoadSeries).Where(bus => bus.First.LoadMw != 0)
            .GroupBy(bus => problem.Scenarios.Layout.Series[bus.Second], bus => bus.First.LoadMw).ToList();
        if (zones.Exists(zone => zone.Key != Profiles.Load))
        {
            study.Fact("Load by profile", List(zones.Select(zone => Invariant($"{zone.Key} {zone.Sum():#,0.#} MW"))));
        }
    }

    private static void StateStages(GridProblem problem, StudyContext study)
    {
        if (problem.Horizon is not { } horizon)
        {
            return;
        }

        var first = horizon.Stages[0].Year;
        study.Fact("Horizon", Invariant($"{first} to {horizon.LastYear}, discounted to {first} at {Percent(horizon.Discount)} a year"));
        foreach (var (stage, _, name, probability) in new Timeline(problem).Nodes)
        {
            study.Fact(Invariant($"From {stage.Year}") + (name is null ? "" : $", {name} ({Percent(probability)})"), Parts(
                $"Load × {stage.LoadScale:0.####}",
                $"{stage.AddedWindMw:#,0.#} MW of wind and {stage.AddedSolarMw:#,0.#} MW of solar added so far",
                $"{List(stage.Technologies.Select(Describe))}"));
        }
    }

    private static string Counts(DrawnPaths drawn) => drawn switch
    {
        { Tolerance: { } tolerance } => Invariant($"As many as bound the gap by {Percent(tolerance)}, at most {drawn.Count:N0},"),
        { EarlierCounts: { } earlier } => Invariant($"{string.Join(", ", earlier)} and then {drawn.Count}"),
        _ => Invariant($"{drawn.Count:N0}"),
    };

    private static string Thermal(GridProblem problem, bool usesOwnUnits)
    {
        var units = problem.ThermalUnits;
        if (units.IsEmpty)
        {
            return "None";
        }

        var count = usesOwnUnits ? problem.Network.Generators.Count(unit => unit.MaxMw > 0) - problem.Farms.Length : units.Length;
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
        var draws = scenarios.Outages is { Draws: > 0 and var count } ? Invariant($", each with {count:N0} {(count == 1 ? "draw" : "draws")} of outages") : "";
        var reduced = scenarios.ReduceTo < scenarios.Paths * scenarios.ScenariosPerPath ? Invariant($", reduced to {scenarios.ReduceTo:N0}") : "";
        study.Fact("Paths", scenarios.Drawn is { } drawn
            ? Invariant($"{Counts(drawn)} drawn by ARTA with seed {drawn.Seed}{draws}{reduced}")
            : Invariant($"{given.Length:N0} given, {odds}{draws}{reduced}"));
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
