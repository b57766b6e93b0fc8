using EssGrid.Cluster.Tests.Support;
using k8s;
using k8s.Autorest;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

[Collection(nameof(ControlPlane))]
public sealed class PodTests(ControlPlane plane)
{
    [KubernetesFact(runsPods: true)]
    public async Task After_an_upgrade_from_the_released_chart_the_Pods_solve_a_job_and_have_the_old_token_certificates_and_results()
    {
        var release = await plane.PrepareAsync();
        using var node = new Node(release);
        using var folder = new ScratchFolder();
        await release.ApplyAsync(Helm.ReleasedChart, "--set=silo.threads=1");
        var token = (await release.SecretAsync("grid-essgrid-token"))["token"];
        var certificates = await release.SecretAsync("grid-essgrid-tls");
        async Task<ProcessResult> ConsoleAsync(string server, params string[] arguments)
        {
            var console = Essgrid.Command([.. arguments, $"--server={server}"]);
            console.Environment["ESSGRID_TOKEN"] = token;
            return (await console.RunAsync()).Exited(0);
        }

        await node.RunAsync(await release.StoragePodAsync());
        await node.RunAsync(await release.SiloPodsAsync(1));
        await ConsoleAsync($"http://{node.Address(1)}:8080", ["submit", .. TestStudies.Small, "--id=before", "--wait"]);
        await node.DrainAsync();

        await release.ApplyAsync(Helm.Chart, "--reuse-values", $"--set=https.enabled=true,https.hosts={{{node.Address(1)}}}");
        await node.RunAsync(await release.StoragePodAsync());
        await node.RunAsync(await release.SiloPodsAsync(2));
        var authority = folder.Write("ca.crt", (await release.SecretAsync("grid-essgrid-https"))["ca.crt"]);
        await ConsoleAsync($"https://{node.Address(1)}:8443", ["submit", .. TestStudies.Small, "--id=after", "--wait", "--ca-file", authority]);

        Assert.Equal(certificates, await release.SecretAsync("grid-essgrid-tls"));
        foreach (var id in (string[])["before", "after"])
        {
            var results = await ConsoleAsync($"http://{node.Address(2)}:8080", "results", id, "--json", "--out", folder[id]);
            await TestStudies.AssertAsRunAsync(TestStudies.Small, results.Json());
        }
    }

    [KubernetesFact]
    public async Task The_namespace_of_these_tests_refuses_a_Pod_that_is_not_restricted()
    {
        var release = await plane.PrepareAsync();
        var pod = new V1Pod { Metadata = new() { Name = "plain" }, Spec = new() { Containers = [new() { Name = "plain", Image = "plain" }] } };

        var refusal = await Assert.ThrowsAsync<HttpOperationException>(() => plane.Api.CoreV1.CreateNamespacedPodAsync(pod, release.Namespace));

        Assert.Contains("violates PodSecurity", refusal.Response.Content);
    }

    [KubernetesFact]
    public async Task Releases_with_any_name_that_Helm_allows_have_their_Pods_admitted_side_by_side()
    {
        var space = (await plane.PrepareAsync()).Namespace;
        string[] names = ["2030-plan", "team.a", "team-a", "1e3", $"{new string('a', 42)}---essgrid"];

        await Task.WhenAll(names.Select(async name =>
        {
            var release = await plane.PrepareAsync(name, space);
            await release.ApplyAsync(Helm.Chart, "--set=silo.replicas=1,tls.existingSecret=own");
            Assert.Equal(name, (await release.SiloPodsAsync(1))[0].GetLabel("app.kubernetes.io/instance"));
            Assert.Equal(name, (await release.StoragePodAsync()).GetLabel("app.kubernetes.io/instance"));
        }));
    }

    [KubernetesFact]
    public async Task PostgreSQL_is_admitted_and_keeps_its_volume_and_password_over_a_new_installation()
    {
        var release = await plane.PrepareAsync();
        await release.ApplyAsync(Helm.Chart, "--set=postgres.enabled=true");
        var (claim, secret) = (await release.ClaimAsync(), await release.SecretAsync("grid-essgrid-pg"));

        Assert.Contains((await release.StoragePodAsync()).Spec.Volumes, volume => volume.PersistentVolumeClaim?.ClaimName == claim.Name());

        (await release.HelmAsync("uninstall")).Exited(0);
        await release.ApplyAsync(Helm.Chart, "--set=postgres.enabled=true");

        Assert.Equal(secret, await release.SecretAsync("grid-essgrid-pg"));
        Assert.Equal((claim.Uid(), null), ((await release.ClaimAsync()).Uid(), (await release.ClaimAsync()).DeletionTimestamp()));
    }
}
