using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>When storage is bought, and what each run of years costs.</summary>
internal sealed class StageExhibits(GridResult result, GridTerms terms)
{
    /// <summary>Null without stages. A stage that buys nothing has a row too.</summary>
    public Table? Schedule()
    {
        if (!terms.HasStages || result.Plan.IsEmpty)
        {
            return null;
        }

        var stages = result.Years.DistinctBy(years => years.Stage)
            .Select(years => (Years: years, Bought: result.Plan.Where(battery => battery.Year == years.FirstYear).ToList()));
        return Table.Of(
            "Build schedule",
            stages,
            ("Year", stage => Label(stage.Years.FirstYear)),
            ("Added (MW)", stage => Fixed(stage.Bought.Sum(battery => battery.PowerMw), 1)),
            ("Added (MWh)", stage => Fixed(stage.Bought.Sum(battery => battery.EnergyMwh), 1)),
            ("In service (MW)", stage => Fixed(stage.Years.PowerMw, 1)),
            ("In service (MWh)", stage => Fixed(stage.Years.EnergyMwh, 1)));
    }

    public Section? ByYear()
    {
        if (!terms.HasStages)
        {
            return null;
        }

        var money = MoneyScale.For(result.Years.Select(years => double.MaxNumber(years.OperatingCostWithoutStorage, years.OperatingCost)), terms.Currency);
        var costs = Table.Of(
            $"Cost of each year, not discounted ({money.Unit})",
            result.Years,
            ("Years", Name),
            (result.Additions is null && result.SiteRules is null ? "Batteries" : "Investment", years => money.Format(years.Investment)),
            ("Operation", years => money.Format(years.OperatingCost)),
            ("Without storage", years => money.Format(years.CostWithoutStorage)),
            ("Saving", years => money.Format(years.CostWithoutStorage - years.Cost)),
            ("Present value factor", years => Fixed(years.Weight, 3)));
        var adequacy = Table.Of(
            "Unserved load in each year",
            result.Years,
            ("Years", Name),
            ("Without storage (MWh)", years => Fixed(years.AdequacyWithoutStorage.UnservedMwh, 0)),
            ("With this plan (MWh)", years => Fixed(years.Adequacy.UnservedMwh, 0)),
            ("Without storage (h)", years => Fixed(years.AdequacyWithoutStorage.LossOfLoadHours, 1)),
            ("With this plan (h)", years => Fixed(years.Adequacy.LossOfLoadHours, 1)));
        var point = "A battery serves from the start of its stage until its life ends, and is paid for in each of those years within the horizon."
            + (terms.HasTree ? "" : " The schedule is fixed in advance: it does not adapt to how the early years turn out.");
        var note = "The rows' costs, each times its factor, add up to the present value." + (terms.HasTree ? " A factor includes its node's probability." : "");
        return new("When to build", point, InService(), costs with { Note = note }, adequacy);
    }

    private static string Name(YearsOutcome years) => GridTerms.Span(years.FirstYear, years.LastYear) + (years.Node is { } node ? $", {node}" : "");

    private XyChart InService()
    {
        int[] years = [.. Enumerable.Range(result.Years[0].FirstYear, result.Years[^1].LastYear - result.Years[0].FirstYear + 1)];
        Columns Vintage(IGrouping<int, PlannedBattery> bought) => new(
            $"Bought in {Label(bought.Key)}",
            years.Select(year => (double)year),
            years.Select(year => bought.Where(battery => Serves(battery, year)).PowerMw()));
        var vintages = result.Plan.GroupBy(battery => battery.Year ?? 0).OrderBy(bought => bought.Key).Select(Vintage);
        return new($"Storage in service{terms.OfBranches}", Axis.Count("Year"), new Axis("Power", "MW"), [.. vintages]);
    }

    private static bool Serves(PlannedBattery battery, int year) => battery.Year <= year && year <= battery.LastYear;
}
