using System.Runtime.InteropServices;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder.Operation;

namespace EssGrid.Studies.Feeder.Search;

/// <summary>A plan for one growth pattern, before it is priced. The pattern and the bus are indices.</summary>
/// <param name="Totals">For each stage, all that has been bought up to it.</param>
internal sealed record Purchases(int Pattern, int Bus, ImmutableArray<BatterySize> Totals);

/// <summary>
/// Has the stages value plans, and adds up their NPV (1). A stage's earnings depend only on what is in service in it, so each is
/// asked about each size once, however many plans share it.
/// </summary>
internal sealed class PlanLedger(FeederProblem problem, ISearchContext context, FeederMeasure measure)
{
    private readonly PlanEconomics _economics = new(problem);
    private readonly Dictionary<StageKey, StageOutcome> _outcomes = [];

    public Purchases Nothing(int pattern) =>
        new(pattern, problem.Battery.Buses[0], [.. problem.Patterns[pattern].StageYears.Select(_ => default(BatterySize))]);

    /// <summary>Values, in one round, whatever these plans need that is not yet known.</summary>
    public async Task ValueAsync(string label, IEnumerable<Purchases> plans, CancellationToken cancellation)
    {
        var unknown = plans.SelectMany(KeysOf).Where(key => !_outcomes.ContainsKey(key)).Distinct()
            .GroupBy(key => (key.Pattern, key.Stage), (_, keys) => keys.ToArray()).ToList();
        if (unknown.Count == 0)
        {
            return;
        }

        var values = await context.ValueAsync(label, [.. unknown.Select(keys => Valuation(keys, measure))], cancellation);
        foreach (var (keys, value) in unknown.Zip(values))
        {
            foreach (var (i, key) in keys.Index())
            {
                var earnings = value.Sums[0].AsSpan(i * FeederStudy.EarningsLength);
                _outcomes[key] = new(
                    new(earnings[0], earnings[1], earnings[2], 0, 0, 0),
                    Array.ConvertAll(value.Kept, year => YearStress.Read(year.AsSpan(i * YearStress.Length))));
            }
        }
    }

    /// <summary>The year-by-year figures of some plans, in one round.</summary>
    public async Task<ILookup<int, YearOutcome>> DetailAsync(IEnumerable<Purchases> plans)
    {
        var keys = plans.SelectMany(KeysOf).ToList();
        var values = await context.ValueAsync("detail", [.. keys.Select(key => Valuation([key], FeederMeasure.Detail))], CancellationToken.None);
        return keys.Zip(values)
            .SelectMany(stage => problem.Patterns[stage.First.Pattern].YearsOf(stage.First.Stage).Select((year, i) =>
                (stage.First.Pattern, Year: YearDetail.Read(year, stage.First.InService(i), stage.Second.Kept[i]))))
            .ToLookup(year => year.Pattern, year => year.Year);
    }

    /// <summary>Prices a plan that has been valued, as must have been the plan of buying <see cref="Nothing"/>.</summary>
    public FeederPlan Price(Purchases plan)
    {
        var pattern = problem.Patterns[plan.Pattern];
        var stages = new PlanStage[plan.Totals.Length];
        var years = new List<YearStress>(problem.Years);
        foreach (var key in KeysOf(plan))
        {
            var (stage, outcome) = (key.Stage, _outcomes[key]);
            var (firstYear, bought) = (pattern.StageYears[stage], plan.Totals[stage] - (stage > 0 ? plan.Totals[stage - 1] : default));
            years.AddRange(outcome.Years);
            stages[stage] = new(stage + 1, firstYear, pattern.LastYearOf(stage), bought, plan.Totals[stage], outcome.Earnings with
            {
                Deferral = stage + 1 < stages.Length ? 0 : Deferral(key, years[^1]),
                SurplusValue = _economics.SurplusValue(bought, firstYear),
                Investment = _economics.Investment(bought, firstYear),
            });
        }

        return new(
            pattern,
            problem.Network.Buses[plan.Bus].Number,
            ImmutableCollectionsMarshal.AsImmutableArray(stages),
            VoltageShare(years.Average(year => year.ViolationHours)),
            VoltageShare(years.Max(year => year.ViolationHours)),
            Shortfall(years));
    }

    /// <summary>Counted once, on the peak of the last year, and as that year's earning.</summary>
    private double Deferral(StageKey lastStage, YearStress lastYear)
    {
        var without = _outcomes[lastStage with { Candidate = new double[lastStage.Candidate.Length] }].Years[^1];
        return _economics.Deferral(without.PeakKw, lastYear.PeakKw)
            * _economics.Weight(problem.Patterns[lastStage.Pattern], lastStage.Stage, problem.Years);
    }

    /// <summary>Rounded, so that plans with the same hours at fault are equal and their NPV decides between them.</summary>
    private double Shortfall(List<YearStress> years)
    {
        var limits = problem.Limits;
        double Lacking(double violationHours) => Math.Max(0, limits.Confidence - VoltageShare(violationHours));
        var voltage = limits.Over == ConfidenceSpan.Horizon
            ? Lacking(years.Average(year => year.ViolationHours))
            : years.Sum(year => Lacking(year.ViolationHours));
        var overload = limits.SubstationKw is { } mostKw
            ? years.Sum(year => Math.Max(0, (Math.Max(year.PeakKw, year.ReversePeakKw) / mostKw) - 1))
            : 0;
        return Math.Round(voltage + overload + years.Sum(year => year.UnsolvedHours), 10);
    }

    private static double VoltageShare(double violationHoursPerYear) => Math.Max(0, 1 - (violationHoursPerYear / YearStress.HoursInYear));

    private IEnumerable<StageKey> KeysOf(Purchases plan)
    {
        var pattern = problem.Patterns[plan.Pattern];
        for (var stage = 0; stage < plan.Totals.Length; stage++)
        {
            var firstYear = pattern.StageYears[stage];
            var candidate = new double[1 + (2 * (pattern.LastYearOf(stage) - firstYear + 1))];

            // No battery is the same at every bus.
            candidate[0] = plan.Totals[stage] == default ? 0 : plan.Bus;
            for (var at = 1; at < candidate.Length; at += 2)
            {
                (candidate[at], candidate[at + 1]) = _economics.InService(pattern, plan.Totals, stage, firstYear + (at / 2));
            }

            yield return new(plan.Pattern, stage, candidate);
        }
    }

    private Valuation Valuation(StageKey[] keys, FeederMeasure asked)
    {
        var (pattern, stage) = (problem.Patterns[keys[0].Pattern], keys[0].Stage);
        return new(
            stage,
            (int)asked,
            [.. pattern.YearsOf(stage).Select(year => FeederStudy.Scenario(problem, keys[0].Pattern, year))],
            [.. pattern.YearsOf(stage).Select(year => _economics.Weight(pattern, stage, year))],
            [.. keys.Select(key => key.Candidate)])
        {
            CandidatesPerCall = measure == FeederMeasure.OnAllDays ? 16 : 256,
        };
    }

    /// <param name="Candidate">As <see cref="FeederStudy"/> takes it.</param>
    private readonly record struct StageKey(int Pattern, int Stage, double[] Candidate)
    {
        public BatterySize InService(int yearOfStage) => new(Candidate[1 + (2 * yearOfStage)], Candidate[2 + (2 * yearOfStage)]);

        public bool Equals(StageKey other) =>
            Pattern == other.Pattern && Stage == other.Stage && Candidate.AsSpan().SequenceEqual(other.Candidate);

        public override int GetHashCode() =>
            HashCode.Combine(Pattern, Stage, Candidate[0], Candidate[1], Candidate[2], Candidate[^2], Candidate[^1]);
    }

    private sealed record StageOutcome(BenefitSplit Earnings, YearStress[] Years);
}
