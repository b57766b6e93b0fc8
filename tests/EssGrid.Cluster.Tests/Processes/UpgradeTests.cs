using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cluster.Tests.Processes;

/// <summary>The released <c>essgrid</c> beside the one under test.</summary>
public sealed class UpgradeTests : IDisposable
{
    private static readonly string? Released = Environment.GetEnvironmentVariable("ESSGRID_RELEASED_TOOL");

    /// <summary>Version 0.1.0 asks for a newer Blob API than Azurite knows.</summary>
    private readonly Azurite _storage = new("--skipApiVersionCheck");

    public void Dispose() => _storage.Dispose();

    [ReleasedFact]
    public async Task A_job_that_the_released_silo_began_is_finished_by_the_new_one()
    {
        await _storage.StartAsync();
        using var gate = new CheckpointGate(_storage);
        using var cluster = new LocalCluster(gate.Connection) { Tool = Released };
        var old = (await cluster.AddAsync(1))[0];
        var id = await cluster.SubmitAsync(TestStudies.Medium);
        await gate.Reached;
        var before = await cluster.WaitAsync(id, status => status is { State: JobState.Running, Iteration: CheckpointGate.Iteration });

        old.Process.Signal("TERM");
        (await old.Process.WaitAsync()).Exited(0);
        gate.Open();
        cluster.Tool = null;
        var successor = (await cluster.AddAsync(1))[0];

        await cluster.WaitAsync(id, status => status.State == JobState.Done, before.Iteration);
        Assert.Matches($"Job {id} is coordinated here, from iteration [1-9]", successor.Process.Error);
        await TestStudies.AssertAsRunAsync(TestStudies.Medium, await cluster.ResultAsync(id));
    }

    [ReleasedFact]
    public async Task The_released_console_works_against_the_new_silo_over_HTTP_and_through_Orleans()
    {
        await _storage.StartAsync();
        using var cluster = new LocalCluster(_storage.Connection);
        await cluster.AddAsync(1);
        cluster.Tool = Released;

        foreach (var id in (string[])["by-http", "by-orleans"])
        {
            async Task<ProcessResult> RunAsync(params string[] arguments) =>
                (await (id == "by-http" ? cluster.ByHttp(arguments) : cluster.ByOrleans(arguments)).RunAsync()).Exited(0);
            using var folder = new ScratchFolder();

            await RunAsync(["submit", .. TestStudies.Small, "--id", id, "--wait"]);

            Assert.Equal("done", (await RunAsync("status", id, "--json")).Json().GetProperty("state").GetString());
            Assert.Contains(id, (await RunAsync("jobs")).Output);
            await TestStudies.AssertAsRunAsync(TestStudies.Small, (await RunAsync("results", id, "--out", folder.Root, "--json")).Json());
            await RunAsync("delete", id);
            Assert.Equal(JobFault.NotFound, (await Assert.ThrowsAsync<JobException>(() => cluster.StatusAsync(id))).Fault);
        }
    }

    private sealed class ReleasedFactAttribute : FactAttribute
    {
        public ReleasedFactAttribute() =>
            Skip = string.IsNullOrEmpty(Released) ? "Needs ESSGRID_RELEASED_TOOL to name a released essgrid." : AzuriteFactAttribute.Reason;
    }
}
