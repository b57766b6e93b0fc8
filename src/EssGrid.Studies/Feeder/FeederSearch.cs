using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder.Search;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// The course of a feeder study, at every bus on offer side by side: the best one-stage plan; the best staged plan of each growth
/// pattern; and the one first stage that is best over all of them. Each search starts from the answers before it. They run on typical
/// days, which average peaks away, so their plans are then priced on all days, and mended there where the two disagree on the limits.
/// </summary>
internal sealed class FeederSearch(FeederProblem problem, ISearchContext context)
{
    private readonly PlanLedger _allDays = new(problem, context, FeederMeasure.OnAllDays);
    private readonly PlanLedger? _typicalDays =
        problem.Method.Reduction == DayReduction.AllDays ? null : new(problem, context, FeederMeasure.OnTypicalDays);

    private readonly ImmutableArray<int> _patterns = [.. Enumerable.Range(0, problem.Patterns.Length)];
    private int _streams;
    private bool _isStopped;

    private delegate IEnumerable<IEnumerable<Purchases>> Stepper(PlanSearch search, double[][] starts);

    public async Task<FeederResult> RunAsync()
    {
        context.Report(new("Finding each year's typical days"));
        var ledger = _typicalDays ?? _allDays;
        await ledger.ValueAsync("without storage", _patterns.Select(ledger.Nothing), CancellationToken.None);
        var sites = problem.Battery.Buses.Select(bus => Open(bus, ledger)).ToList();
        await SearchAsync("Searching", sites, ledger, (search, starts) => search.Steps(starts, NextRandom()));
        return await ConcludeAsync(_typicalDays is null ? sites : await MendAsync(sites));
    }

    private static double[] StartFrom(PlanSearch search, ImmutableArray<Purchases> plans) =>
        search.Space.PointOf(plans, plans[0].Totals[0]);

    /// <summary>Streams count down from -1, apart from those that draw each year's days.</summary>
    private SeededRandom NextRandom() => new(problem.Method.Seed, --_streams);

    private Site Open(int bus, PlanLedger ledger)
    {
        PlanSearch Search(ImmutableArray<int> patterns, bool staged)
        {
            var search = new PlanSearch(problem, ledger, new(problem, patterns, bus, staged));
            search.Consider([new double[search.Space.Upper.Length]]);
            return search;
        }

        return new(
            Search(_patterns, staged: false),
            _patterns.Length > 1 ? [.. _patterns.Select(pattern => Search([pattern], staged: true))] : [],
            Search(_patterns, staged: true));
    }

    private async Task SearchAsync(string verb, List<Site> sites, PlanLedger ledger, Stepper steps)
    {
        try
        {
            await RunTogetherAsync($"{verb} one-stage plans", ledger, sites.Select(site => steps(site.OneStage, [])));
            await RunTogetherAsync(
                $"{verb} each growth pattern's plan",
                ledger,
                sites.SelectMany(site => site.ByPattern.Select(search => steps(search, [StartFrom(search, site.OneStage.Best)]))));
            await RunTogetherAsync($"{verb} staged plans", ledger, sites.Select(site =>
            {
                var foreseen = site.ByPattern.Select(search => search.Best[0]).ToList();
                var starts = foreseen.Select(plan => site.Staged.Space.PointOf(foreseen, plan.Totals[0]));
                return steps(site.Staged, [StartFrom(site.Staged, site.OneStage.Best), .. starts]);
            }));
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            _isStopped = true;
        }

        // A search that did not run still has the plans of those before it.
        sites.ForEach(site => site.Staged.Consider([StartFrom(site.Staged, site.OneStage.Best)]));
    }

    /// <summary>One round holds the next step of every search that is still going.</summary>
    private async Task RunTogetherAsync(string phase, PlanLedger ledger, IEnumerable<IEnumerable<IEnumerable<Purchases>>> searches)
    {
        var going = searches.Select(steps => steps.GetEnumerator()).ToList();
        while ((going = going.FindAll(steps => steps.MoveNext())).Count > 0)
        {
            context.Report(new(phase));
            await ledger.ValueAsync(phase, going.SelectMany(steps => steps.Current), context.Stopping);
        }
    }

    /// <summary>The same searches on all days, each from its plan on the typical days. A stop ends only the mending.</summary>
    private async Task<List<Site>> MendAsync(List<Site> rough)
    {
        context.Report(new("Checking the plans on every day"));
        var plans = rough.SelectMany(site => site.Searches).SelectMany(search => search.Best);
        await _allDays.ValueAsync("all days", _patterns.Select(_allDays.Nothing).Concat(plans), CancellationToken.None);
        var sites = problem.Battery.Buses.Select(bus => Open(bus, _allDays)).ToList();
        var misled = new HashSet<PlanSearch>();
        foreach (var (before, search) in rough.SelectMany(site => site.Searches).Zip(sites.SelectMany(site => site.Searches)))
        {
            var meetsLimits = search.Consider([before.BestPoint])[0].Violation == 0;
            if (meetsLimits != (before.BestFitness.Violation == 0) && !_isStopped)
            {
                misled.Add(search);
            }
        }

        await SearchAsync(
            "Mending", sites, _allDays, (search, starts) => misled.Contains(search) ? search.MendingSteps(starts, NextRandom()) : []);
        return sites;
    }

    private async Task<FeederResult> ConcludeAsync(List<Site> sites)
    {
        var best = Fittest(sites.Select(site => site.Staged.Best));
        context.Report(new("Running the plan on every day"));
        var years = await _allDays.DetailAsync(best);
        if (_typicalDays is not null)
        {
            await _typicalDays.ValueAsync("typical days", best, CancellationToken.None);
        }

        ImmutableArray<PatternOutcome> patterns =
        [
            .. best.Select(_allDays.Price).Select((plan, pattern) => new PatternOutcome(
                plan,
                _allDays.Price(Foresight(sites, pattern)),
                _allDays.Price(_allDays.Nothing(pattern)),
                plan,
                GrowthCurve.Fit(problem.Patterns[pattern].InstalledKw),
                [.. years[pattern]])
            {
                OnTypicalDays = _typicalDays?.Price(best[pattern]),
            }),
        ];
        var result = new FeederResult(
            Strategy(best),
            Strategy(Fittest(sites.Select(site => site.OneStage.Best))),
            [.. sites.Select(site => Strategy(site.Staged.Best))],
            patterns,
            problem.Limits)
        {
            Status = _isStopped ? StudyStatus.Limit : Strategy(best).MeetsLimits ? StudyStatus.Heuristic : StudyStatus.Infeasible,
        };
        return result with { Warnings = [.. FeederWarnings.Of(problem, result)] };
    }

    private Purchases Foresight(List<Site> sites, int pattern) =>
        Fittest(sites.SelectMany(site => site.ByPattern.Append(site.Staged))
            .SelectMany(search => search.Best)
            .Where(plan => plan.Pattern == pattern)
            .Select(ImmutableArray.Create))[0];

    private ImmutableArray<Purchases> Fittest(IEnumerable<ImmutableArray<Purchases>> strategies) =>
        strategies.Select(plans => (Plans: plans, Fitness: PlanSearch.FitnessOf(plans.Select(_allDays.Price))))
            .Aggregate((best, next) => next.Fitness.Beats(best.Fitness) ? next : best).Plans;

    private FeederStrategy Strategy(ImmutableArray<Purchases> plans) => new([.. plans.Select(_allDays.Price)]);

    /// <summary>The searches at one bus.</summary>
    /// <param name="ByPattern">Empty where there is one pattern, since <paramref name="Staged"/> is then its search.</param>
    private sealed record Site(PlanSearch OneStage, ImmutableArray<PlanSearch> ByPattern, PlanSearch Staged)
    {
        public IEnumerable<PlanSearch> Searches => [OneStage, .. ByPattern, Staged];
    }
}
