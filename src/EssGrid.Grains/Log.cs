using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Job {JobId} is queued.")]
    public static partial void Queued(this ILogger logger, string jobId);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is coordinated here, from iteration {Iteration}.")]
    public static partial void Started(this ILogger logger, string jobId, int iteration);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is solved here, on {Threads} threads.")]
    public static partial void Prepared(this ILogger logger, string jobId, int threads);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is handed over at iteration {Iteration}.")]
    public static partial void HandedOver(this ILogger logger, string jobId, int iteration);

    [LoggerMessage(LogLevel.Information, "Job {JobId} is {State} at iteration {Iteration}. {Reason}")]
    public static partial void Ended(this ILogger logger, string jobId, JobState state, int iteration, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} was interrupted and will go on from its checkpoints. {Reason}")]
    public static partial void Interrupted(this ILogger logger, string jobId, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} goes on without silo {Silo} for now. {Reason}")]
    public static partial void LostSilo(this ILogger logger, string jobId, SiloAddress silo, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} solves scenario {Scenario} again, from cold. {Reason}")]
    public static partial void SolveRetried(this ILogger logger, string jobId, int scenario, string reason);

    [LoggerMessage(LogLevel.Warning, "Job {JobId} cannot be reached for now. {Reason}")]
    public static partial void Unreachable(this ILogger logger, string jobId, string reason);
}
