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
        var (reliability, security) = (new ReliabilityExhibits(result, terms), new SecurityExhibits(result, terms));
        var (alternatives, tree, range) = (new AlternativeExhibits(result, terms), new TreeExhibits(result, terms), new RangeExhibits(result, terms));
        Table?[] answer =
        [
            terms.HasTree ? tree.Schedule() : stages.Schedule(),
            plan.ByTechnology(),
            plan.LargestSites(),
            alternatives.Summary(),
            costs.Summary(),
            range.Summary(),
            result.PlanWasGiven ? network.Summary() : null,
            reliability.Summary(),
            trust.RiskSummary(),
            trust.ConfidenceSummary(),
            trust.CountsSummary(),
        ];
        Section?[] sections =
        [
            tree.Adapting(),
            stages.ByYear(),
            plan.BySite(),
            siting.FewSites(),
            range.BySite(),
            alternatives.AgainstStorage(),
            security.Outages(),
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
            { AllowsNoStorage: true } => ("Build", "The study allows no storage."),
            { Status: StudyStatus.Limit } => ("The best plan so far builds", "No plan tried so far beats building no storage."),
            _ => ("Build", "Build no storage: it would not pay for itself."),
        };
        var beside = AlternativeExhibits.Describe(result.Additions ?? []) is { } additions
            ? $" {(result.Plan.IsEmpty ? "Build" : "Beside it, build")} {additions}{terms.OfBranches}."
            : "";
        if (result.Plan.IsEmpty)
        {
            return $"{nothingBuilt}{beside} The {terms.Cost} of running the grid is {terms.Amount(result.TotalCost)}.";
        }

        var plan = $"{verb} {(terms.HasTree ? DescribeTree(result) : Describe(result.Plan))}.{beside}";
        if (!terms.HasBaseline)
        {
            return $"{plan} Without storage the network cannot balance; with it, the {terms.Cost} is {terms.Amount(result.TotalCost)}.";
        }

        var saving = result.CostWithoutStorage - result.TotalCost;
        var share = result.CostWithoutStorage > 0 ? $" ({Percent(Math.Abs(saving) / result.CostWithoutStorage)})" : "";
        var against = result.AdditionsWithoutStorage.IsEmpty ? "" : ", against the best of the alternatives alone";
        return $"{plan} After paying for {(beside.Length > 0 ? "all that" : "the batteries")}, "
            + $"this {(saving < 0 ? "raises" : "lowers")} the {terms.Cost} by {terms.Amount(Math.Abs(saving))}{share}{against}.";
    }

    private static string Describe(ImmutableArray<PlannedBattery> plan)
    {
        var sites = Count(plan.DistinctBy(battery => (battery.Site, battery.Bus)).Count(), "site");
        var (first, last) = (plan.Min(battery => battery.Year), plan.Max(battery => battery.Year));
        var when = first is null ? "" : $", {(first == last ? "in" : "in stages from")} {GridTerms.Span(first, last)}";
        return $"{Mw(plan.PowerMw())} and {Mwh(plan.EnergyMwh())} of storage at {sites}{when}";
    }

    /// <summary>What is bought whatever happens, and then the least and the most that any way buys.</summary>
    private static string DescribeTree(GridResult result)
    {
        var nodes = result.Tree;
        double LaterMw(TreeNode node) => (node.Probability < 1 ? node.PowerMw : 0) + (node.Parent is { } parent ? LaterMw(nodes[parent]) : 0);
        var ways = nodes.Where(node => node.Year == nodes[^1].Year).Select(LaterMw).ToList();
        var (least, most, fork) = (Mw(ways.Min()), Mw(ways.Max()), Label(nodes.First(node => node.Probability < 1).Year));
        var later = least == most ? least : $"{least} to {most}";
        return result.Plan.RemoveAll(battery => battery.Probability < 1) is [_, ..] certain
            ? $"{Describe(certain)}; and from {fork}, {(ways.Max() > 0 ? $"{later} more, as the future turns out" : "no more")}"
            : $"{later} of storage from {fork}, as the future turns out";
    }
}
