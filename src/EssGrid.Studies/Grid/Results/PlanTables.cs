using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Results;

/// <summary>The tables that say what is built, when, and what more would be worth.</summary>
internal static class PlanTables
{
    public static ImmutableArray<PlannedBattery> Batteries(GridModel model, double[] plan) =>
    [
        .. model.Schedule.Purchases(plan).OrderByDescending(purchase => purchase.PowerMw).Select(purchase =>
        {
            var (site, stage) = (model.Fleet.Sites[purchase.Site], model.Problem.Horizon?.Stages[purchase.Stage]);
            var technology = (stage?.Technologies ?? model.Problem.Storage.Technologies)[purchase.Technology];
            var annualCost = 1000 * ((technology.AnnualCostPerKw * purchase.PowerMw) + (technology.AnnualCostPerKwh * purchase.EnergyMwh));
            return new PlannedBattery(site.Name, model.BusNumber(site.Bus), technology.Name, purchase.PowerMw, purchase.EnergyMwh, annualCost)
            {
                Year = stage?.Year,
                LastYear = stage is null ? null : model.Schedule.LastYear(purchase.Stage, purchase.Technology),
            };
        }),
    ];

    /// <summary>How many sites are at their limit in some year.</summary>
    public static int FullSites(GridModel model, double[] plan) => Enumerable.Range(0, model.Schedule.Epochs.Length)
        .SelectMany(epoch => model.Schedule.InService(epoch, plan).Chunk(model.Fleet.Designs.Length).Select(site => site.Sum()).Index())
        .Where(site => site.Item > 0.999 * model.Problem.Storage.SiteLimitMw)
        .DistinctBy(site => site.Index)
        .Count();

    public static ImmutableArray<MarginalValue> MarginalValues(GridModel model, double[] plan, double[][] profits)
    {
        var (schedule, fleet) = (model.Schedule, model.Fleet);
        var values = new double[schedule.Size];
        foreach (var (index, epoch) in schedule.Epochs.Index())
        {
            foreach (var item in schedule.Serving[index])
            {
                values[item] += epoch.Weight * profits[index][schedule.UnitOf(item)];
            }
        }

        var batteries = Enumerable.Range(0, schedule.Size)
            .GroupBy(item => (Stage: schedule.StageOf(item), Site: fleet.SiteOf(schedule.UnitOf(item)), fleet.DesignOf(schedule.UnitOf(item)).Technology));
        return
        [
            .. batteries.Select(items =>
            {
                var (best, site) = (items.MaxBy(item => values[item] - schedule.CostPerMw[item]), fleet.Sites[items.Key.Site]);
                return new MarginalValue(
                    model.Problem.Horizon?.Stages[items.Key.Stage].Year,
                    site.Name,
                    model.BusNumber(site.Bus),
                    model.Problem.Storage.Technologies[items.Key.Technology].Name,
                    fleet.DesignOf(schedule.UnitOf(best)).DurationHours,
                    values[best],
                    schedule.CostPerMw[best],
                    items.Sum(item => plan[item]));
            }),
        ];
    }

    public static ImmutableArray<YearsOutcome> Years(GridModel model, PlanOperation with, PlanOperation without) =>
    [
        .. model.Schedule.Epochs.Select((epoch, index) =>
        {
            var (schedule, serving, plan) = (model.Schedule, model.Schedule.Serving[index], with.Plan);
            return new YearsOutcome(
                epoch.Stage + 1,
                epoch.FirstYear,
                epoch.LastYear,
                epoch.Weight,
                serving.Sum(item => plan[item]),
                serving.Sum(item => plan[item] * model.Fleet.DesignOf(schedule.UnitOf(item)).DurationHours),
                serving.Sum(item => plan[item] * schedule.AnnualCostPerMw(item)),
                with.Weighed(with.Epochs[index], model.Problem.Risk),
                without.Weighed(without.Epochs[index], model.Problem.Risk),
                with.Epochs[index].Expected.Adequacy,
                without.Epochs[index].Expected.Adequacy);
        }),
    ];
}
