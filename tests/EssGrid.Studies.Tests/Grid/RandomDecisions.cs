using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Tests.Grid;

[Flags]
public enum Decisions
{
    None = 0,
    Security = 1,
    Alternatives = 2,
    FewSites = 4,
    Tree = 8,
    Range = 16,
}

/// <summary>Gives the <see cref="RandomSystems"/> outages to be secure against, alternatives, rules for their sites, a tree or a range.</summary>
internal static class RandomDecisions
{
    public static GridProblem Problem(int seed, Decisions decisions, int paths = 2)
    {
        var problem = RandomSystems.Problem(seed, paths, [new("day", 7)]);
        (Decisions Decision, Func<GridProblem, SeededRandom, GridProblem> Add)[] all =
            [(Decisions.Security, Secured), (Decisions.Alternatives, WithAlternatives), (Decisions.FewSites, WithSiteRules), (Decisions.Tree, InTree)];
        foreach (var (decision, add) in all.Where(each => decisions.HasFlag(each.Decision)))
        {
            problem = add(problem, new(seed, 100 + (int)decision));
        }

        return decisions.HasFlag(Decisions.Range) ? problem with { Analyses = [GridAnalysis.Range], Range = new(seed % 2 == 0 ? 0.05 : 0.3) } : problem;
    }

    private static GridProblem Secured(GridProblem problem, SeededRandom random)
    {
        var branches = problem.Network.Branches;
        var outages = Enumerable.Range(0, branches.Length).Where(_ => random.Next(5) > 0);
        var ratingsMw = branches.Select(branch => random.NextDouble(0.9, 1.4) * (branch.RatingMw ?? (random.Next(2) * 80)));
        return problem with { Security = new([.. outages], [.. ratingsMw]) };
    }

    private static GridProblem WithAlternatives(GridProblem problem, SeededRandom random)
    {
        UnitOptions Offered(UnitOptions? options) => options is { IsCommitted: true } or { EnergyMwh: > 0 } || random.Next(3) == 0
            ? options ?? new()
            : (options ?? new()) with { MaxAddedMw = random.NextDouble(5, 40), AnnualCostPerKw = random.NextDouble(20, 400) };
        var peaker = new ThermalUnit("peaker", random.Next(problem.Network.Buses.Length), 0, 70) { Options = new() { MaxAddedMw = 15, AnnualCostPerKw = 150 } };
        var rated = problem.Network.Branches.Index().Where(branch => branch.Item.RatingMw is not null && random.Next(2) == 0);
        return problem with
        {
            ThermalUnits = [.. problem.ThermalUnits.Select((unit, i) => unit with { Name = $"unit {i}", Options = Offered(unit.Options) }), peaker],
            Farms = [.. problem.Farms.Select((farm, i) => farm with { CapacityMw = i == 3 ? 0 : farm.CapacityMw, Options = Offered(farm.Options) })],
            OtherUnits = [.. problem.OtherUnits!.Value.Select(unit => unit with { Options = Offered(unit.Options) })],
            Upgrades = [.. rated.Select(branch => new Upgrade(branch.Index, random.NextDouble(5, 60), random.NextDouble(5e3, 2e5)))],
        };
    }

    private static GridProblem WithSiteRules(GridProblem problem, SeededRandom random)
    {
        var limitMw = 2 * problem.Storage.SiteLimitMw;
        var rules = new SiteRules(
            random.Next(4) is > 0 and var most ? Math.Min(2, most) : null,
            random.Next(2) * random.NextDouble(0.2, 1) * limitMw,
            random.Next(2) * random.NextDouble(1e5, 2e6));
        return problem with { Storage = problem.Storage with { SiteLimitMw = limitMw, SiteRules = rules } };
    }

    /// <summary>Two leaves or four. In some the first year forks too, or the short batteries retire within a node.</summary>
    private static GridProblem InTree(GridProblem problem, SeededRandom random)
    {
        int? lifeYears = random.Next(2) == 0 ? null : 4;
        PlanningStage Node(int year, int? parent, string? name, double probability)
        {
            var (addedMw, cost) = (random.NextDouble(0, 40), random.NextDouble(0.6, 1.2));
            var technologies = problem.Storage.Technologies.Select((each, i) =>
                each with { AnnualCostPerKw = cost * each.AnnualCostPerKw, LifeYears = i == 0 ? lifeYears : null });
            return new(year, random.NextDouble(0.7, 1.2), addedMw / 2, addedMw, [.. technologies]) { Fork = new(parent, name, probability) };
        }

        PlanningStage[] first = random.Next(4) == 0 ? [Node(2030, null, "a", 0.5), Node(2030, null, "b", 0.5)] : [Node(2030, null, null, 1)];
        var second = first.SelectMany((_, parent) => new[] { Node(2033, parent, "low", 0.3), Node(2033, parent, "high", 0.7) });
        return problem with { Horizon = new([.. first, .. second], 2035, 0.06) };
    }
}
