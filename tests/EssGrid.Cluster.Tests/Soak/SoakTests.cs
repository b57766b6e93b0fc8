using System.Globalization;
using EssGrid.Cluster.Tests.Support;
using Xunit.Abstractions;

namespace EssGrid.Cluster.Tests.Soak;

/// <summary>
/// Starts a small job and breaks something under it, again and again, without waiting for the cluster to recover in between.
/// ESSGRID_SOAK_FAULTS says how often, and ESSGRID_SOAK_SEED chooses the faults.
/// </summary>
public sealed class SoakTests(ITestOutputHelper output)
{
    private const int MostJobsAtOnce = 4;

    private static readonly int Faults = Setting("ESSGRID_SOAK_FAULTS", 10);

    /// <summary>With the default, the two long faults of a brief soak are a frozen database and a frozen silo.</summary>
    private static readonly int Seed = Setting("ESSGRID_SOAK_SEED", 15);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);
    private static readonly string[][] Studies = [Study(co2Price: 60), Study(co2Price: 90)];

    private readonly List<(string[] Study, SoakJob Job)> _jobs = [];

    [SoakFact(cutsLinks: true)]
    public Task No_job_is_lost_and_no_cost_changes_through_kills_freezes_restarts_and_cut_links() => SoakAsync(cutsLinks: true);

    [SoakFact(cutsLinks: false)]
    public Task No_job_is_lost_and_no_cost_changes_through_kills_freezes_and_restarts_on_one_host() => SoakAsync(cutsLinks: false);

    /// <summary>Nothing listens at the port, so a host that is reached refuses, and one that is cut off is silent.</summary>
    [SoakFact(cutsLinks: true)]
    public async Task A_link_that_is_cut_carries_nothing_until_it_is_mended()
    {
        using var network = new PrivateNetwork(hosts: 3);
        async Task<bool> ReachesAsync(int host) =>
            (await network.On(0, new("timeout", ["2", "bash", "-c", $"LC_ALL=C; : </dev/tcp/{PrivateNetwork.Address(host)}/9"])).RunAsync())
                .Error.Contains("refused", StringComparison.Ordinal);

        foreach (var cut in (Func<Action>[])[() => network.Cut(1), () => network.Cut(0, 1)])
        {
            var mend = cut();
            Assert.False(await ReachesAsync(1));
            await Eventually.HoldsAsync(() => ReachesAsync(2));
            mend();
            await Eventually.HoldsAsync(() => ReachesAsync(1));
        }
    }

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    /// <summary>Many quick rounds, to a gap that leaves the cost no room.</summary>
    private static string[] Study(int co2Price) =>
        [TestStudies.Example("grid/equipment"), "--set", "solver.gap=1e-7", "--set", $"policy.co2_price_per_t={co2Price}"];

    private async Task SoakAsync(bool cutsLinks)
    {
        using var cluster = new SoakCluster(cutsLinks);
        using var abandoned = new CancellationTokenSource();
        await cluster.Database.StartAsync();
        cluster.Revive();
        try
        {
            await Task.WhenAll(Enumerable.Range(0, SoakCluster.SiloCount).Select(i => cluster.Silo(i).WaitForErrorAsync("The silo is ready")));
            var struck = await InflictFaultsAsync(cluster, abandoned.Token);
            await Eventually.HoldsAsync(() =>
            {
                cluster.Revive();
                return _jobs.All(each => each.Job.Result.IsCompleted);
            });

            await Assert.AllAsync(_jobs, async each => await TestStudies.AssertAsRunAsync(each.Study, await each.Job.Result));
            output.WriteLine($"Seed {Seed}: {struck} of {Faults} faults struck; {_jobs.Count} jobs; {cluster.SiloStarts} silos started.");
            Assert.InRange(struck, Faults / 2, Faults);
        }
        catch
        {
            _jobs.Where(each => !each.Job.Result.IsCompletedSuccessfully).ToList().ForEach(each => output.WriteLine($"{each.Job.Status}"));
            output.WriteLine(cluster.Logs);
            throw;
        }
        finally
        {
            await abandoned.CancelAsync();
        }
    }

    /// <returns>How many of the faults came while an accepted job was unfinished.</returns>
    private async Task<int> InflictFaultsAsync(SoakCluster cluster, CancellationToken abandoned)
    {
        var packages = Array.ConvertAll(Studies, TestStudies.Package);
        var struck = 0;
        foreach (var fault in Fault.Draw(Seed, cutsLinks: cluster.Network is not null).Take(Faults))
        {
            await StartJobAsync(cluster, packages, abandoned);
            var unfinished = _jobs.Count(each => each.Job.Status?.HasEnded() == false);
            struck += Math.Min(unfinished, 1);
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} {fault}, under {unfinished} of {_jobs.Count} jobs");
            await fault.InflictAsync(cluster);
            cluster.Revive();
            await Task.WhenAll(_jobs.Select(each => each.Job.Result).Where(result => result.IsFaulted));
        }

        return struck;
    }

    /// <summary>Submits a job if there is room for one, and gives it a moment to start.</summary>
    private async Task StartJobAsync(SoakCluster cluster, ReadOnlyMemory<byte>[] packages, CancellationToken abandoned)
    {
        // The first job is waited for, so that a slow machine is not broken before anything runs on it.
        var pause = Task.Delay(_jobs.Count == 0 ? ChildProcess.Patience : LongestPause, abandoned);
        List<Task> unfinished = [.. _jobs.Select(each => each.Job.Result).Where(result => !result.IsCompleted)];
        if (unfinished.Count < MostJobsAtOnce || await Task.WhenAny([pause, .. unfinished]) != pause)
        {
            var study = _jobs.Count % Studies.Length;
            var job = new SoakJob(cluster, _jobs.Count, packages[study], abandoned);
            _jobs.Add((Studies[study], job));
            await Task.WhenAny(job.Started, job.Result, pause);
        }
    }

    /// <summary>One of the two soaks runs: that with links where namespaces can be made, and otherwise that on one host.</summary>
    private sealed class SoakFactAttribute : FactAttribute
    {
        public SoakFactAttribute(bool cutsLinks) => Skip = Postgres.Absence
            ?? (cutsLinks ? PrivateNetwork.Absence : PrivateNetwork.Absence is null ? "The soak with cut links has these faults too." : null);
    }
}
