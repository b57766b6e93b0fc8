namespace EssGrid.Contracts.Jobs;

/// <summary>A member of the cluster, and what it is doing. Of one that does not answer, only the address is known.</summary>
[GenerateSerializer, Immutable, Alias("essgrid.silo-load")]
public sealed record SiloLoad
{
    /// <summary>Where the other silos reach it.</summary>
    [Id(0)]
    public required string Address { get; init; }

    /// <summary>One of "active", "waiting for storage" and "not answering".</summary>
    [Id(1)]
    public required string State { get; init; }

    [Id(2)]
    public string? Host { get; init; }

    [Id(3)]
    public string? Version { get; init; }

    /// <summary>How many solves it runs at once.</summary>
    [Id(4)]
    public int? Threads { get; init; }

    [Id(5)]
    public int? BusyThreads { get; init; }

    /// <summary>The solves that it has been given and has not begun.</summary>
    [Id(6)]
    public int? WaitingSolves { get; init; }

    [Id(7)]
    public int? MemoryMb { get; init; }

    /// <summary>Its active grains, by type.</summary>
    [Id(8)]
    public IReadOnlyDictionary<string, int>? Grains { get; init; }
}
