using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder.Search;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// The course of a feeder study, at every bus on offer side by side: the best one-stage plan; the best staged plan of each growth
/// pattern; the one first stage that is best over all of them; and then the evidence. Each search starts from the answers before it.
/// </summary>
internal sealed class FeederSearch(FeederProblem problem, ISearchContext context)
{
    private readonly PlanLedger _ledger = new(problem, context, FeederMeasure.OnTypicalDays);
    private readonly ImmutableArray<int> _patterns = [.. Enumerable.Range(0, problem.Patterns.Length)];
    private int _streams;

    public async Task<FeederResult> RunAsync()
    {
        context.Report(new("Finding each year's typical days"));
        await _ledger.ValueAsync("without storage", _patterns.Select(_ledger.Nothing), CancellationToken.None);
        var sites = problem.Battery.Buses.Select(Open).ToList();
        var stopped = false;
        try
        {
            await SearchAsync(sites);
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            stopped = true;
        }

        // A search that was stopped before it began still has the plans of those before it.
        sites.ForEach(site => site.Staged.Consider([StartFrom(site.Staged, site.OneStage.Best)]));
        return await ConcludeAsync(sites, stopped);
    }

    private Site Open(int bus)
    {
        PlanSearch Search(ImmutableArray<int> patterns, bool staged)
        {
            var search = new PlanSearch(problem, _ledger, new(problem, patterns, bus, staged));
            search.Consider([new double[search.Space.Upper.Length]]);
            return search;
        }

        return new(
            Search(_patterns, staged: false),
            _patterns.Length > 1 ? [.. _patterns.Select(pattern => Search([pattern], staged: true))] : [],
            Search(_patterns, staged: true));
    }

    private async Task SearchAsync(List<Site> sites)
    {
        await RunTogetherAsync("Searching one-stage plans", sites.Select(site => Steps(site.OneStage, [])));
        await RunTogetherAsync(
            "Searching each growth pattern's plan",
            sites.SelectMany(site => site.ByPattern.Select(search => Steps(search, [StartFrom(search, site.OneStage.Best)]))));
        await RunTogetherAsync("Searching staged plans", sites.Select(site =>
        {
            var foreseen = site.ByPattern.Select(search => search.Best[0]).ToList();
            return Steps(
                site.Staged,
                [StartFrom(site.Staged, site.OneStage.Best), .. foreseen.Select(plan => site.Staged.Space.PointOf(foreseen, plan.Totals[0]))]);
        }));
    }

    private static double[] StartFrom(PlanSearch search, ImmutableArray<Purchases> plans) => search.Space.PointOf(plans, plans[0].Totals[0]);

    /// <summary>Streams count down from -1, apart from those that draw each year's days.</summary>
    private IEnumerable<IEnumerable<Purchases>> Steps(PlanSearch search, double[][] starts) =>
        search.Steps(starts, new SeededRandom(problem.Method.Seed, --_streams));

    /// <summary>One round holds the next step of every search that is still going.</summary>
    private async Task RunTogetherAsync(string phase, IEnumerable<IEnumerable<IEnumerable<Purchases>>> searches)
    {
        var going = searches.Select(steps => steps.GetEnumerator()).ToList();
        while ((going = going.FindAll(steps => steps.MoveNext())).Count > 0)
        {
            context.Report(new(phase));
            await _ledger.ValueAsync(phase, going.SelectMany(steps => steps.Current), context.Stopping);
        }
    }

    private async Task<FeederResult> ConcludeAsync(List<Site> sites, bool stopped)
    {
        var best = Fittest(sites.Select(site => site.Staged.Best));
        context.Report(new("Checking the plan on every day"));
        var years = await _ledger.DetailAsync(best);
        var onAllDays = stopped ? null : await PriceOnAllDaysAsync(best);
        ImmutableArray<PatternOutcome> patterns =
        [
            .. _patterns.Select(pattern => new PatternOutcome(
                _ledger.Price(best[pattern]),
                _ledger.Price(Foresight(sites, pattern)),
                _ledger.Price(_ledger.Nothing(pattern)),
                onAllDays?[pattern],
                GrowthCurve.Fit(problem.Patterns[pattern].InstalledKw),
                [.. years[pattern]])),
        ];
        var result = new FeederResult(
            Strategy(best),
            Strategy(Fittest(sites.Select(site => site.OneStage.Best))),
            [.. sites.Select(site => Strategy(site.Staged.Best))],
            patterns,
            problem.Limits)
        {
            Status = stopped ? StudyStatus.Limit : Strategy(best).MeetsLimits ? StudyStatus.Heuristic : StudyStatus.Infeasible,
        };
        return result with { Warnings = [.. FeederWarnings.Of(problem, result)] };
    }

    private async Task<FeederPlan[]?> PriceOnAllDaysAsync(ImmutableArray<Purchases> plans)
    {
        var ledger = problem.Method.Reduction == DayReduction.AllDays ? _ledger : new(problem, context, FeederMeasure.OnAllDays);
        await ledger.ValueAsync("all days", [.. _patterns.Select(ledger.Nothing), .. plans], CancellationToken.None);
        return [.. plans.Select(ledger.Price)];
    }

    private Purchases Foresight(List<Site> sites, int pattern) =>
        Fittest(sites.SelectMany(site => site.ByPattern.Append(site.Staged))
            .SelectMany(search => search.Best)
            .Where(plan => plan.Pattern == pattern)
            .Select(ImmutableArray.Create))[0];

    private ImmutableArray<Purchases> Fittest(IEnumerable<ImmutableArray<Purchases>> strategies) =>
        strategies.Select(plans => (Plans: plans, Fitness: PlanSearch.FitnessOf(plans.Select(_ledger.Price))))
            .Aggregate((best, next) => next.Fitness.Beats(best.Fitness) ? next : best).Plans;

    private FeederStrategy Strategy(ImmutableArray<Purchases> plans) => new([.. plans.Select(_ledger.Price)]);

    /// <summary>The searches at one bus.</summary>
    /// <param name="ByPattern">Empty where there is one pattern, since <paramref name="Staged"/> is then its search.</param>
    private sealed record Site(PlanSearch OneStage, ImmutableArray<PlanSearch> ByPattern, PlanSearch Staged);
}
