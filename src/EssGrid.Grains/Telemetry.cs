using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace EssGrid.Grains;

/// <summary>
/// The engine's traces and metrics. Messages carry their trace context themselves, so that a job is one trace
/// however often it is resumed, and the polling around it is in none.
/// </summary>
public static class Telemetry
{
    public const string Name = "EssGrid";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    internal static Counter<long> Solves { get; } = Meter.CreateCounter<long>("essgrid.solves", "{solve}", "Solves finished.");

    internal static Counter<long> Pairs { get; } = Meter.CreateCounter<long>("essgrid.pairs", "{grain}", "Pair grains that were given work.");

    internal static Histogram<double> SolveSeconds { get; } = Meter.CreateHistogram(
        "essgrid.solve.duration",
        "s",
        "The time that one solve took.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100] });

    internal static Counter<long> Retries { get; } =
        Meter.CreateCounter<long>("essgrid.retries", "{retry}", "Solves and searches that were started again, by reason.");

    internal static Counter<long> Rounds { get; } = Meter.CreateCounter<long>("essgrid.rounds", "{round}", "Rounds checkpointed.");

    internal static Counter<long> PathsDrawn { get; } = Meter.CreateCounter<long>("essgrid.paths.drawn", "{path}", "Sample paths drawn.");

    internal static UpDownCounter<long> WaitingSolves { get; } =
        Meter.CreateUpDownCounter<long>("essgrid.solves.waiting", "{solve}", "Solves of the present rounds that are not finished.");

    internal static LiveGauge QueuedJobs { get; } = new(Meter, "essgrid.jobs.queued", "Jobs that wait for their turn.");

    internal static LiveGauge RunningJobs { get; } = new(Meter, "essgrid.jobs.running", "Jobs that are running.");

    internal static LiveGauge Gap { get; } = new(Meter, "essgrid.gap", "The relative gap between a running job's bounds.");

    internal static Activity? StartSpan(string name, string jobId, string? traceParent)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        ActivityContext.TryParse(traceParent, null, out var parent);
        return Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag("essgrid.job.id", jobId);
    }

    internal static void CountRetries(long count, string reason) => Retries.Add(count, new KeyValuePair<string, object?>("reason", reason));
}
