using EssGrid.Cluster.Tests.Support;
using k8s;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

[Collection(nameof(ControlPlane))]
public sealed class UpgradeTests(ControlPlane plane)
{
    private const string Autoscaling = "--set=autoscaling.enabled=true";

    /// <summary>Helm 4 lets the server apply changes. Helm 3 works out a patch itself, as Helm 4 does with this option.</summary>
    private const string AsHelm3 = "--server-side=false";

    [KubernetesFact]
    public async Task A_secret_of_the_chart_s_that_is_made_anew_rolls_the_Pods_that_read_it_and_nothing_else_does()
    {
        var release = await plane.PrepareAsync();
        async Task<(long? Silos, long? Storage)> GenerationsAfterAsync(string? deleted)
        {
            if (deleted is not null)
            {
                await plane.Api.CoreV1.DeleteNamespacedSecretAsync($"grid-essgrid-{deleted}", release.Namespace);
            }

            await release.ApplyAsync(Helm.Chart, "--set=https.enabled=true");
            return ((await release.SilosAsync()).Generation(), (await release.StorageAsync()).Generation());
        }

        Assert.Equal((1, 1), await GenerationsAfterAsync(null));
        var https = await release.SecretAsync("grid-essgrid-https");
        Assert.Equal((1, 1), await GenerationsAfterAsync(null));
        Assert.Equal((2, 1), await GenerationsAfterAsync("token"));
        Assert.Equal((3, 2), await GenerationsAfterAsync("azurite"));
        Assert.Equal(https, await release.SecretAsync("grid-essgrid-https"));
    }

    [KubernetesFact]
    public async Task A_changed_secret_of_the_user_s_rolls_the_silos_unless_it_is_a_renewed_certificate()
    {
        const string Values = "--set=token.existingSecret=own,tls.existingSecret=own,storage.existingSecret=own,telemetry.headersSecret=own";
        var release = await plane.PrepareAsync();
        await plane.Api.CoreV1.CreateNamespacedSecretAsync(new() { Metadata = new() { Name = "own" } }, release.Namespace);
        await release.ApplyAsync(Helm.Chart, Values);

        var generations = new List<long?>();
        foreach (var key in (string[])["tls.crt", "token", "connection-string", "headers", "ca.crt"])
        {
            var change = Release.Patch(new { stringData = new Dictionary<string, string> { [key] = "changed" } });
            await plane.Api.CoreV1.PatchNamespacedSecretAsync(change, "own", release.Namespace);
            await release.ApplyAsync(Helm.Chart, Values);
            generations.Add((await release.SilosAsync()).Generation());
        }

        Assert.Equal([1, 2, 3, 4, 5], generations);
    }

    [KubernetesTheory]
    [InlineData("--server-side=true")]
    [InlineData(AsHelm3)]
    public async Task Turning_the_autoscaler_on_keeps_the_replicas_in_each_upgrade_until_it_is_turned_off(string mode)
    {
        const string Values = "--set=tls.existingSecret=own,storage.existingSecret=own";
        var release = await plane.PrepareAsync();
        await release.ApplyAsync(Helm.ReleasedChart, mode, Values, "--set=silo.replicas=5");

        await release.ApplyAsync(Helm.Chart, mode, Values, Autoscaling);
        Assert.Equal(5, (await release.SilosAsync()).Spec.Replicas);

        await release.ApplyAsync(Helm.Chart, mode, Values, Autoscaling);
        Assert.Equal(5, (await release.SilosAsync()).Spec.Replicas);

        await ScaleAsync(release, 7);
        await release.ApplyAsync(Helm.Chart, mode, Values, Autoscaling);
        Assert.Equal(7, (await release.SilosAsync()).Spec.Replicas);

        await ScaleAsync(release, 6);
        await release.ApplyAsync(Helm.Chart, mode, Values, $"--force-conflicts={mode != AsHelm3}");
        Assert.Equal(2, (await release.SilosAsync()).Spec.Replicas);
    }

    [KubernetesFact]
    public async Task The_released_production_values_keep_the_autoscaler_s_replicas_over_an_upgrade_and_a_rollback()
    {
        var release = await plane.PrepareAsync();
        await release.ApplyAsync(Helm.ReleasedChart, "--values=values-production.yaml");
        await ScaleAsync(release, 5);

        await release.ApplyAsync(Helm.Chart, "--reuse-values");
        Assert.Equal(5, (await release.SilosAsync()).Spec.Replicas);

        await ScaleAsync(release, 3);
        (await release.HelmAsync("rollback")).Exited(0);
        Assert.Equal(3, (await release.SilosAsync()).Spec.Replicas);
    }

    [KubernetesTheory]
    [InlineData("azurite", AsHelm3)]
    [InlineData("postgres", "--set=postgres.enabled=true")]
    public async Task An_upgrade_enlarges_the_storage_s_volume_and_says_why_when_it_cannot(string storage, string option)
    {
        var release = await plane.PrepareAsync();
        var growing = await GrowingClassAsync();
        Task<string> ResizeAsync(string size) =>
            release.ApplyAsync(Helm.Chart, option, $"--set=tls.existingSecret=own,{storage}.storageClass={growing},{storage}.size={size}");
        await ResizeAsync("900Mi");

        Assert.Contains("only once it is bound", await ResizeAsync("2Gi"));
        await BindAsync(release);
        Assert.DoesNotContain("WARNING", await ResizeAsync("2Gi"));
        Assert.Equal("2Gi", await SizeAsync(release));

        Assert.Contains("cannot shrink", await ResizeAsync("1500Mi"));
        Assert.Equal("2Gi", await SizeAsync(release));
    }

    [KubernetesFact]
    public async Task A_volume_of_the_released_chart_is_kept_with_the_command_that_enlarges_it()
    {
        var release = await plane.PrepareAsync();
        await release.ApplyAsync(Helm.ReleasedChart, $"--set=tls.existingSecret=own,azurite.storageClass={await GrowingClassAsync()}");
        await release.StoragePodAsync();
        await BindAsync(release);

        var notes = await release.ApplyAsync(Helm.Chart, "--reuse-values", "--set=azurite.size=20Gi");
        var command = notes.Split('\n').Single(line => line.Contains("patch pvc", StringComparison.Ordinal)).Split(' ');
        await plane.Api.CoreV1.PatchNamespacedPersistentVolumeClaimAsync(
            Release.Patch(command[^1].Trim('\'')), command[^3], release.Namespace);

        Assert.Equal("20Gi", await SizeAsync(release));
        Assert.DoesNotContain("WARNING", await release.ApplyAsync(Helm.Chart, "--reuse-values"));
        var moved = await release.HelmAsync("upgrade", Helm.Chart, "--reuse-values", "--set=azurite.storageClass=other");
        Assert.Contains("cannot move", moved.Exited(1).Error);
    }

    private static async Task<string> SizeAsync(Release release) => (await release.ClaimAsync()).Spec.Resources.Requests["storage"].ToString();

    /// <summary>As the autoscaler's controller does, which then owns the field.</summary>
    private static async Task ScaleAsync(Release release, int replicas) => await release.Api.AppsV1.PatchNamespacedDeploymentScaleAsync(
        Release.Patch(new { spec = new { replicas } }), "grid-essgrid", release.Namespace, fieldManager: "kube-controller-manager");

    /// <summary>As the volumes' controller does, once a disk has been provisioned.</summary>
    private static async Task BindAsync(Release release) => await release.Api.CoreV1.PatchNamespacedPersistentVolumeClaimStatusAsync(
        Release.Patch(new { status = new { phase = "Bound" } }), (await release.ClaimAsync()).Name(), release.Namespace);

    private async Task<string> GrowingClassAsync() => (await plane.Api.StorageV1.CreateStorageClassAsync(
        new() { Metadata = new() { GenerateName = "growing-" }, Provisioner = "example.com/disk", AllowVolumeExpansion = true })).Name();
}
