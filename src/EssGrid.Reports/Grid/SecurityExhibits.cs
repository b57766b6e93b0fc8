using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>Which outages the dispatch is secure against, and which of them cost most.</summary>
internal sealed class SecurityExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 10;
    private const int MostNamed = 200;

    public Section? Outages()
    {
        if (result.Security is not var (outages, leftOut, binding))
        {
            return null;
        }

        var shown = binding.Take(RowsShown).ToArray();
        var chart = new BarChart(
            "The outages that cost most",
            Axis.Money("Cost", terms.Currency, "a year"),
            [.. shown.Select(outage => Name(outage.Lost))],
            new Bars("Cost", shown.Select(outage => outage.CostPerYear)))
        {
            Horizontal = true,
        };
        var money = MoneyScale.For(shown.Select(outage => outage.CostPerYear), terms.Currency);
        var table = Table.Of(
            "What they would overload",
            shown,
            ("Branch lost", outage => Name(outage.Lost)),
            ("Would overload", outage => outage.Overloads is { } branch ? Name(branch) : None),
            ("Binds (h a year)", outage => Fixed(outage.HoursPerYear, 0)),
            ($"Cost ({money.Unit} a year)", outage => money.Format(outage.CostPerYear)));
        var note = "An outage's cost is the MW that other branches keep free for it, at the price of their limits. outages.csv has all that bind.";

        var point = $"In every hour the flows stay within their emergency ratings after any one of {Count(outages, "outage")}, with no change of dispatch. "
            + (binding is [var dearest, ..]
                ? $"{terms.YearNote}{Count(binding.Length, "outage holds", "outages hold")} the dispatch back. The dearest is that of branch "
                    + $"{Name(dearest.Lost)}, at {Money(dearest.CostPerYear, terms.Currency)} a year."
                : "None of them holds the dispatch back.");
        point = outages == 0 ? "No outage is checked, since each of those listed would split the network." : point;
        var more = leftOut.Length > MostNamed ? ", and more: see result.json" : "";
        var splitting = Table.OfFacts(
            "Left out, since each would split the network",
            (Count(leftOut.Length, "branch", "branches"), leftOut.IsEmpty ? null : $"Number {string.Join(", ", leftOut.Take(MostNamed).Select(Name))}{more}"));
        return new("Security against outages", point, chart, table with { Note = note }, splitting);
    }

    private static string Name(NamedBranch branch) => $"{Label(branch.Number)} (bus {Label(branch.FromBus)} to {Label(branch.ToBus)})";
}
