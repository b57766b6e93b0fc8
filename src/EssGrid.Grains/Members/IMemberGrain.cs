using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;

namespace EssGrid.Grains.Members;

/// <summary>One silo, as the others see it.</summary>
[Alias("essgrid.member")]
internal interface IMemberGrain : IGrainWithStringKey
{
    [Alias("pulse")]
    Task<Pulse> PulseAsync();

    [Alias("describe")]
    Task<SiloLoad> DescribeAsync();

    /// <summary>Gives up some warm starts to the silo that will solve them from now on.</summary>
    /// <returns>Each one packed; null where there is none.</returns>
    [Alias("hand-over"), ResponseTimeout("00:00:02")]
    Task<byte[]?[]> HandOverAsync(JobInput input, SolveKey[] keys);

    /// <summary>Stops a job's solves on this silo and frees what they kept.</summary>
    [Alias("release")]
    Task ReleaseAsync(JobInput input);
}

[GenerateSerializer, Immutable, Alias("essgrid.pulse")]
internal sealed record Pulse([property: Id(0)] int Threads, [property: Id(1)] bool WaitsForStorage);
