using EssGrid.Contracts.Jobs;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains;

internal static class Failures
{
    /// <summary>What a study's own code throws would be thrown again on any silo, so it ends the job.</summary>
    public static JobException ForGood(string doing, Exception exception) => exception switch
    {
        JobException known => known,
        UnsolvableStudyException => new(JobFault.BadInput, exception.Message),
        AggregateException { InnerException: { } inner } => ForGood(doing, inner),
        _ => new(JobFault.Failed, $"{doing} failed: {(EngineOptions.ShowsStackTraces ? exception.ToString() : exception.Message)}"),
    };
}
