namespace EssGrid.Studies.Engine;

/// <summary>What every kind's result has. Formats writes it as files, and Reports as a page.</summary>
public abstract record StudyResult
{
    public required StudyStatus Status { get; init; }

    /// <summary>What the search noticed. Warnings about the inputs are in the <see cref="StudyHeader"/>.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];
}

public enum StudyStatus
{
    Optimal,
    Heuristic,
    Limit,
    Infeasible,
}
