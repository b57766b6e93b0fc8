using System.Text.Json.Nodes;
using EssGrid.Formats.Results;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>The keys and tables of a grid study's security, alternatives, tree and range.</summary>
internal static class GridDecisionWriter
{
    public static IEnumerable<ResultTable> Tables(GridResult result) =>
    [
        .. result.Security is { } security ? new[] { Outages(security) } : [],
        .. result.Additions is { } additions ? new[] { Additions(additions) } : [],
        .. result.Tree.IsEmpty ? [] : new[] { Nodes(result.Tree) },
        .. result.FixedSchedule is { } schedule ? new[] { Batteries("fixed_plan", schedule.Plan) } : [],
        .. result.Range is { } range ? new[] { Batteries("range_min_plan", range.Least.Plan), Batteries("range_max_plan", range.Most.Plan) } : [],
    ];

    public static JsonObject? Security(SecurityOutcome? security) => security is null ? null : new()
    {
        ["outages"] = security.Outages,
        ["left_out"] = ResultTable.Of(
            "left_out", security.LeftOut, ("branch", branch => branch.Number), ("from_bus", branch => branch.FromBus), ("to_bus", branch => branch.ToBus))
            .ToJson(),
        ["binding"] = Outages(security).ToJson(),
    };

    public static JsonObject? Tree(GridResult result) => result.Tree.IsEmpty ? null : new()
    {
        ["nodes"] = Nodes(result.Tree).ToJson(),
        ["value_of_adapting"] = result.FixedSchedule?.TotalCost - result.TotalCost,
        ["fixed_schedule_cost"] = result.FixedSchedule?.TotalCost,
        ["fixed_plan"] = result.FixedSchedule is null ? null : Batteries("plan", result.FixedSchedule.Plan).ToJson(),
        ["fixed_additions"] = result.FixedSchedule is null ? null : Additions(result.FixedSchedule.Additions).ToJson(),
    };

    public static JsonObject? Range(PlanRange? range)
    {
        if (range is null)
        {
            return null;
        }

        var keys = new JsonObject { ["slack"] = range.Slack, ["cost_limit"] = range.CostLimit };
        foreach (var (name, end) in new[] { ("min", range.Least), ("max", range.Most) })
        {
            keys[$"{name}_power_mw"] = end.PowerMw;
            keys[$"{name}_total_cost"] = end.TotalCost;
            keys[$"{name}_plan"] = Batteries("plan", end.Plan).ToJson();
            keys[$"{name}_additions"] = Additions(end.Additions).ToJson();
        }

        return keys;
    }

    public static ResultTable Additions(ImmutableArray<Addition> additions) => ResultTable.Of(
        "additions",
        additions,
        ("kind", addition => addition.Branch is null ? "generation" : "upgrade"),
        ("name", addition => addition.Name),
        ("bus", addition => addition.Bus),
        ("branch", addition => addition.Branch?.Number),
        ("from_bus", addition => addition.Branch?.FromBus),
        ("to_bus", addition => addition.Branch?.ToBus),
        ("added_mw", addition => addition.AddedMw),
        ("annual_cost", addition => addition.AnnualCost),
        ("year", addition => addition.Year),
        ("node", addition => addition.Node));

    /// <summary>It can be given as a study's plan.</summary>
    public static ResultTable Batteries(string name, ImmutableArray<PlannedBattery> plan) =>
        ResultTable.Of(name, plan, [.. GridResultWriter.BoughtColumns, ("node", battery => battery.Node)]);

    private static ResultTable Outages(SecurityOutcome security) => ResultTable.Of(
        "outages",
        security.Binding,
        ("branch", outage => outage.Lost.Number),
        ("from_bus", outage => outage.Lost.FromBus),
        ("to_bus", outage => outage.Lost.ToBus),
        ("hours_per_year", outage => outage.HoursPerYear),
        ("cost_per_year", outage => outage.CostPerYear),
        ("overloads_branch", outage => outage.Overloads?.Number));

    private static ResultTable Nodes(ImmutableArray<TreeNode> tree) => ResultTable.Of(
        "nodes",
        tree,
        ("year", node => node.Year),
        ("node", node => node.Name),
        ("probability", node => node.Probability),
        ("power_mw", node => node.PowerMw),
        ("energy_mwh", node => node.EnergyMwh),
        ("added_mw", node => node.AddedMw));
}
