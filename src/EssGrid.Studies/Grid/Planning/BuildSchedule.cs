using EssGrid.Core.Economics;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// When storage is bought, serves and is paid for. A plan is an array of MW bought: an item for each unit of the fleet, stage after stage.
/// A study of one year has one stage and one epoch, of weight 1.
/// </summary>
internal sealed class BuildSchedule
{
    public const double NegligibleMw = 1e-6;

    private const double KwPerMw = 1000;

    private readonly Horizon _horizon;
    private readonly StorageFleet _fleet;
    private readonly (int Stage, int Unit)[] _items;

    public BuildSchedule(Horizon horizon, StorageFleet fleet)
    {
        _horizon = horizon;
        _fleet = fleet;
        _items =
        [
            .. from stage in Enumerable.Range(0, horizon.Stages.Length)
               from unit in Enumerable.Range(0, fleet.Units)
               where (fleet.DesignOf(unit).Stage ?? stage) == stage
               select (stage, unit),
        ];
        Epochs = SplitIntoEpochs();
        var items = Enumerable.Range(0, Size);
        Serving = [.. Epochs.Select(epoch => items.Where(item => Serves(item, epoch)).ToImmutableArray())];
        CostPerMw = [.. items.Select(item => AnnualCostPerMw(item) * DiscountedYearsServed(item))];
    }

    public ImmutableArray<Epoch> Epochs { get; }

    /// <summary>The length of a plan.</summary>
    public int Size => _items.Length;

    /// <summary>For each epoch, the items of a plan that are in service.</summary>
    public ImmutableArray<ImmutableArray<int>> Serving { get; }

    /// <summary>For each item of a plan, the present value of its annuity over the years that it serves within the horizon.</summary>
    public ImmutableArray<double> CostPerMw { get; }

    public int StageOf(int item) => _items[item].Stage;

    public int UnitOf(int item) => _items[item].Unit;

    /// <summary>The battery that an item is part of. The designs of one technology at a site make up one battery.</summary>
    public (int Stage, int Site, int Technology) BatteryOf(int item) =>
        (StageOf(item), _fleet.SiteOf(UnitOf(item)), _fleet.DesignOf(UnitOf(item)).Technology);

    public double DurationHoursOf(int item) => _fleet.DesignOf(UnitOf(item)).DurationHours;

    public double AnnualCostPerMw(int item)
    {
        var technology = TechnologyOf(item);
        return KwPerMw * (technology.AnnualCostPerKw + (technology.AnnualCostPerKwh * DurationHoursOf(item)));
    }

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
            .GroupBy(BatteryOf)
            .Select(items => new Purchase(
                items.Key.Stage,
                items.Key.Site,
                items.Key.Technology,
                items.Sum(item => plan[item]),
                items.Sum(item => plan[item] * DurationHoursOf(item)))),
    ];

    /// <summary>Each battery becomes a mix of the two designs on either side of its duration.</summary>
    public double[] Plan(IEnumerable<Purchase> purchases)
    {
        var plan = new double[Size];
        var batteries = Enumerable.Range(0, Size).ToLookup(BatteryOf);
        foreach (var purchase in purchases.Where(purchase => purchase.PowerMw > 0))
        {
            var items = batteries[(purchase.Stage, purchase.Site, purchase.Technology)].ToArray();
            var hours = purchase.EnergyMwh / purchase.PowerMw;
            var shorter = items.LastOrDefault(item => DurationHoursOf(item) <= hours + 1e-9, items[0]);
            var longer = items.FirstOrDefault(item => DurationHoursOf(item) >= hours - 1e-9, items[^1]);
            var share = longer == shorter ? 0 : (hours - DurationHoursOf(shorter)) / (DurationHoursOf(longer) - DurationHoursOf(shorter));
            plan[shorter] += (1 - share) * purchase.PowerMw;
            plan[longer] += share * purchase.PowerMw;
        }

        return plan;
    }

    /// <summary>The last year within the horizon that a purchase serves.</summary>
    public int LastYear(int stage, int technology) =>
        RetirementYear(_horizon.Stages[stage], _horizon.Stages[stage].Technologies[technology]) - 1;

    /// <summary>An epoch starts with each stage, and whenever something that could have been bought retires.</summary>
    private ImmutableArray<Epoch> SplitIntoEpochs()
    {
        var stages = _horizon.Stages;
        var rates = new Rates(0, _horizon.Discount);
        var retirements = stages.SelectMany(stage => stage.Technologies, RetirementYear);
        var starts = stages.Select(stage => stage.Year).Concat(retirements).Append(_horizon.LastYear + 1).Distinct().Order().ToArray();
        return [.. starts.Zip(starts.Skip(1), Between)];

        Epoch Between(int first, int next) => new(
            Stage: stages.Count(stage => stage.Year <= first) - 1,
            FirstYear: first,
            LastYear: next - 1,
            Weight: Enumerable.Range(first, next - first).Sum(year => rates.Weight(year - stages[0].Year)));
    }

    private double DiscountedYearsServed(int item) => Epochs.Where(epoch => Serves(item, epoch)).Sum(epoch => epoch.Weight);

    private Technology TechnologyOf(int item) => _horizon.Stages[StageOf(item)].Technologies[_fleet.DesignOf(UnitOf(item)).Technology];

    private int RetirementYear(PlanningStage stage, Technology technology) =>
        (int)Math.Min(_horizon.LastYear + 1, stage.Year + Math.Ceiling(technology.LifeYears ?? double.PositiveInfinity));

    private bool Serves(int item, Epoch epoch) =>
        StageOf(item) <= epoch.Stage && epoch.FirstYear < RetirementYear(_horizon.Stages[StageOf(item)], TechnologyOf(item));
}

/// <summary>Years that are operated alike, because nothing is bought or retired between them.</summary>
/// <param name="Weight">The present value of 1 in each of its years.</param>
internal sealed record Epoch(int Stage, int FirstYear, int LastYear, double Weight);
