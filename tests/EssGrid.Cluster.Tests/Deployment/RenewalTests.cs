using EssGrid.Cluster.Tests.Support;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class RenewalTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>
{
    [AzuriteFact]
    public async Task A_silo_and_a_client_take_up_a_new_authority_and_its_intermediates_without_a_restart()
    {
        using var folder = new ScratchFolder();
        using var cluster = new LocalCluster(azurite.Storage.Connection);
        var (first, second) = (Issuer.Root(), Issuer.Root().Intermediate());
        var https = new Uri($"https://127.0.0.1:{FreePorts.Take()}");
        var (firstCa, secondCa) = (folder.Write("first.crt", first.Pem), folder.Write("second.crt", second.Pem));

        // Each has an intermediate of its own, which the others know only if it is sent.
        string Issue(string name, Issuer authority) =>
            SecretVolume.Write(folder[name], new Dictionary<string, string>(authority.Intermediate().Issue()) { ["ca.crt"] = authority.Pem });

        var silo = (await cluster.AddAsync(1, $"--tls-dir={Issue("silo", first)}", $"--https-port={https.Port}"))[0];
        var clientTls = new MutualTls(Issue("client", first));
        await ListJobsAsync(ClusterClient.OverHttp(https, token: null, firstCa));

        // Half a renewal changes nothing.
        File.WriteAllText(folder["silo/tls.key"], second.Issue()["tls.key"]);
        await ListJobsAsync(ClusterClient.OverHttp(https, token: null, firstCa));
        await silo.Process.WaitForErrorAsync("the earlier ones stay");

        Issue("silo", second);
        Issue("client", second);
        await cluster.AddAsync(1, $"--tls-dir={Issue("newcomer", second)}");

        var access = new ClusterAccess(StorageAccount.Parse(azurite.Storage.Connection, _ => null), cluster.Name, clientTls);
        await ListJobsAsync(ClusterClient.OverOrleans(access));
        (await Essgrid.RunAsync(["submit", .. TestStudies.Small, "--wait", $"--server={https}", $"--ca-file={secondCa}"])).Exited(0);
        Assert.Contains("New connections use the renewed", silo.Process.Error);
        Assert.False(silo.Process.HasExited);

        // This client trusts the silos, so that it is they who refuse its certificate from the first authority.
        var outdated = first.Intermediate().Issue();
        outdated["ca.crt"] += second.Pem;
        var refused = await Task.WhenAll(
            cluster.ByOrleans("jobs", $"--tls-dir={SecretVolume.Write(folder["outdated"], outdated)}").RunAsync(),
            Essgrid.RunAsync("jobs", $"--server={https}", $"--ca-file={firstCa}"),
            Essgrid.RunAsync("jobs", $"--server=https://localhost:{https.Port}", $"--ca-file={secondCa}"),
            Essgrid.RunAsync("jobs", $"--server={https}"));
        Assert.Contains("--tls-dir", refused[0].Exited(1).Error);
        Assert.All(refused[1..], result => Assert.Contains("--ca-file", result.Exited(1).Error));
    }

    [Theory]
    [InlineData("http", "starts with https://")]
    [InlineData("https", "--ca-file must hold certificates")]
    public async Task An_authority_that_cannot_be_used_is_refused_before_anything_is_sent(string scheme, string fix)
    {
        using var folder = new ScratchFolder();

        var result = await Essgrid.RunAsync(
            "jobs", $"--server={scheme}://127.0.0.1:{FreePorts.Take()}", "--ca-file", folder.Write("ca.crt", ""));

        Assert.Contains(fix, result.Exited(2).Error);
    }

    private static async Task ListJobsAsync(ClusterClient client)
    {
        await using (client)
        {
            Assert.Empty(await client.CallAsync(jobs => jobs.ListAsync()));
        }
    }
}
