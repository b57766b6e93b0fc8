using EssGrid.Reports.Content;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>The report of a grid study: what to build, why it pays, how it runs, and how sure the answer is.</summary>
internal sealed class GridReport : ReportAuthor<GridResult>
{
    protected override ReportContent Describe(StudyHeader header, GridResult result)
    {
        var terms = new GridTerms(result, header.Currency);
        var (plan, stages, siting) = (new PlanExhibits(result, terms), new StageExhibits(result, terms), new SitingExhibits(result, terms));
        var (costs, trust) = (new CostExhibits(result, terms), new TrustExhibits(result, terms));
        var (network, hours) = (new AdequacyExhibits(result, terms), new HourlyExhibits(result, terms));
        var (prices, year) = (new PriceExhibits(result, terms), new YearExhibits(result, terms));
        var reliability = new ReliabilityExhibits(result, terms);
        Table?[] answer =
        [
            stages.Schedule(),
            plan.ByTechnology(),
            plan.LargestSites(),
            costs.Summary(),
            result.PlanWasGiven ? network.Summary() : null,
            reliability.Summary(),
            trust.RiskSummary(),
            trust.ConfidenceSummary(),
            trust.CountsSummary(),
        ];
        Section?[] sections =
        [
            stages.ByYear(),
            plan.BySite(),
            trust.Confidence(),
            trust.Counts(),
            trust.Reduction(),
            costs.Split(),
            costs.ByScenario(),
            costs.Uncertainty(),
            year.Levels(),
            year.HardestWeek(),
            network.Shortages(),
            reliability.CapacityCredit(),
            year.WhenShortagesFall(),
            prices.Earnings(),
            prices.Prices(),
            year.PriceDurations(),
            siting.MarginalValues(),
            hours.ChargeAndDischarge(),
            hours.NetLoad(),
            network.Congestion(),
            hours.SamplePaths(),
            costs.Convergence(),
        ];
        return new(PenaltyLead(result) + Headline(result, terms), [.. answer.OfType<Table>()], [.. sections.OfType<Section>()]);
    }

    /// <summary>Where penalties are most of the cost, they decide the plan, and a fault in the inputs is the usual cause.</summary>
    private static string PenaltyLead(GridResult result) => result.Costs.MainPenalty is var (name, share)
        ? $"Penalties are {Percent(share)} of the cost, most of all for {name}. "
        : "";

    private static string Headline(GridResult result, GridTerms terms)
    {
        var (verb, nothingBuilt) = result switch
        {
            { PlanWasGiven: true } => ("The given plan has", "The given plan has no storage."),
            { Status: StudyStatus.Limit } => ("The best plan so far builds", "No plan tried so far beats building no storage."),
            _ => ("Build", "Build no storage: it would not pay for itself."),
        };
        if (result.Plan.IsEmpty)
        {
            return $"{nothingBuilt} The {terms.Cost} of running the grid is {terms.Amount(result.TotalCost)}.";
        }

        var size = $"{Mw(result.Plan.Sum(battery => battery.PowerMw))} and {Mwh(result.Plan.Sum(battery => battery.EnergyMwh))} of storage";
        var sites = Count(result.Plan.DistinctBy(battery => (battery.Site, battery.Bus)).Count(), "site");
        var (first, last) = (result.Plan.Min(battery => battery.Year), result.Plan.Max(battery => battery.Year));
        var when = terms.HasStages ? $", {(first == last ? "in" : "in stages from")} {GridTerms.Span(first, last)}" : "";
        if (!terms.HasBaseline)
        {
            return $"{verb} {size} at {sites}{when}. Without storage the network cannot balance; "
                + $"with it, the {terms.Cost} is {terms.Amount(result.TotalCost)}.";
        }

        var saving = result.CostWithoutStorage - result.TotalCost;
        var share = result.CostWithoutStorage > 0 ? $" ({Percent(Math.Abs(saving) / result.CostWithoutStorage)})" : "";
        return $"{verb} {size} at {sites}{when}. After paying for the batteries, "
            + $"this {(saving < 0 ? "raises" : "lowers")} the {terms.Cost} by {terms.Amount(Math.Abs(saving))}{share}.";
    }
}
