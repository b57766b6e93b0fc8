using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>Which sites are chosen, and what one more MW of storage would be worth at each candidate, built or not.</summary>
internal sealed class SitingExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 10;

    /// <summary>Null where any site may have any power.</summary>
    public Section? FewSites()
    {
        if (result.SiteRules is not var (most, leastMw, costPerYear) || result.PlanWasGiven)
        {
            return null;
        }

        var sites = result.Plan.GroupBy(battery => (battery.Site, battery.Bus)).OrderByDescending(site => site.PowerMw()).ToList();
        double Margin(IEnumerable<PlannedBattery> site) => site.Expected(battery => battery.EnergyRevenue + battery.ReserveRevenue - battery.AnnualCost);
        var money = MoneyScale.For(sites.Select(Margin), terms.Currency);
        var table = Table.Of(
            $"The chosen sites{terms.OfBranches}",
            sites.Take(3 * RowsShown),
            ("Site", site => site.Key.Site),
            ("Bus", site => Label(site.Key.Bus)),
            ("Power (MW)", site => Fixed(site.PowerMw(), 1)),
            ("Energy (MWh)", site => Fixed(site.EnergyMwh(), 1)),
            ($"Revenue less batteries ({money.Unit} a year)", site => money.Format(Margin(site))));
        var rules = Table.OfFacts(
            "What a site must meet" + (terms.HasStages ? ", in every year" : ""),
            ("Most sites", most is { } count ? Fixed(count, 0) : null),
            ("Least power", leastMw > 0 ? Mw(leastMw) : null),
            ("Cost of a site", costPerYear > 0 ? $"{Money(costPerYear, terms.Currency)} a year" : null));
        var offered = result.MarginalValues.DistinctBy(value => (value.Site, value.Bus)).Count();
        var bound = result.Gap < 1 ? $" No other choice of sites is cheaper by more than {terms.Amount(result.TotalCost - result.LowerBound)}." : "";
        var when = terms.HasTree ? ", in some year of some branch" : terms.HasStages ? ", in some year" : "";
        return new("Which sites", $"The plan uses {Fixed(sites.Count, 0)} of the {Count(offered, "site")} on offer{when}.{bound}", table, rules);
    }

    public Section? MarginalValues()
    {
        var sites = result.MarginalValues.GroupBy(value => (value.Site, value.Bus))
            .Select(site => (Best: site.MaxBy(Surplus)!, BuiltMw: result.Plan.Where(battery => (battery.Site, battery.Bus) == site.Key).PowerMw()))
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
            ("Technology", site => site.Best.Technology + (site.Best.Year is { } year ? $" in {GridTerms.When(year, site.Best.Node)}" : "")),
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
