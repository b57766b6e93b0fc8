namespace EssGrid.Contracts.Jobs;

/// <summary>Where a job stands. This is what <c>status --json</c> and the HTTP API show.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.job-status")]
public sealed record JobStatus
{
    internal const string ForStorage = "the storage, which does not answer.";

    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required string Name { get; init; }

    [Id(2)]
    public required string Kind { get; init; }

    [Id(3)]
    public required JobState State { get; init; }

    /// <summary>How many rounds are finished and checkpointed. It never goes back.</summary>
    [Id(4)]
    public int Iteration { get; init; }

    /// <summary>What the search is doing.</summary>
    [Id(5)]
    public string? Phase { get; init; }

    [Id(6)]
    public double? LowerBound { get; init; }

    [Id(7)]
    public double? UpperBound { get; init; }

    [Id(8)]
    public double? Gap { get; init; }

    /// <summary>How many scenarios of the present round have been valued.</summary>
    [Id(9)]
    public int ScenariosDone { get; init; }

    /// <summary>How many scenarios the present round has.</summary>
    [Id(10)]
    public int Scenarios { get; init; }

    /// <summary>The status of the result, once the job is done.</summary>
    [Id(11)]
    public ResultStatus? Result { get; init; }

    /// <summary>Why the job has no result.</summary>
    [Id(12)]
    public string? Error { get; init; }

    /// <summary>Whether the error lies in the study's inputs.</summary>
    [Id(13)]
    public bool BadInput { get; init; }

    [Id(14)]
    public required DateTimeOffset SubmittedAt { get; init; }

    [Id(15)]
    public DateTimeOffset? FinishedAt { get; init; }

    /// <summary>The names of the result's files.</summary>
    [Id(16)]
    public IReadOnlyList<string>? Files { get; init; }

    /// <summary>The answer in a few lines of text.</summary>
    [Id(17)]
    public string? Summary { get; init; }

    /// <summary>What holds the job up, in words that follow "waits for": the storage, or a lost silo. Null where nothing does.</summary>
    [Id(18)]
    public string? Waiting { get; init; }

    public static JobStatus Queued(JobRequest request, DateTimeOffset now) =>
        new() { Id = request.Input.JobId, Name = request.Name, Kind = request.Kind, State = JobState.Queued, SubmittedAt = now };

    public bool HasEnded() => State is not (JobState.Queued or JobState.Running);
}

public enum JobState
{
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>The <c>status</c> of <c>result.json</c>.</summary>
public enum ResultStatus
{
    Optimal,
    Heuristic,
    Limit,
    Infeasible,
}
