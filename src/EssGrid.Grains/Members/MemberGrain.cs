using EssGrid.Contracts.Jobs;
using EssGrid.Contracts.Valuing;
using EssGrid.Core;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Valuing;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace EssGrid.Grains.Members;

[GrainType("member"), Reentrant, PinnedPlacement, GrainDirectory(NoDirectory.Name)]
internal sealed class MemberGrain(Workbenches workbenches, SolverPool pool, StorageWatch storage, ILocalSiloDetails silo) : Grain, IMemberGrain
{
    public Task<Pulse> PulseAsync() => Task.FromResult(new Pulse(pool.Threads, storage.IsStuck));

    public async Task<SiloLoad> DescribeAsync()
    {
        var statistics = await GrainFactory.GetGrain<IManagementGrain>(0).GetSimpleGrainStatistics([silo.SiloAddress]);
        var (busy, waiting) = pool.Load;
        return new()
        {
            Address = $"{silo.SiloAddress.Endpoint}",
            State = storage.IsStuck ? "waiting for storage" : "active",
            Host = silo.DnsHostName,
            Version = ToolVersion.Text,
            Threads = pool.Threads,
            BusyThreads = busy,
            WaitingSolves = waiting,
            MemoryMb = (int)(Environment.WorkingSet >> 20),
            Grains = statistics.Where(type => type.ActivationCount > 0 && type.GrainType.StartsWith(nameof(EssGrid), StringComparison.Ordinal))
                .OrderBy(type => ShortName(type.GrainType), StringComparer.Ordinal)
                .ToDictionary(type => ShortName(type.GrainType), type => type.ActivationCount),
        };
    }

    public Task<byte[]?[]> HandOverAsync(JobInput input, SolveKey[] keys) =>
        Task.FromResult(workbenches.Find(input) is { } workbench ? Array.ConvertAll(keys, workbench.HandOver) : []);

    public Task ReleaseAsync(JobInput input)
    {
        workbenches.Release(input);
        return Task.CompletedTask;
    }

    /// <summary><c>pair</c> for <c>EssGrid.Grains.Valuing.PairGrain,EssGrid.Grains</c>.</summary>
    private static string ShortName(string type) => type.Split(',')[0].Split('.')[^1][..^nameof(Grain).Length].ToLowerInvariant();
}
