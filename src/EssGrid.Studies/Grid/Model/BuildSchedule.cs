using EssGrid.Core.Economics;

namespace EssGrid.Studies.Grid.Model;

/// <summary>
/// When storage is bought, serves and is paid for. A plan is an array of MW bought: every unit of the fleet, stage after stage.
/// A study of one year has one stage and one epoch, of weight 1.
/// </summary>
internal sealed class BuildSchedule
{
    private const double KwPerMw = 1000;
    private const double NegligibleMw = 1e-6;

    private readonly Horizon _horizon;
    private readonly StorageFleet _fleet;

    public BuildSchedule(Horizon horizon, StorageFleet fleet)
    {
        (_horizon, _fleet) = (horizon, fleet);
        var stages = horizon.Stages;
        var rates = new Rates(0, horizon.Discount);
        var starts = stages.SelectMany(stage => stage.Technologies.Select(technology => RetirementYear(stage, technology)).Append(stage.Year))
            .Append(horizon.LastYear + 1).Distinct().Order().ToArray();
        Epochs =
        [
            .. starts.Zip(starts.Skip(1), (first, next) => new Epoch(
                stages.Count(stage => stage.Year <= first) - 1,
                first,
                next - 1,
                Enumerable.Range(first, next - first).Sum(year => rates.Weight(year - stages[0].Year)))),
        ];
        Size = stages.Length * fleet.Units;
        Serving = [.. Epochs.Select(epoch => Enumerable.Range(0, Size).Where(item => Serves(item, epoch)).ToImmutableArray())];
        CostPerMw = [.. Enumerable.Range(0, Size).Select(item => AnnualCostPerMw(item) * Epochs.Where(epoch => Serves(item, epoch)).Sum(epoch => epoch.Weight))];
    }

    public ImmutableArray<Epoch> Epochs { get; }

    /// <summary>The length of a plan.</summary>
    public int Size { get; }

    /// <summary>For each epoch, the items of a plan that are in service.</summary>
    public ImmutableArray<ImmutableArray<int>> Serving { get; }

    /// <summary>For each item of a plan, the present value of its annuity over the years that it serves within the horizon.</summary>
    public ImmutableArray<double> CostPerMw { get; }

    public int StageOf(int item) => item / _fleet.Units;

    public int UnitOf(int item) => item % _fleet.Units;

    public int Item(int stage, int site, int design) => (stage * _fleet.Units) + _fleet.Unit(site, design);

    public double AnnualCostPerMw(int item) =>
        KwPerMw * (TechnologyOf(item).AnnualCostPerKw + (TechnologyOf(item).AnnualCostPerKwh * _fleet.DesignOf(UnitOf(item)).DurationHours));

    public double Investment(double[] plan) => plan.Select((mw, item) => mw * CostPerMw[item]).Sum();

    /// <summary>The MW of each unit in service during an epoch.</summary>
    public double[] InService(int epoch, double[] plan)
    {
        var capacitiesMw = new double[_fleet.Units];
        foreach (var item in Serving[epoch])
        {
            capacitiesMw[UnitOf(item)] += plan[item];
        }

        return capacitiesMw;
    }

    /// <summary>One battery for each stage, site and technology that has any.</summary>
    public ImmutableArray<Purchase> Purchases(double[] plan) =>
    [
        .. Enumerable.Range(0, Size)
            .Where(item => plan[item] > NegligibleMw)
            .GroupBy(item => (Stage: StageOf(item), Site: _fleet.SiteOf(UnitOf(item)), _fleet.DesignOf(UnitOf(item)).Technology))
            .Select(items => new Purchase(
                items.Key.Stage,
                items.Key.Site,
                items.Key.Technology,
                items.Sum(item => plan[item]),
                items.Sum(item => plan[item] * _fleet.DesignOf(UnitOf(item)).DurationHours))),
    ];

    /// <summary>Each battery becomes a mix of the two designs on either side of its duration.</summary>
    public double[] Plan(IEnumerable<Purchase> purchases)
    {
        var plan = new double[Size];
        foreach (var purchase in purchases.Where(purchase => purchase.PowerMw > 0))
        {
            var designs = _fleet.Designs.Index().Where(design => design.Item.Technology == purchase.Technology).ToArray();
            var hours = purchase.EnergyMwh / purchase.PowerMw;
            var shorter = designs.LastOrDefault(design => design.Item.DurationHours <= hours + 1e-9, designs[0]);
            var longer = designs.FirstOrDefault(design => design.Item.DurationHours >= hours - 1e-9, designs[^1]);
            var share = longer == shorter ? 0 : (hours - shorter.Item.DurationHours) / (longer.Item.DurationHours - shorter.Item.DurationHours);
            plan[Item(purchase.Stage, purchase.Site, shorter.Index)] += (1 - share) * purchase.PowerMw;
            plan[Item(purchase.Stage, purchase.Site, longer.Index)] += share * purchase.PowerMw;
        }

        return plan;
    }

    /// <summary>The last year within the horizon that a purchase serves.</summary>
    public int LastYear(int stage, int technology) => RetirementYear(_horizon.Stages[stage], _horizon.Stages[stage].Technologies[technology]) - 1;

    private Technology TechnologyOf(int item) => _horizon.Stages[StageOf(item)].Technologies[_fleet.DesignOf(UnitOf(item)).Technology];

    private int RetirementYear(PlanningStage stage, Technology technology) =>
        (int)Math.Min(_horizon.LastYear + 1, stage.Year + Math.Ceiling(technology.LifeYears ?? double.PositiveInfinity));

    private bool Serves(int item, Epoch epoch) =>
        StageOf(item) <= epoch.Stage && epoch.FirstYear < RetirementYear(_horizon.Stages[StageOf(item)], TechnologyOf(item));
}

/// <summary>Years that are operated alike, because nothing is bought or retired between them.</summary>
/// <param name="Weight">The present value of 1 in each of its years.</param>
internal sealed record Epoch(int Stage, int FirstYear, int LastYear, double Weight);
