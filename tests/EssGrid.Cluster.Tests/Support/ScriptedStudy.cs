using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using EssGrid.Grains.Jobs;
using EssGrid.Studies.Engine;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>A study whose search and values a test spells out.</summary>
internal sealed class ScriptedStudy(Func<ISearchContext, Task<double>> search) : IStudy
{
    private static readonly ConcurrentDictionary<string, ScriptedStudy> Known = [];

    [ThreadStatic]
    private static int _silo;

    private readonly string _name = Guid.NewGuid().ToString("N");

    public static IPublisher Publisher { get; } = new NumberPublisher();

    /// <summary>By default, each candidate's first number times the scenario's number; the scenario's number is kept.</summary>
    public Func<ScenarioWork, CancellationToken, ScenarioValue> Valuer { get; init; } =
        (work, _) => new([.. work.Candidates.Select(candidate => candidate[0] * work.Scenario)], [work.Scenario]);

    public IPathSampler? Sampler { get; init; }

    public ConcurrentQueue<ScenarioWork> Solved { get; } = [];

    /// <summary>Inside <see cref="Valuer"/>, the number of the silo that is solving.</summary>
    public static int Silo => _silo;

    public static IStudy Open(StudyPackage package, int silo) =>
        package.Header.Kind == "scripted" ? new OnSilo(Known[package.Problem.GetString()!], silo) : package.Open();

    /// <summary>One candidate over scenarios 0 to <paramref name="scenarios"/> - 1, each of weight 1.</summary>
    public static Valuation Over(int scenarios, double candidate) =>
        new(0, 0, [.. Enumerable.Range(0, scenarios)], [.. Enumerable.Repeat(1.0, scenarios)], [[candidate]]);

    public StudyPackage Package()
    {
        Known[_name] = this;
        return new(new("scripted", "A scripted study", "USD", 1, [], [], []), JsonSerializer.SerializeToElement(_name));
    }

    public async Task<StudyResult> SearchAsync(ISearchContext context) => new Number(await search(context))
    {
        Status = context.Stopping.IsCancellationRequested ? StudyStatus.Limit : StudyStatus.Optimal,
    };

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var value = Valuer(work, cancellation);
        Solved.Enqueue(work);
        return value;
    }

    private sealed record Number(double Value) : StudyResult;

    private sealed class OnSilo(ScriptedStudy study, int silo) : IStudy
    {
        public IPathSampler? Sampler => study.Sampler;

        public Task<StudyResult> SearchAsync(ISearchContext context) => study.SearchAsync(context);

        public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
        {
            _silo = silo;
            return study.Value(work, cancellation);
        }

        public IWarmStart UnpackWarmStart(byte[] packed) => new CountedWarmStart(packed[0]);
    }

    private sealed class NumberPublisher : IPublisher
    {
        public Publication Publish(StudyHeader header, StudyResult result)
        {
            if (result is not Number number)
            {
                return new EssGrid.Silo.Publisher().Publish(header, result);
            }

            var text = JsonSerializer.Serialize(number.Value);
            return new([new("result.json", Encoding.UTF8.GetBytes(text))], text);
        }
    }
}

internal sealed record CountedWarmStart(int Solves, int Bytes = 100) : IWarmStart
{
    public byte[] Pack() => [(byte)Solves];
}

internal static class SearchContextExtensions
{
    public static async Task<double> SumAsync(this ISearchContext context, int scenarios, double candidate) =>
        (await context.ValueAsync("search", [ScriptedStudy.Over(scenarios, candidate)], context.Stopping))[0].Sums[0][0];
}
