using EssGrid.Studies.Engine;
using EssGrid.Studies.Microgrid.Operation;

namespace EssGrid.Studies.Microgrid;

internal enum MicrogridMeasure
{
    /// <summary>A <see cref="DayOperation"/>, to be averaged over the days.</summary>
    MeanDay,

    /// <summary>The same, kept day by day.</summary>
    EachDay,

    /// <summary>The mean day under the exact dispatch, whatever the study's is.</summary>
    ExactMeanDay,
}

/// <summary>A scenario is a day, and a candidate is a capacity in kWh followed by the index of a tariff.</summary>
internal sealed class MicrogridStudy(MicrogridProblem problem) : IStudy
{
    private const int NumbersPerCandidate = 3;

    public static DayOperation OperationAt(double[] numbers, int candidate) =>
        new(
            numbers[NumbersPerCandidate * candidate],
            numbers[(NumbersPerCandidate * candidate) + 1],
            numbers[(NumbersPerCandidate * candidate) + 2]);

    public Task<StudyResult> SearchAsync(ISearchContext context) => new MicrogridSearch(problem, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var measure = (MicrogridMeasure)work.Measure;
        var numbers = new double[NumbersPerCandidate * work.Candidates.Count];
        MicrogridDay? day = null;
        foreach (var (i, candidate) in work.Candidates.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var (energyKwh, tariff) = (candidate[0], (int)candidate[1]);
            day = day?.Tariff == tariff ? day : new(problem, work.Scenario, tariff);
            var at = NumbersPerCandidate * i;
            (numbers[at], numbers[at + 1], numbers[at + 2]) =
                day.Operate(energyKwh, measure == MicrogridMeasure.ExactMeanDay ? MicrogridDispatch.Exact : problem.Dispatch);
        }

        return measure == MicrogridMeasure.EachDay ? new([], numbers) : new(numbers, []);
    }
}
