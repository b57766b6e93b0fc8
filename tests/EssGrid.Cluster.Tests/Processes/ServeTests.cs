using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Processes;

public sealed class ServeTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Jobs_outlive_a_killed_service_whose_folder_no_other_could_take()
    {
        int reached;
        using (var first = await Served.StartAsync(_folder["data"]))
        {
            var second = (await Essgrid.RunAsync("serve", "--data", _folder["data"], $"--http-port={FreePorts.Take()}")).Exited(2);
            Assert.Contains("End the 'essgrid serve' that has it", second.Error);
            (await first.Console(["submit", .. TestStudies.Small, "--id", "a1", "--wait"]).RunAsync()).Exited(0);
            (await first.Console(["submit", .. TestStudies.Medium, "--id", "A1"]).RunAsync()).Exited(0);
            await Eventually.HoldsAsync(() => Rounds().Length >= 3);
            first.Process.Kill();
            reached = Rounds().Length;
        }

        using var again = await Served.StartAsync(_folder["data"]);

        var resumed = (await again.Console("status", "A1", "--json").RunAsync()).Exited(0).Json();
        Assert.InRange(resumed.GetProperty("iteration").GetInt32(), reached, int.MaxValue);
        (await again.Console("watch", "A1").RunAsync()).Exited(0);
        var kept = (await again.Console("results", "a1", "--out", _folder["out"], "--json").RunAsync()).Exited(0).Json();
        await TestStudies.AssertAsRunAsync(TestStudies.Small, kept);
        Assert.DoesNotMatch(" (fail|crit): ", again.Process.Error);
    }

    private string[] Rounds() => Directory.Exists(_folder["data/jobs/^a1/rounds"]) ? Directory.GetFiles(_folder["data/jobs/^a1/rounds"], "0*") : [];
}
