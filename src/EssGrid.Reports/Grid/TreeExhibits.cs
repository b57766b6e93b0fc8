using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What each node of a scenario tree buys, and what it is worth to decide that only there.</summary>
internal sealed class TreeExhibits(GridResult result, GridTerms terms)
{
    private const int RowsInAnswer = 16;

    private readonly ImmutableArray<TreeNode> _nodes = result.Tree;

    /// <summary>Null without a tree.</summary>
    public Table? Schedule() => _nodes.IsEmpty || result.Plan.IsEmpty ? null : Table.Of(
        "Build schedule",
        _nodes.Take(RowsInAnswer),
        ("Node", node => GridTerms.When(node.Year, node.Name)),
        ("Probability", node => Percent(node.Probability)),
        ("Added (MW)", node => Fixed(node.PowerMw, 1)),
        ("Added (MWh)", node => Fixed(node.EnergyMwh, 1))) with
    {
        Note = _nodes.Length > RowsInAnswer ? $"The first {RowsInAnswer} of {Count(_nodes.Length, "node")}; nodes.csv lists them all." : null,
    };

    public Section? Adapting()
    {
        if (_nodes.IsEmpty)
        {
            return null;
        }

        const string Title = "If the future turns out otherwise";
        const string Point = "What is bought at a node depends on the way there alone.";
        var tree = new TreeDiagram("What each node buys", BoxesAfter(null)) { Note = "A probability is that of the whole way to its node. Bars compare the MW." };
        if (result.FixedSchedule is not { TotalCost: not double.NaN } schedule)
        {
            return new(Title, Point, tree);
        }

        var worth = schedule.TotalCost - result.TotalCost;
        var verdict = worth > result.Gap * Math.Abs(result.TotalCost)
            ? $"Adapting like that is worth {terms.Amount(worth)}, against the best schedule that is fixed in advance."
            : "A schedule that is fixed in advance does as well, as far as the gap can tell.";
        var years = Table.Of(
            "Storage bought, against the best fixed schedule",
            _nodes.GroupBy(node => node.Year),
            ("Year", year => Label(year.Key)),
            ("Least (MW)", year => Fixed(year.Min(node => node.PowerMw), 1)),
            ("Most (MW)", year => Fixed(year.Max(node => node.PowerMw), 1)),
            ("Fixed schedule (MW)", year => Fixed(schedule.Plan.Where(battery => battery.Year == year.Key).PowerMw(), 1)));
        return new(Title, $"{Point} {verdict}", tree, years with { Note = "fixed_plan.csv has its batteries." });
    }

    private static IEnumerable<string> Bought(TreeNode node)
    {
        yield return node.PowerMw > 0 ? $"{Mw(node.PowerMw)}, {Mwh(node.EnergyMwh)}" : "No storage";
        if (node.AddedMw > 0)
        {
            yield return $"{Mw(node.AddedMw)} of alternatives";
        }
    }

    private ImmutableArray<TreeBox> BoxesAfter(int? parent) =>
        [.. _nodes.Index().Where(node => node.Item.Parent == parent).Select(node => BoxOf(node.Item, node.Index))];

    private TreeBox BoxOf(TreeNode node, int index)
    {
        var branch = node.Name is { } way && way != (node.Parent is { } parent ? _nodes[parent].Name : null) ? way.Split('/')[^1] : null;
        var heading = GridTerms.When(node.Year, branch) + (node.Probability < 1 ? $" ({Percent(node.Probability)})" : "");
        return new(heading, [.. Bought(node)], node.PowerMw > 0 ? node.PowerMw / _nodes.Max(each => each.PowerMw) : 0, BoxesAfter(index));
    }
}
