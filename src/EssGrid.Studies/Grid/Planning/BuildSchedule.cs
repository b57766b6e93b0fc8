namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// When capacities are bought, serve and are paid for. A plan is an array of MW: an item for each unit of the storage fleet, node after
/// node, and then likewise for the alternatives. Where sites are chosen, an item follows for each epoch and site: the room that the site
/// has for batteries, which is its limit where it is used and else 0.
/// </summary>
internal sealed class BuildSchedule
{
    public const double NegligibleMw = 1e-6;

    private const double KwPerMw = 1000;

    private readonly Timeline _timeline;
    private readonly StorageFleet _fleet;
    private readonly ImmutableArray<Alternative> _alternatives;
    private readonly StorageOptions _storage;
    private readonly (int Stage, int Capacity)[] _items;

    public BuildSchedule(Timeline timeline, StorageFleet fleet, Alternatives alternatives, StorageOptions storage)
    {
        _timeline = timeline;
        _fleet = fleet;
        _alternatives = alternatives.All;
        _storage = storage;
        MostMw = [.. Enumerable.Repeat(storage.SiteLimitMw, fleet.Capacities), .. _alternatives.Select(alternative => alternative.MostMw)];
        _items =
        [
            .. from node in timeline.Nodes.Index()
               from unit in Enumerable.Range(0, fleet.Units)
               where (fleet.DesignOf(unit).Stage ?? node.Item.Depth) == node.Item.Depth
               select (node.Index, unit),
            .. from node in timeline.Nodes.Index()
               from alternative in _alternatives
               select (node.Index, alternative.Capacity),
            .. from epoch in timeline.Epochs
               from room in Enumerable.Range(fleet.Units, fleet.Capacities - fleet.Units)
               select (epoch.Stage, room),
        ];
        Batteries = _items.Count(item => item.Capacity < fleet.Units);
        Additions = Batteries..(Batteries + (timeline.Nodes.Length * _alternatives.Length));
        Choices = Additions.End..Size;
        var ofNode = Enumerable.Range(0, Choices.Start.Value).ToLookup(StageOf);
        Serving = [.. Epochs.Select((epoch, index) => timeline.Nodes[epoch.Stage].Way.SelectMany(node => ofNode[node])
            .Where(item => epoch.FirstYear <= LastYear(item))
            .Concat(Enumerable.Range(ChoiceOf(index, 0), ChoosesSites ? Sites : 0))
            .Order()
            .ToImmutableArray())];
        var yearsServed = new double[Size];
        foreach (var (epoch, item) in Epochs.Zip(Serving).SelectMany(each => each.Second, (each, item) => (each.First, item)))
        {
            yearsServed[item] += epoch.Weight;
        }

        CostPerMw = [.. yearsServed.Select((years, item) => AnnualCostPerMw(item) * years)];
    }

    public ImmutableArray<Epoch> Epochs => _timeline.Epochs;

    /// <summary>The length of a plan.</summary>
    public int Size => _items.Length;

    /// <summary>How many of a plan's items are batteries.</summary>
    public int Batteries { get; }

    /// <summary>The items of the alternatives.</summary>
    public Range Additions { get; }

    /// <summary>The items of the sites' room.</summary>
    public Range Choices { get; }

    public int Sites => _fleet.Sites.Length;

    public bool ChoosesSites => _fleet.Capacities > _fleet.Units;

    /// <summary>For each capacity, the most that may be in service.</summary>
    public ImmutableArray<double> MostMw { get; }

    /// <summary>For each epoch, the items of a plan that are in service.</summary>
    public ImmutableArray<ImmutableArray<int>> Serving { get; }

    /// <summary>For each item of a plan, the expected present value of its annuity over the years that it serves within the horizon.</summary>
    public ImmutableArray<double> CostPerMw { get; }

    /// <summary>The node that buys an item.</summary>
    public int StageOf(int item) => _items[item].Stage;

    public Node NodeOf(int item) => _timeline.Nodes[StageOf(item)];

    public int CapacityOf(int item) => _items[item].Capacity;

    /// <summary>The battery that an item is part of. The designs of one technology at a site make up one battery.</summary>
    public (int Stage, int Site, int Technology) BatteryOf(int item) =>
        (StageOf(item), _fleet.SiteOf(CapacityOf(item)), _fleet.DesignOf(CapacityOf(item)).Technology);

    public double MostMwOf(int item) => MostMw[CapacityOf(item)];

    /// <summary>Null for the other items.</summary>
    public Alternative? AlternativeOf(int item) => CapacityOf(item) < _fleet.Capacities ? null : _alternatives[CapacityOf(item) - _fleet.Capacities];

    public int ChoiceOf(int epoch, int site) => Choices.Start.Value + (epoch * Sites) + site;

    /// <summary>The batteries that need a site's room.</summary>
    public IEnumerable<int> BatteriesIn(int choice)
    {
        var (epoch, site) = Math.DivRem(choice - Choices.Start.Value, Sites);
        return Serving[epoch].Where(item => item < Batteries && BatteryOf(item).Site == site);
    }

    /// <summary>How far a plan uses each site in each epoch, from 0 to 1.</summary>
    public IEnumerable<(int Item, double Share)> SharesOfSites(double[] plan) =>
        plan.Index().Take(Choices).Select(room => (room.Index, room.Item / _storage.SiteLimitMw));

    public double DurationHoursOf(int item) => _fleet.DesignOf(CapacityOf(item)).DurationHours;

    public double AnnualCostPerMw(int item) => TechnologyOf(item) is { } technology
        ? KwPerMw * (technology.AnnualCostPerKw + (technology.AnnualCostPerKwh * DurationHoursOf(item)))
        : AlternativeOf(item)?.AnnualCostPerMw ?? _storage.SiteRules!.CostPerYear / _storage.SiteLimitMw;

    /// <summary>The expected present value of some of a plan's items.</summary>
    public double CostOf(double[] plan, Range items) => plan[items].Zip(CostPerMw[items], (mw, cost) => mw * cost).Sum();

    /// <summary>The expected MW of batteries that a plan buys.</summary>
    public double PowerMw(double[] plan) => plan.Take(Batteries).Select((mw, item) => mw * NodeOf(item).Probability).Sum();

    /// <summary>The MW of each capacity in service during an epoch.</summary>
    public double[] InService(int epoch, ReadOnlySpan<double> plan)
    {
        var capacitiesMw = new double[MostMw.Length];
        foreach (var item in Serving[epoch])
        {
            capacitiesMw[CapacityOf(item)] += plan[item];
        }

        return capacitiesMw;
    }

    /// <summary>The MW of batteries in service at each site during an epoch.</summary>
    public double[] AtSites(int epoch, double[] plan) =>
        [.. InService(epoch, plan).Take(_fleet.Units).Chunk(_fleet.Designs.Length).Select(unitsMw => unitsMw.Sum())];

    /// <summary>One battery for each node, site and technology that has any.</summary>
    public ImmutableArray<Purchase> Purchases(double[] plan) =>
    [
        .. Enumerable.Range(0, Batteries)
            .Where(item => plan[item] > NegligibleMw)
            .GroupBy(BatteryOf)
            .Select(items => new Purchase(
                items.Key.Stage,
                items.Key.Site,
                items.Key.Technology,
                items.Sum(item => plan[item]),
                items.Sum(item => plan[item] * DurationHoursOf(item)))),
    ];

    /// <summary>Each battery becomes a mix of the two designs on either side of its duration, and its site is used.</summary>
    /// <param name="addedMw">The items of the alternatives; none to build none.</param>
    public double[] Plan(IEnumerable<Purchase> purchases, params ReadOnlySpan<double> addedMw)
    {
        var plan = new double[Size];
        addedMw.CopyTo(plan.AsSpan(Batteries));
        var batteries = Enumerable.Range(0, Batteries).ToLookup(BatteryOf);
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

        foreach (var (item, _) in SharesOfSites(plan))
        {
            plan[item] = BatteriesIn(item).Any(battery => plan[battery] > NegligibleMw) ? _storage.SiteLimitMw : 0;
        }

        return plan;
    }

    /// <summary>A plan as it is reported: one battery for each site and technology, and no crumbs.</summary>
    public double[] Tidied(double[] plan) => Plan(Purchases(plan), [.. plan[Additions].Select(mw => mw > NegligibleMw ? mw : 0)]);

    /// <summary>A plan with a share of what each site has spread over all sites alike. It meets the rules wherever the plan does, in shares.</summary>
    public double[] Spread(double[] plan, double share)
    {
        double[] spread = [.. plan];
        var alike = Enumerable.Range(0, Batteries).GroupBy(item => (StageOf(item), CapacityOf(item) % _fleet.Designs.Length), (_, items) => items.ToArray());
        foreach (var items in alike.Concat(SharesOfSites(plan).Select(choice => choice.Item).Chunk(Sites)))
        {
            var meanMw = items.Average(item => plan[item]);
            Array.ForEach(items, item => spread[item] = double.Lerp(plan[item], meanMw, share));
        }

        return spread;
    }

    private int LastYear(int item) => _timeline.RetirementYear(NodeOf(item).Stage, TechnologyOf(item)) - 1;

    private Technology? TechnologyOf(int item) => item < Batteries ? NodeOf(item).Stage.Technologies[BatteryOf(item).Technology] : null;
}
