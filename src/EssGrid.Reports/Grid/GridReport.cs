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
        var plan = new PlanExhibits(result, header.Currency);
        var costs = new CostExhibits(result, header.Currency);
        var network = new AdequacyExhibits(result, header.Currency);
        var hours = new HourlyExhibits(result);
        Section?[] sections =
        [
            plan.BySite(),
            costs.Split(),
            costs.ByScenario(),
            costs.Uncertainty(),
            network.Shortages(),
            hours.ChargeAndDischarge(),
            hours.NetLoad(),
            network.Congestion(),
            hours.SamplePaths(),
            costs.Convergence(),
        ];
        return new(Headline(result, header.Currency), [plan.ByTechnology(), plan.LargestSites(), costs.Summary()], [.. sections.OfType<Section>()]);
    }

    private static string Headline(GridResult result, string currency)
    {
        var stoppedEarly = result.Status == StudyStatus.Limit;
        if (result.Plan.IsEmpty)
        {
            var verdict = stoppedEarly ? "No plan tried so far beats building no storage." : "Build no storage: it would not pay for itself.";
            return $"{verdict} The expected cost of running the grid is {Money(result.TotalCost, currency)} a year.";
        }

        var size = $"{Mw(result.Plan.Sum(battery => battery.PowerMw))} and {Mwh(result.Plan.Sum(battery => battery.EnergyMwh))} of storage";
        var sites = Count(result.Plan.DistinctBy(battery => (battery.Site, battery.Bus)).Count(), "site");
        var saving = result.CostWithoutStorage - result.TotalCost;
        var share = result.CostWithoutStorage > 0 ? $" ({Percent(Math.Abs(saving) / result.CostWithoutStorage)})" : "";
        return $"{(stoppedEarly ? "The best plan so far builds" : "Build")} {size} at {sites}. After paying for the batteries, "
            + $"this {(saving < 0 ? "raises" : "lowers")} the expected cost by {Money(Math.Abs(saving), currency)} a year{share}.";
    }
}
