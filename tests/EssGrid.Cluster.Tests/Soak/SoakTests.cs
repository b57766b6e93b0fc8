using System.Diagnostics;
using System.Globalization;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;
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
    private static readonly int Seed = Setting("ESSGRID_SOAK_SEED", 1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);
    private static readonly string[][] Studies = [TestStudies.Grid(paths: 3, gap: "1e-8"), TestStudies.Grid(paths: 4, gap: "1e-8")];

    private readonly List<(string[] Study, SoakJob Job)> _jobs = [];

    [SoakFact(cutsLinks: true)]
    public Task No_job_is_lost_and_no_cost_changes_through_kills_freezes_restarts_and_cut_links() => SoakAsync(cutsLinks: true);

    [SoakFact(cutsLinks: false)]
    public Task No_job_is_lost_and_no_cost_changes_through_kills_freezes_and_restarts_on_one_host() => SoakAsync(cutsLinks: false);

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private static ReadOnlyMemory<byte> Package(string[] study) =>
        PackageFormat.Write(StudyReader.Read(study[0], [.. study.Skip(1).Where(word => word != "--set")]));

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
            output.WriteLine($"Seed {Seed}: {struck} of {Faults} faults struck a job; {_jobs.Count} jobs; {cluster.SiloStarts} starts of silos.");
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
        var packages = Array.ConvertAll(Studies, Package);
        var clock = Stopwatch.StartNew();
        var struck = 0;
        foreach (var fault in Fault.Draw(Seed, cutsLinks: cluster.Network is not null).Take(Faults))
        {
            if (_jobs.Count(each => !each.Job.Result.IsCompleted) < MostJobsAtOnce)
            {
                var study = _jobs.Count % Studies.Length;
                _jobs.Add((Studies[study], new(cluster, _jobs.Count, packages[study], abandoned)));
            }

            // The first job is waited for, so that a slow machine is not broken before anything runs on it.
            var newest = _jobs[^1].Job;
            var pause = Task.Delay(_jobs.Count == 1 ? ChildProcess.Patience : LongestPause, abandoned);
            await (newest.Started.IsCompleted ? Task.Delay(LongestPause, abandoned) : Task.WhenAny(newest.Started, newest.Result, pause));
            var unfinished = _jobs.Count(each => each.Job.Status?.HasEnded() == false);
            struck += Math.Min(unfinished, 1);
            output.WriteLine($"{DateTime.UtcNow:HH:mm:ss} ({clock.Elapsed.TotalSeconds:F0} s): {fault}, under {unfinished} of {_jobs.Count} jobs");
            await fault.InflictAsync(cluster);
            cluster.Revive();
            await Task.WhenAll(_jobs.Select(each => each.Job.Result).Where(result => result.IsFaulted));
        }

        return struck;
    }

    /// <summary>One of the two soaks runs: that with links where namespaces can be made, and otherwise that on one host.</summary>
    private sealed class SoakFactAttribute : FactAttribute
    {
        public SoakFactAttribute(bool cutsLinks) => Skip = Postgres.Absence
            ?? (cutsLinks ? PrivateNetwork.Absence : PrivateNetwork.Absence is null ? "The soak with cut links has these faults too." : null);
    }
}
