using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What one more MW of storage would be worth at each candidate site, built or not.</summary>
internal sealed class SitingExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 10;

    public Section? MarginalValues()
    {
        var sites = result.MarginalValues.GroupBy(value => (value.Site, value.Bus))
            .Select(site => (Best: site.MaxBy(Surplus)!, BuiltMw: site.Sum(value => value.BuiltMw)))
            .OrderByDescending(site => Surplus(site.Best))
            .Select((site, index) => (site.Best, site.BuiltMw, Rank: index + 1.0))
            .ToList();
        if (sites.Count == 0)
        {
            return null;
        }

        Trace[] PointsOf(string name, bool built, Colour colour) => sites.FindAll(site => site.BuiltMw > 0 == built) is [_, ..] some
            ? [new Points(name, some.Select(site => site.Rank), some.Select(site => Surplus(site.Best))) { Colour = colour }]
            : [];
        var chart = new XyChart(
            "Saving less cost of one more MW, by site",
            Axis.Count("Site, best first"),
            terms.MoneyAxis("Net value of a MW") with { FromZero = true },
            [.. PointsOf("Not built", built: false, Colour.Grey), .. PointsOf("Built", built: true, Colour.Blue)]);

        var shown = sites.Take(RowsShown).ToList();
        var money = MoneyScale.For(shown.Select(site => Math.Max(site.Best.ValuePerMw, site.Best.CostPerMw)), terms.Currency);
        var table = Table.Of(
            $"Where one more MW is worth most ({money.Unit} {terms.Per})",
            shown,
            ("Site", site => site.Best.Site),
            ("Bus", site => Label(site.Best.Bus)),
            ("Technology", site => site.Best.Technology + (site.Best.Year is { } year ? $" in {Label(year)}" : "")),
            ("Site has (MW)", site => Fixed(site.BuiltMw, 1)),
            ("Saves", site => money.Format(site.Best.ValuePerMw)),
            ("Costs", site => money.Format(site.Best.CostPerMw)));

        var full = result.FullSites == 0 ? "" : $" {Count(result.FullSites, "site is at its limit", "sites are at their limit")}.";
        var best = sites[0].Best;
        return new(
            "What more storage would be worth",
            $"With this plan in place, one more MW is worth most at {best.Site}: it would save at most {terms.Amount(best.ValuePerMw)}, "
            + $"and cost {Money(best.CostPerMw, terms.Currency)}.{full}",
            chart,
            table with { Note = "Values hold at the margin, and fall as more is built. marginal_values.csv has every site and technology." });
    }

    private static double Surplus(MarginalValue value) => value.ValuePerMw - value.CostPerMw;
}
