using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>How much smaller or larger a plan can be, and still keep most of the saving.</summary>
internal sealed class RangeExhibits(GridResult result, GridTerms terms)
{
    private const int SitesInChart = 15;

    private readonly Choice[] _choices = result.Range is var (_, _, least, most)
        ?
        [
            new("Least power", First(least.Plan, result), least.TotalCost),
            new("This plan", First(result.Plan, result), result.TotalCost),
            new("Most power", First(most.Plan, result), most.TotalCost),
        ]
        : [];

    private string FirstYear => terms.HasStages ? $" in {Label(result.Years[0].FirstYear)}" : "";

    private string OfBranches => result.Tree is [{ Probability: < 1 }, ..] ? terms.OfBranches : "";

    public Table? Summary()
    {
        var money = MoneyScale.For(_choices.Select(choice => result.CostWithoutStorage - choice.TotalCost), terms.Currency);
        return result.Range is null ? null : Table.Of(
            $"Plans that keep {Percent(1 - result.Range.Slack)} of the saving{OfBranches}",
            _choices,
            ("Plan", choice => choice.Name),
            ($"Power{FirstYear} (MW)", choice => Fixed(choice.Batteries.PowerMw(), 1)),
            ("Energy (MWh)", choice => Fixed(choice.Batteries.EnergyMwh(), 1)),
            ($"Saving ({money.Unit} {terms.Per})", choice => money.Format(result.CostWithoutStorage - choice.TotalCost)));
    }

    public Section? BySite()
    {
        if (result.Range is not var (slack, _, least, most))
        {
            return null;
        }

        var sites = _choices.SelectMany(choice => choice.Batteries).GroupBy(battery => battery.Site).OrderByDescending(site => site.PowerMw()).ToList();
        string[] shown = [.. sites.Take(SitesInChart).Select(site => site.Key)];
        var chart = new BarChart(
            $"Power{FirstYear} by site{OfBranches}",
            new Axis("Power", "MW"),
            shown,
            [.. _choices.Select(choice => new Bars(choice.Name, shown.Select(site => choice.Batteries.Where(each => each.Site == site).PowerMw())))])
        {
            Horizontal = true,
            Note = (sites.Count > shown.Length ? $"The {shown.Length} largest of {Count(sites.Count, "site")}. " : "")
                + "range_min_plan.csv and range_max_plan.csv have both plans.",
        };
        var point = $"{Percent(1 - slack)} of the saving can be kept by plans that buy from {Mw(least.PowerMw)} to {Mw(most.PowerMw)}{FirstYear}{OfBranches}. "
            + "The two at the ends were run on every scenario, so their costs are true ones. Not every plan of such a size does as well.";
        return new("How sure the size is", point, chart);
    }

    /// <summary>What is bought in the first stage.</summary>
    private static PlannedBattery[] First(ImmutableArray<PlannedBattery> plan, GridResult result) =>
        [.. plan.Where(battery => battery.Year == result.Years.FirstOrDefault()?.FirstYear)];

    private sealed record Choice(string Name, PlannedBattery[] Batteries, double TotalCost);
}
