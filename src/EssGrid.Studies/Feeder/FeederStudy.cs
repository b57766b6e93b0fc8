using System.Collections.Concurrent;
using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder.Operation;
using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder;

/// <summary>
/// A checkpoint answers any request with the same measure and candidates, so a change to the model takes new numbers.
/// Checkpoints with 0 to 2 weigh all days alike, and hold details from the typical days.
/// </summary>
internal enum FeederMeasure
{
    /// <summary>Sums a year's three earnings, and keeps its <see cref="YearStress"/>.</summary>
    OnTypicalDays = 3,

    /// <summary>The same, without reducing the days.</summary>
    OnAllDays,

    /// <summary>Keeps the year's <see cref="YearDetail"/>, from all its days.</summary>
    Detail,
}

/// <summary>
/// A feeder study on the engine. A scenario is one year of one growth pattern, weighted by its discount factor. A stage's candidate
/// is the battery's bus, and then its power and energy in each of the stage's years.
/// </summary>
internal sealed class FeederStudy(FeederProblem problem) : IStudy
{
    public const int EarningsLength = 3;

    private readonly ConcurrentDictionary<int, Lazy<FeederYear>> _years = [];
    private readonly RadialNetwork _network =
        RadialNetwork.TryCreate(problem.Network, out var radial, out var obstacle) ? radial : throw new UnsolvableStudyException(obstacle);

    public static int Scenario(FeederProblem problem, int pattern, int year) => (pattern * problem.Years) + year - 1;

    public async Task<StudyResult> SearchAsync(ISearchContext context) => await new FeederSearch(problem, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var (pattern, number) = (problem.Patterns[work.Scenario / problem.Years], (work.Scenario % problem.Years) + 1);
        var searched = _years.GetOrAdd(work.Scenario, _ => new(() => Open(pattern, number, TypicalDays.Reduced))).Value;
        var year = (FeederMeasure)work.Measure == FeederMeasure.OnTypicalDays || problem.Method.Reduction == DayReduction.AllDays
            ? searched
            : Open(pattern, number, TypicalDays.All);
        var at = 1 + (2 * (number - pattern.StageYears[work.Stage]));
        var operations = year.Operate([.. work.Candidates.Select(c => new Installation((int)c[0], new(c[at], c[at + 1])))], cancellation);
        if ((FeederMeasure)work.Measure == FeederMeasure.Detail)
        {
            return new([], YearDetail.ToNumbers(problem, year, operations.Single(), searched.Typical));
        }

        var benefits = new YearBenefits(problem, year);
        List<double> earnings = [], stresses = [];
        foreach (var operation in operations)
        {
            earnings.AddRange(benefits.Arbitrage(operation), benefits.FuelSaving(operation), benefits.Reliability(operation));
            stresses.AddRange(YearStress.Of(year, operation, problem.Limits).ToNumbers());
        }

        return new([.. earnings], [.. stresses]);
    }

    private FeederYear Open(GrowthPattern pattern, int year, Func<FeederProblem, GrowthPattern, int, TypicalDays> days) =>
        new(
            problem,
            _network,
            days(problem, pattern, year),
            problem.Patterns.Length > 1 ? $"year {year} of the pattern '{pattern.Name}'" : $"year {year}");
}
