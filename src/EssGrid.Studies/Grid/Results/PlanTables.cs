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

    /// <summary>Those of a plan that was not operated, and so without their earnings.</summary>
    public static ImmutableArray<PlannedBattery> Batteries(GridModel model, double[] plan) =>
        [.. model.Schedule.Purchases(plan).OrderByDescending(purchase => purchase.PowerMw).Select(purchase => Battery(model, purchase))];

    public static ImmutableArray<Addition> Additions(GridModel model, double[] plan)
    {
        var built = plan.Index().Take(model.Schedule.Additions).Where(item => item.Item > 0);
        return [.. built.Select(item => Addition(model, item.Index, item.Item)).OrderByDescending(addition => addition.AddedMw)];
    }

    /// <summary>Empty unless the future forks.</summary>
    public static ImmutableArray<TreeNode> Tree(GridModel model, double[] plan)
    {
        var schedule = model.Schedule;
        var batteries = schedule.Purchases(plan).ToLookup(purchase => purchase.Stage);
        var addedMw = plan.Index().Take(schedule.Additions).ToLookup(item => schedule.StageOf(item.Index), item => item.Item);
        return model.Timeline.Forks ? [.. model.Timeline.Nodes.Select(Bought)] : [];

        TreeNode Bought(Node node, int index) => new(
            node.Depth > 0 ? node.Way[^2] : null,
            node.Stage.Year,
            node.Name,
            node.Probability,
            batteries[index].Sum(battery => battery.PowerMw),
            batteries[index].Sum(battery => battery.EnergyMwh),
            addedMw[index].Sum());
    }

    /// <summary>How many sites are at their limit in some year.</summary>
    public static int FullSites(GridModel model, double[] plan) =>
        model.Schedule.Epochs.SelectMany((_, epoch) => FullSitesIn(epoch, model, plan)).Distinct().Count();

    public static IEnumerable<int> FullSitesIn(int epoch, GridModel model, double[] plan) =>
        model.Schedule.AtSites(epoch, plan).Index().Where(site => site.Item > 0.999 * model.Problem.Storage.SiteLimitMw).Select(site => site.Index);

    public static ImmutableArray<MarginalValue> MarginalValues(GridModel model, double[] plan, double[][] profits)
    {
        var schedule = model.Schedule;
        var values = new double[schedule.Size];
        foreach (var (index, epoch) in schedule.Epochs.Index())
        {
            foreach (var item in schedule.Serving[index])
            {
                values[item] += epoch.Weight * profits[index][schedule.CapacityOf(item)];
            }
        }

        return [.. Enumerable.Range(0, schedule.Batteries).GroupBy(schedule.BatteryOf).Select(OfBestDesign)];

        MarginalValue OfBestDesign(IGrouping<(int Stage, int Site, int Technology), int> items)
        {
            var best = items.MaxBy(item => values[item] - schedule.CostPerMw[item]);
            var (site, node) = (model.Fleet.Sites[items.Key.Site], schedule.NodeOf(best));
            return new(
                model.Problem.Horizon?.Stages[items.Key.Stage].Year,
                site.Name,
                model.BusNumber(site.Bus),
                model.Problem.Storage.Technologies[items.Key.Technology].Name,
                schedule.DurationHoursOf(best),
                values[best] / node.Probability,
                schedule.CostPerMw[best] / node.Probability,
                items.Sum(item => plan[item]))
            {
                Node = node.Name,
            };
        }
    }

    public static ImmutableArray<YearsOutcome> Years(GridModel model, PlanOperation with, PlanOperation without)
    {
        var (schedule, plan) = (model.Schedule, with.Plan);
        return [.. schedule.Epochs.Select(OutcomeOf)];

        double OfBatteries(int epoch, Func<int, double> perMw) =>
            schedule.Serving[epoch].Where(item => item < schedule.Batteries).Sum(item => plan[item] * perMw(item));

        YearsOutcome OutcomeOf(Epoch epoch, int index) => new(
            model.Timeline.Nodes[epoch.Stage].Depth + 1,
            epoch.FirstYear,
            epoch.LastYear,
            epoch.Weight,
            OfBatteries(index, _ => 1),
            OfBatteries(index, schedule.DurationHoursOf),
            YearlyInvestment(model, index, plan),
            with.Weighed(with.Epochs[index], model.Problem.Risk),
            without.Weighed(without.Epochs[index], model.Problem.Risk),
            with.Epochs[index].Expected.Adequacy,
            without.Epochs[index].Expected.Adequacy)
        {
            InvestmentWithoutStorage = YearlyInvestment(model, index, without.Plan),
            Node = model.Timeline.Nodes[epoch.Stage].Name,
            Probability = epoch.Probability,
        };
    }

    private static double YearlyInvestment(GridModel model, int epoch, double[] plan) =>
        model.Schedule.Serving[epoch].Sum(item => plan[item] * model.Schedule.AnnualCostPerMw(item));

    /// <summary>By battery, each of its items' year: the mean of the years that it serves, weighted as their costs are.</summary>
    private static ILookup<(int Stage, int Site, int Technology), Earnings> LevelisedEarnings(GridModel model, PlanOperation operation)
    {
        var schedule = model.Schedule;
        var years =
            from epoch in schedule.Epochs.Index()
            from item in schedule.Serving[epoch.Index]
            where item < schedule.Batteries && operation.Plan[item] > 0
            group (epoch.Item.Weight, PerMw: operation.Epochs[epoch.Index].Expected.EarningsPerMw[schedule.CapacityOf(item)]) by item;
        return years.ToLookup(item => schedule.BatteryOf(item.Key), item =>
        {
            double Mean(Func<Earnings, double> figure) =>
                operation.Plan[item.Key] * item.Sum(year => year.Weight * figure(year.PerMw)) / item.Sum(year => year.Weight);
            return new Earnings(Mean(year => year.EnergyRevenue), Mean(year => year.ReserveRevenue), Mean(year => year.DischargedMwh));
        });
    }

    private static PlannedBattery Battery(GridModel model, Purchase purchase)
    {
        var (site, node, hasStages) = (model.Fleet.Sites[purchase.Site], model.Timeline.Nodes[purchase.Stage], model.Problem.Horizon is not null);
        var technology = node.Stage.Technologies[purchase.Technology];
        var annualCost = KwPerMw * ((technology.AnnualCostPerKw * purchase.PowerMw) + (technology.AnnualCostPerKwh * purchase.EnergyMwh));
        return new(site.Name, model.BusNumber(site.Bus), technology.Name, purchase.PowerMw, purchase.EnergyMwh, annualCost)
        {
            Year = hasStages ? node.Stage.Year : null,
            LastYear = hasStages ? model.Timeline.RetirementYear(node.Stage, technology) - 1 : null,
            Node = node.Name,
            Probability = node.Probability,
        };
    }

    private static Addition Addition(GridModel model, int item, double addedMw)
    {
        var (alternative, node) = (model.Schedule.AlternativeOf(item)!, model.Schedule.NodeOf(item));
        var branch = alternative.Branch is { } index ? NetworkTables.Named(model, index) : null;
        return new(
            alternative.Unit?.Name ?? FormattableString.Invariant($"branch {branch!.Number}"),
            alternative.Unit is { } unit ? model.BusNumber(unit.Bus) : null,
            branch,
            addedMw,
            addedMw * alternative.AnnualCostPerMw,
            model.Problem.Horizon is null ? null : node.Stage.Year)
        {
            Node = node.Name,
            Probability = node.Probability,
        };
    }
}
