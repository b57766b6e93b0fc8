namespace EssGrid.Studies.Grid.Planning;

/// <summary>What the items of any plan must meet together, stated once for the master and the extensive form.</summary>
internal sealed class PlanRules
{
    private readonly BuildSchedule _schedule;
    private readonly SiteRules? _sites;
    private readonly double _limitMw;

    public PlanRules(BuildSchedule schedule, StorageOptions storage)
    {
        _schedule = schedule;
        _sites = schedule.ChoosesSites ? storage.SiteRules : null;
        _limitMw = storage.SiteLimitMw;
        OfBatteries = [.. Enumerable.Range(0, schedule.Epochs.Length).SelectMany(epoch => LimitSites(epoch).Concat(CountSites(epoch)))];
        OfAlternatives = [.. schedule.Serving.SelectMany(LimitAlternatives)];
        Twins = [.. Enumerable.Range(0, schedule.Choices.Start.Value)
            .GroupBy(item => (schedule.NodeOf(item).Depth, schedule.CapacityOf(item)), (_, items) => items.ToImmutableArray())];
    }

    /// <summary>A given plan was checked against these when it was read, and may miss them by the rounding of its sizes.</summary>
    public ImmutableArray<Rule> OfBatteries { get; }

    public ImmutableArray<Rule> OfAlternatives { get; }

    /// <summary>For each year and thing that can be bought, its item in each node of that year. A fixed schedule has the same MW of them all.</summary>
    public ImmutableArray<ImmutableArray<int>> Twins { get; }

    /// <summary>The MW in service at a site ≤ its limit (3). Where sites are chosen: least ÷ limit × room ≤ those MW ≤ room.</summary>
    private IEnumerable<Rule> LimitSites(int epoch)
    {
        var batteries = _schedule.Serving[epoch].Where(item => item < _schedule.Batteries);
        foreach (var site in batteries.GroupBy(item => _schedule.BatteryOf(item).Site, item => (item, 1.0)))
        {
            var room = _schedule.ChoiceOf(epoch, site.Key);
            yield return _sites is null ? new(-1, _limitMw, [.. site]) : new(-1 - _limitMw, 0, [.. site, (room, -1)]);
            if (_sites?.MinSiteMw > 0)
            {
                yield return new(0, 1 + _limitMw, [.. site, (room, -_sites.MinSiteMw / _limitMw)]);
            }
        }
    }

    /// <summary>The sites used ≤ the most allowed. While nothing retires, a site that was used stays so: saying that spares many choices.</summary>
    private IEnumerable<Rule> CountSites(int epoch)
    {
        var sites = Enumerable.Range(0, _sites is null ? 0 : _schedule.Sites).ToList();
        if (_sites?.MaxSites is { } most)
        {
            yield return new(-1, most * _limitMw, [.. sites.Select(site => (_schedule.ChoiceOf(epoch, site), 1.0))]);
        }

        if (_schedule.Epochs[epoch].Before is { } before
            && !_schedule.Serving[before].Except(_schedule.Serving[epoch]).Any(item => item < _schedule.Batteries))
        {
            foreach (var site in sites)
            {
                yield return new(0, 1 + _limitMw, [(_schedule.ChoiceOf(epoch, site), 1), (_schedule.ChoiceOf(before, site), -1)]);
            }
        }
    }

    /// <summary>What all stages add to a unit or a branch ≤ the most that may be added.</summary>
    private IEnumerable<Rule> LimitAlternatives(ImmutableArray<int> serving) => serving
        .Where(item => _schedule.AlternativeOf(item) is not null)
        .GroupBy(_schedule.CapacityOf, item => (item, 1.0))
        .Where(items => items.Count() > 1)
        .Select(items => new Rule(-1, _schedule.MostMw[items.Key], [.. items]));
}

/// <summary>Lower ≤ a sum of multiples of items ≤ upper. The simplex needs finite sides, so an open one lies out of the sum's reach.</summary>
internal sealed record Rule(double Lower, double Upper, ImmutableArray<(int Item, double Value)> Terms)
{
    public bool Allows(double[] plan) =>
        Terms.Sum(term => term.Value * plan[term.Item]) is var sum && sum >= Lower - BuildSchedule.NegligibleMw && sum <= Upper + BuildSchedule.NegligibleMw;
}
