using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>The generation and the line upgrades that are built beside storage, and that would be built in its place.</summary>
internal sealed class AlternativeExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 12;

    private readonly ImmutableArray<Addition> _built = result.Additions ?? [];

    /// <summary>As in "300 MW of generation and 80 MW of line upgrades"; null for none.</summary>
    public static string? Describe(IEnumerable<Addition> additions) => additions.Any()
        ? string.Join(" and ", additions.GroupBy(addition => addition.Branch is null ? "generation" : "line upgrades", (what, some) => (what, Mw: MwOf(some)))
            .OrderBy(kind => kind.what, StringComparer.Ordinal)
            .Select(kind => $"{Mw(kind.Mw)} of {kind.what}"))
        : null;

    public Table Summary()
    {
        var money = MoneyScale.For(_built.Select(addition => addition.AnnualCost), terms.Currency);
        var table = Table.Of(
            "Also to build",
            _built.Take(RowsShown),
            ("What", addition => Name(addition) + (addition.Year is { } year ? $", {GridTerms.When(year, addition.Node)}" : "")),
            ("Added (MW)", addition => Fixed(addition.AddedMw, 1)),
            ($"Cost ({money.Unit} a year)", addition => money.Format(addition.AnnualCost)));
        return table with { Note = _built.Length > RowsShown ? $"The {RowsShown} largest of {_built.Length}; additions.csv lists them all." : null };
    }

    public Section? AgainstStorage()
    {
        if (result.Additions is null)
        {
            return null;
        }

        var (with, without) = (_built.ToLookup(Name), result.AdditionsWithoutStorage.ToLookup(Name));
        string[] names = [.. without.Concat(with).OrderByDescending(MwOf).Select(each => each.Key).Distinct().Take(RowsShown)];
        var chart = new BarChart(
            $"What else is built{terms.OfBranches}",
            new Axis("Added", "MW"),
            names,
            new Bars("Without storage", names.Select(name => MwOf(without[name]))) { Colour = Colour.Orange },
            new Bars("With this plan", names.Select(name => MwOf(with[name]))) { Colour = Colour.Blue })
        {
            Horizontal = true,
        };
        var alone = terms.HasBaseline
            ? $"Without storage the best plan builds {Describe(result.AdditionsWithoutStorage) ?? "none of the alternatives"}."
            : "The alternatives alone cannot make the network balance.";
        var beside = result.Plan.IsEmpty
            ? ""
            : $" Beside the batteries it builds {Describe(_built) ?? "none"}." + (terms.HasBaseline ? " The saving is what storage adds to the best of them." : "");
        return new("Why not a line or a generator", alone + beside, chart);
    }

    private static double MwOf(IEnumerable<Addition> additions) => additions.Sum(addition => addition.Probability * addition.AddedMw);

    private static string Name(Addition addition) => addition.Branch is { } branch
        ? $"Branch {Label(branch.Number)}, bus {Label(branch.FromBus)} to {Label(branch.ToBus)}"
        : $"{addition.Name}, bus {Label(addition.Bus ?? 0)}";
}
