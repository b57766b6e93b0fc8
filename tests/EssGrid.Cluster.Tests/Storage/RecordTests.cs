using System.Net;
using EssGrid.Grains.Jobs;
using EssGrid.Silo.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;

namespace EssGrid.Cluster.Tests.Storage;

/// <summary>What Orleans relies on in membership, grain state and reminders. Azure's providers show that the expectations are right.</summary>
[Collection(nameof(StorageServers))]
public sealed class RecordTests(StorageServers servers) : IAsyncLifetime
{
    private static readonly DateTime Noon = new(2030, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    private readonly List<IHost> _hosts = [];

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => Task.WhenAll(_hosts.Select(async host =>
    {
        await host.StopAsync();
        host.Dispose();
    }));

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task Of_silos_that_read_one_version_of_the_membership_only_one_changes_it(StorageKind kind)
    {
        var table = await MembershipAsync(kind);
        var empty = await table.ReadAllAsync(default);

        var joined = await Task.WhenAll(
            Enumerable.Range(1, 6).Select(port => table.InsertRowAsync(Member(port), empty.Version.Next(), default)));

        Assert.Single(joined, each => each);
        var read = await table.ReadAllAsync(default);
        var (member, etag) = Assert.Single(read.Members);
        Assert.Equal(empty.Version.Version + 1, read.Version.Version);
        Assert.False(await table.InsertRowAsync(member, read.Version.Next(), default));

        member.AddSuspector(Member(9).SiloAddress, Noon);
        Assert.True(await table.UpdateRowAsync(member, etag, read.Version.Next(), default));
        member.Status = SiloStatus.Dead;
        Assert.False(await table.UpdateRowAsync(member, etag, read.Version.Next(), default));

        var stored = Assert.Single((await table.ReadAllAsync(default)).Members).Item1;
        Assert.Equal(SiloStatus.Active, stored.Status);
        Assert.Equal(Tuple.Create(Member(9).SiloAddress, Noon), Assert.Single(stored.SuspectTimes!));
        Assert.Empty((await (await MembershipAsync(kind)).ReadAllAsync(default)).Members);
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task A_heartbeat_changes_no_version_and_only_the_long_dead_are_cleaned_up(StorageKind kind)
    {
        var table = await MembershipAsync(kind);
        var living = Member(1);
        foreach (var member in (MembershipEntry[])[living, Member(2, SiloStatus.Dead)])
        {
            Assert.True(await table.InsertRowAsync(member, (await table.ReadAllAsync(default)).Version.Next(), default));
        }

        var before = await table.ReadAllAsync(default);
        living.IAmAliveTime = Noon.AddMinutes(1);
        await table.UpdateIAmAliveAsync(living, default);
        await table.CleanupDefunctSiloEntriesAsync(Noon.AddDays(-1), default);

        var after = await table.ReadAllAsync(default);
        Assert.Equal((before.Version.Version, 2), (after.Version.Version, after.Members.Count));
        await table.CleanupDefunctSiloEntriesAsync(Noon.AddDays(1), default);
        Assert.Equal(living.IAmAliveTime, Assert.Single((await table.ReadAllAsync(default)).Members).Item1.IAmAliveTime);
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task A_grain_s_state_is_its_own_and_a_stale_writer_is_refused(StorageKind kind)
    {
        var storage = (await StartedAsync(kind)).GetRequiredService<IGrainStorage>();
        static GrainId Job(string id) => GrainId.Create("coordinator", id);
        async Task<GrainState<StoredJob>> ReadAsync(string id)
        {
            var state = new GrainState<StoredJob>(new());
            await storage.ReadStateAsync("job", Job(id), state);
            return state;
        }

        var (first, rival) = (await ReadAsync("a1"), await ReadAsync("a1"));
        await storage.WriteStateAsync("job", Job("a1"), first);
        await Assert.ThrowsAnyAsync<InconsistentStateException>(() => storage.WriteStateAsync("job", Job("a1"), rival));

        rival = await ReadAsync("a1");
        first.State = new() { FruitlessStarts = 3 };
        await storage.WriteStateAsync("job", Job("a1"), first);
        await Assert.ThrowsAnyAsync<InconsistentStateException>(() => storage.WriteStateAsync("job", Job("a1"), rival));
        await Assert.ThrowsAnyAsync<InconsistentStateException>(() => storage.ClearStateAsync("job", Job("a1"), rival));
        Assert.Equal(3, (await ReadAsync("a1")).State!.FruitlessStarts);
        Assert.False((await ReadAsync("A1")).RecordExists);
        Assert.False((await ReadAsync("0a1")).RecordExists);

        await storage.ClearStateAsync("job", Job("a1"), first);
        Assert.False((await ReadAsync("a1")).RecordExists);
        await storage.WriteStateAsync("job", Job("a1"), first);
        Assert.True((await ReadAsync("a1")).RecordExists);
    }

    [Theory, On(StorageKind.Azurite), On(StorageKind.Postgres)]
    public async Task A_reminder_is_in_exactly_the_ranges_that_hold_its_hash_until_it_is_removed(StorageKind kind)
    {
        var table = (await StartedAsync(kind)).GetRequiredService<IReminderTable>();
        var grain = GrainId.Create("registry", "0");
        var hash = grain.GetUniformHashCode();
        ReminderEntry Reminder(int days) =>
            new() { GrainId = grain, ReminderName = "wake", StartAt = Noon.AddYears(50), Period = TimeSpan.FromDays(days) };
        var stale = await table.UpsertRow(Reminder(days: 1));
        var etag = await table.UpsertRow(Reminder(days: 100));

        var stored = Assert.Single((await table.ReadRows(grain)).Reminders);
        Assert.Equal((Noon.AddYears(50), TimeSpan.FromDays(100)), (stored.StartAt.ToUniversalTime(), stored.Period));
        Assert.Single((await table.ReadRows(hash - 1, hash)).Reminders);
        Assert.Single((await table.ReadRows(hash + 1, hash)).Reminders);
        Assert.Empty((await table.ReadRows(hash, hash + 1)).Reminders);
        Assert.Empty((await table.ReadRows(hash, hash - 1)).Reminders);

        Assert.False(await table.RemoveRow(grain, "wake", stale!));
        Assert.True(await table.RemoveRow(grain, "wake", etag!));
        Assert.Null(await table.ReadRow(grain, "wake"));
    }

    private static MembershipEntry Member(int port, SiloStatus status = SiloStatus.Active) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, generation: 1),
        SiloName = "silo",
        HostName = "host",
        Status = status,
        StartTime = Noon,
        IAmAliveTime = Noon,
    };

    private static IHost Build(ClusterAccess cluster)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, Silo.SignalFreeLifetime>();
        builder.UseOrleans(silo => cluster.Storage.Kind.Configure(
            silo.Configure<ClusterOptions>(cluster.Identify).ConfigureEndpoints(IPAddress.Loopback, FreePorts.Take(), gatewayPort: 0),
            cluster.Name));
        return builder.Build();
    }

    private async Task<IMembershipTable> MembershipAsync(StorageKind kind)
    {
        var table = Build(await servers.NewClusterAsync(kind)).Services.GetRequiredService<IMembershipTable>();
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true, default);
        return table;
    }

    private async Task<IServiceProvider> StartedAsync(StorageKind kind)
    {
        var host = Build(await servers.NewClusterAsync(kind));
        _hosts.Add(host);
        await host.StartAsync();
        await host.Services.GetRequiredService<IReminderTable>().StartAsync(default);
        return host.Services;
    }
}
