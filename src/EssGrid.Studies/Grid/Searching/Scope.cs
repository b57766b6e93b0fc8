using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>The plans among which a search looks: all that the study allows, or some of them.</summary>
internal sealed record Scope
{
    public static Scope All { get; } = new();

    /// <summary>A plan whose batteries and sites are kept, so that only the alternatives are chosen.</summary>
    public double[]? Batteries { get; init; }

    /// <summary>Whether all nodes of a year must buy the same.</summary>
    public bool IsFixedSchedule { get; init; }

    /// <summary>Whether a plan may use a site in part, which makes the search a convex one, and its least cost a bound.</summary>
    public bool SitesInShares { get; init; }

    /// <summary>The choices of sites that have been made, by their items. The master takes the others in shares.</summary>
    public ImmutableStack<(int Item, bool IsUsed)> Chosen { get; init; } = [];

    public bool ChoosesSites(GridModel model) => model.Schedule.ChoosesSites && Batteries is null && !SitesInShares;

    /// <summary>With the sites that a plan uses more than half.</summary>
    public Scope WithSitesOf(GridModel model, double[] plan) =>
        this with { Chosen = [.. model.Schedule.SharesOfSites(plan).Select(choice => (choice.Item, choice.Share > 0.5))] };

    /// <summary>The total cost of a plan; infinite where it lies outside. A plan that makes other choices of sites counts all the same.</summary>
    public double CostOf(GridModel model, Valued valued) =>
        Holds(model, valued.Plan) ? model.Schedule.CostOf(valued.Plan, ..) + valued.OperatingCost : double.PositiveInfinity;

    private static bool AreEqual((double One, double Other) mw) => Math.Abs(mw.One - mw.Other) <= BuildSchedule.NegligibleMw;

    private bool Holds(GridModel model, double[] plan)
    {
        var schedule = model.Schedule;
        if (IsFixedSchedule && !model.Rules.Twins.All(twins => twins.All(item => AreEqual((plan[item], plan[twins[0]])))))
        {
            return false;
        }

        return Batteries is not null
            ? plan[..schedule.Batteries].Zip(Batteries).All(AreEqual)
            : !ChoosesSites(model) || (schedule.SharesOfSites(plan).All(choice => choice.Share is 0 or 1) && model.Rules.OfBatteries.All(rule => rule.Allows(plan)));
    }
}
