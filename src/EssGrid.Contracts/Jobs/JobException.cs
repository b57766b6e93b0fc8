namespace EssGrid.Contracts.Jobs;

/// <summary>A refusal or a failure that trying again would not change. The message is for the user.</summary>
[GenerateSerializer, Alias("essgrid.job-exception")]
public sealed class JobException(JobFault fault, string message) : Exception(message)
{
    [Id(0)]
    public JobFault Fault { get; } = fault;
}

public enum JobFault
{
    Failed,
    BadInput,
    NotFound,

    /// <summary>The job is not in a state that allows the request.</summary>
    Conflict,
    TooLarge,
}
