using EssGrid.Studies.Engine;
using EssGrid.Studies.Microgrid.Operation;
using EssGrid.Studies.Microgrid.Search;

namespace EssGrid.Studies.Microgrid;

/// <summary>Values every candidate, closes in on each case's profit boundary, and then looks at the best battery day by day.</summary>
internal sealed class MicrogridSearch(MicrogridProblem problem, ISearchContext context)
{
    private const int ExactStepsPerCall = 500_000;
    private const int ExactStepsPerRound = 100_000_000;
    private const int SwarmsPerRound = 32;

    private readonly YearWeights _year = new(problem.LoadKw.Dates);
    private readonly CapacityCurves _curves = new(problem);
    private readonly MarketTerms _terms = new(problem.Battery.CostPerKwh, Tariff: 0, PriceScale: 1, problem.SubsidyPerKwh);

    private bool IsExact => problem.Dispatch == MicrogridDispatch.Exact;

    public async Task<StudyResult> RunAsync()
    {
        var cases = SensitivityTerms();
        var isFinished = true;
        try
        {
            await ValueAsync(
                "Valuing capacities",
                Enumerable.Range(0, problem.Tariffs.Length).SelectMany(tariff => problem.CandidatesKwh.Select(kwh => (kwh, tariff))));
            await FindProfitBoundariesAsync(cases);
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            isFinished = false;
        }

        var (candidates, best) = (_curves.Candidates(_terms), _curves.Best(_terms));
        var featured = best.EnergyKwh > 0 ? best : candidates.Skip(1).MaxBy(candidate => Math.Round(candidate.BreakEvenCostPerKwh, 6))!;
        var (days, exactMeanDay) = await LookAtDaysAsync(featured.EnergyKwh);
        var usualDay = days.Index().MinBy(day => Math.Abs(day.Item.Saving - featured.MeanDay.Saving)).Index;
        var bestDynamic = candidates.MaxBy(candidate => candidate.DynamicCriterion)!;
        return new MicrogridResult
        {
            Status = !isFinished ? StudyStatus.Limit : IsExact ? StudyStatus.Optimal : StudyStatus.Heuristic,
            Warnings = [.. MicrogridWarnings.Of(problem, best, bestDynamic)],
            Problem = problem,
            Candidates = candidates,
            Best = best,
            BestDynamic = bestDynamic,
            Featured = featured,
            ProfitBoundaryKwh = isFinished ? _curves.ProfitBoundaryKwh(_terms) : null,
            Sensitivity = isFinished ? [.. cases.Select(terms => _curves.Case(terms, featured.EnergyKwh))] : [],
            Days = days,
            Schedule = new MicrogridDay(problem, usualDay, tariff: 0).Schedule(featured.EnergyKwh, problem.Dispatch),
            ExactDailySaving = IsExact ? null : exactMeanDay.Saving,
        };
    }

    private ImmutableArray<MarketTerms> SensitivityTerms() =>
    [
        .. problem.Sensitivity.CostsPerKwh.Select(cost => _terms with { CostPerKwh = cost })
            .Concat(problem.Sensitivity.PriceScales.Select(scale => _terms with { PriceScale = scale }))
            .Concat(Enumerable.Range(0, problem.Tariffs.Length).Select(tariff => _terms with { Tariff = tariff }))
            .Concat(problem.Sensitivity.SubsidiesPerKwh.Select(subsidy => _terms with { SubsidyPerKwh = subsidy }))
            .Prepend(_terms).Distinct(),
    ];

    /// <summary>The swarm's curve is too rough to close in on, so its boundaries are read off the candidates.</summary>
    private async Task FindProfitBoundariesAsync(ImmutableArray<MarketTerms> cases)
    {
        while (IsExact
            && cases.SelectMany(terms => _curves.TowardBoundary(terms).Select(kwh => (kwh, terms.Tariff))).ToList() is [_, ..] capacities)
        {
            await ValueAsync("Finding the profit boundary", capacities.Distinct());
        }
    }

    private async Task ValueAsync(string phase, IEnumerable<(double EnergyKwh, int Tariff)> capacities)
    {
        var perRound = IsExact ? ExactStepsPerRound / problem.LoadKw.Values.Length : SwarmsPerRound / problem.LoadKw.DayCount();
        foreach (var round in capacities.Chunk(Math.Max(1, perRound)))
        {
            context.Report(new(phase));

            // An answer needs one battery to show, so the first round cannot be stopped.
            var cancellation = _curves.Has(problem.CandidatesKwh[0], tariff: 0) ? context.Stopping : CancellationToken.None;
            var values = await context.ValueAsync(phase, [OverAllDays(MicrogridMeasure.MeanDay, round)], cancellation);
            foreach (var (i, (energyKwh, tariff)) in round.Index())
            {
                _curves.Add(energyKwh, tariff, MicrogridStudy.OperationAt(values[0].Sums[0], i));
            }
        }
    }

    private async Task<(ImmutableArray<DayOperation> Days, DayOperation ExactMeanDay)> LookAtDaysAsync(double energyKwh)
    {
        const string Phase = "Running the best battery day by day";
        context.Report(new(Phase));
        MicrogridMeasure[] measures = IsExact ? [MicrogridMeasure.EachDay] : [MicrogridMeasure.EachDay, MicrogridMeasure.ExactMeanDay];
        var values = await context.ValueAsync(
            Phase, [.. measures.Select(measure => OverAllDays(measure, [(energyKwh, 0)]))], CancellationToken.None);
        var exactMeanDay = IsExact ? default : MicrogridStudy.OperationAt(values[1].Sums[0], 0);
        return ([.. values[0].Kept.Select(day => MicrogridStudy.OperationAt(day, 0))], exactMeanDay);
    }

    private Valuation OverAllDays(MicrogridMeasure measure, (double EnergyKwh, int Tariff)[] capacities)
    {
        var days = problem.LoadKw.DayCount();
        double[][] candidates = [.. capacities.Select(capacity => new[] { capacity.EnergyKwh, capacity.Tariff })];
        return new(Stage: 0, (int)measure, [.. Enumerable.Range(0, days)], [.. _year.Shares], candidates)
        {
            CandidatesPerCall = IsExact ? ExactStepsPerCall / problem.LoadKw.StepsPerDay : 1,
        };
    }
}
