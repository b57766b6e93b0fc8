using System.Collections.Concurrent;
using EssGrid.Studies.Engine;

namespace EssGrid.Testing;

/// <summary>Runs a study with no grains and no checkpoints.</summary>
public sealed class DirectSearch(IStudy study) : ISearchContext
{
    private readonly ConcurrentDictionary<(int Stage, int Scenario, int Block), IWarmStart?> _warmStarts = [];

    public int Threads { get; init; } = 1;

    public CancellationToken Stopping => CancellationToken.None;

    public static async Task<TResult> RunAsync<TResult>(IStudy study)
        where TResult : StudyResult => (TResult)await study.SearchAsync(new DirectSearch(study));

    public Task<IReadOnlyList<StageValue>> ValueAsync(string label, IReadOnlyList<Valuation> valuations, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<StageValue>>([.. valuations.Select(valuation => Value(valuation, cancellation))]);

    public IReadOnlyList<FinishedRound> Recall(string label) => [];

    public void Report(SearchProgress progress)
    {
    }

    private StageValue Value(Valuation valuation, CancellationToken cancellation)
    {
        var sum = new StageSum(valuation);
        var positions = Enumerable.Range(0, valuation.Scenarios.Length);
        if (Threads == 1)
        {
            positions.ToList().ForEach(ValueScenario);
        }
        else
        {
            var oneAtATime = Partitioner.Create(positions, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneAtATime, new() { MaxDegreeOfParallelism = Threads }, ValueScenario);
        }

        return sum.Total();

        void ValueScenario(int position)
        {
            var scenario = valuation.Scenarios[position];
            foreach (var (block, candidates) in sum.Blocks.Index())
            {
                var key = (valuation.Stage, scenario, block);
                var work = new ScenarioWork(valuation.Stage, scenario, valuation.Measure, candidates)
                {
                    Path = study.Sampler?.Draw(study.PathOf(scenario)),
                    WarmStart = _warmStarts.GetValueOrDefault(key),
                };
                var value = study.Value(work, cancellation);
                _warmStarts[key] = value.WarmStart;
                lock (sum)
                {
                    sum.Add(position, block, value.Summed, value.Kept);
                }
            }
        }
    }
}
