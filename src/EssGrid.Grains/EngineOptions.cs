namespace EssGrid.Grains;

/// <summary>What one silo may use.</summary>
public sealed record EngineOptions
{
    public const int DefaultMaxJobs = 4;

    /// <summary>The machine's memory, or the container's limit.</summary>
    private static readonly long MemoryBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Whether messages about unexpected failures carry their stack traces.</summary>
    public static bool ShowsStackTraces => Environment.GetEnvironmentVariable("ESSGRID_DEBUG") is "1";

    /// <summary>How many solves run at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many jobs run at once in the cluster, beside as many on trial.</summary>
    public int MaxJobs { get; init; } = DefaultMaxJobs;

    /// <summary>How long a job that finds no free place may run, in case it is a small one.</summary>
    public TimeSpan Trial { get; init; } = TimeSpan.FromMinutes(1);

    public long WarmStartBytes { get; init; } = Math.Min(MemoryBytes / 4, 4L << 30);

    public long PathBytes { get; init; } = Math.Min(MemoryBytes / 16, 1L << 30);

    /// <summary>Whether it is the silo inside <c>run</c>, which no other can join.</summary>
    internal bool IsEmbedded { get; init; }
}
