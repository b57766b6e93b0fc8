using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Results;

/// <summary>The tables that say what is built, when, and what more would be worth.</summary>
internal static class PlanTables
{
    private const double KwPerMw = 1000;

    public static ImmutableArray<PlannedBattery> Batteries(GridModel model, PlanOperation operation)
    {
        var earnings = LevelisedEarnings(model, operation);
        return [.. model.Schedule.Purchases(operation.Plan).OrderByDescending(purchase => purchase.PowerMw).Select(Paid)];

        PlannedBattery Paid(Purchase purchase)
        {
            var ofItems = earnings[(purchase.Stage, purchase.Site, purchase.Technology)];
            return Battery(model, purchase) with
            {
                EnergyRevenue = ofItems.Sum(item => item.EnergyRevenue),
                ReserveRevenue = ofItems.Sum(item => item.ReserveRevenue),
                CyclesPerYear = ofItems.Sum(item => item.DischargedMwh) / purchase.EnergyMwh,
            };
        }
    }

    /// <summary>How many sites are at their limit in some year.</summary>
    public static int FullSites(GridModel model, double[] plan)
    {
        var full = new HashSet<int>();
        for (var epoch = 0; epoch < model.Schedule.Epochs.Length; epoch++)
        {
            foreach (var (site, unitsMw) in model.Schedule.InService(epoch, plan).Chunk(model.Fleet.Designs.Length).Index())
            {
                if (unitsMw.Sum() > 0.999 * model.Problem.Storage.SiteLimitMw)
                {
                    full.Add(site);
                }
            }
        }

        return full.Count;
    }

    public static ImmutableArray<MarginalValue> MarginalValues(GridModel model, double[] plan, double[][] profits)
    {
        var schedule = model.Schedule;
        var values = new double[schedule.Size];
        foreach (var (index, epoch) in schedule.Epochs.Index())
        {
            foreach (var item in schedule.Serving[index])
            {
                values[item] += epoch.Weight * profits[index][schedule.UnitOf(item)];
            }
        }

        return [.. Enumerable.Range(0, schedule.Size).GroupBy(schedule.BatteryOf).Select(OfBestDesign)];

        MarginalValue OfBestDesign(IGrouping<(int Stage, int Site, int Technology), int> items)
        {
            var best = items.MaxBy(item => values[item] - schedule.CostPerMw[item]);
            var site = model.Fleet.Sites[items.Key.Site];
            return new(
                model.Problem.Horizon?.Stages[items.Key.Stage].Year,
                site.Name,
                model.BusNumber(site.Bus),
                model.Problem.Storage.Technologies[items.Key.Technology].Name,
                schedule.DurationHoursOf(best),
                values[best],
                schedule.CostPerMw[best],
                items.Sum(item => plan[item]));
        }
    }

    public static ImmutableArray<YearsOutcome> Years(GridModel model, PlanOperation with, PlanOperation without)
    {
        var (schedule, plan) = (model.Schedule, with.Plan);
        return [.. schedule.Epochs.Select(OutcomeOf)];

        YearsOutcome OutcomeOf(Epoch epoch, int index) => new(
            epoch.Stage + 1,
            epoch.FirstYear,
            epoch.LastYear,
            epoch.Weight,
            schedule.Serving[index].Sum(item => plan[item]),
            schedule.Serving[index].Sum(item => plan[item] * schedule.DurationHoursOf(item)),
            schedule.Serving[index].Sum(item => plan[item] * schedule.AnnualCostPerMw(item)),
            with.Weighed(with.Epochs[index], model.Problem.Risk),
            without.Weighed(without.Epochs[index], model.Problem.Risk),
            with.Epochs[index].Expected.Adequacy,
            without.Epochs[index].Expected.Adequacy);
    }

    /// <summary>By battery, each of its items' year: the mean of the years that it serves, weighted as their costs are.</summary>
    private static ILookup<(int Stage, int Site, int Technology), Earnings> LevelisedEarnings(GridModel model, PlanOperation operation)
    {
        var schedule = model.Schedule;
        var years =
            from epoch in schedule.Epochs.Index()
            from item in schedule.Serving[epoch.Index]
            where operation.Plan[item] > 0
            group (epoch.Item.Weight, PerMw: operation.Epochs[epoch.Index].Expected.EarningsPerMw[schedule.UnitOf(item)]) by item;
        return years.ToLookup(item => schedule.BatteryOf(item.Key), item =>
        {
            double Mean(Func<Earnings, double> figure) =>
                operation.Plan[item.Key] * item.Sum(year => year.Weight * figure(year.PerMw)) / item.Sum(year => year.Weight);
            return new Earnings(Mean(year => year.EnergyRevenue), Mean(year => year.ReserveRevenue), Mean(year => year.DischargedMwh));
        });
    }

    private static PlannedBattery Battery(GridModel model, Purchase purchase)
    {
        var (site, stage) = (model.Fleet.Sites[purchase.Site], model.Problem.Horizon?.Stages[purchase.Stage]);
        var technology = (stage?.Technologies ?? model.Problem.Storage.Technologies)[purchase.Technology];
        var annualCost = KwPerMw * ((technology.AnnualCostPerKw * purchase.PowerMw) + (technology.AnnualCostPerKwh * purchase.EnergyMwh));
        return new(site.Name, model.BusNumber(site.Bus), technology.Name, purchase.PowerMw, purchase.EnergyMwh, annualCost)
        {
            Year = stage?.Year,
            LastYear = stage is null ? null : model.Schedule.LastYear(purchase.Stage, purchase.Technology),
        };
    }
}
