using System.Text;
using EssGrid.Cluster.Tests.Support;
using k8s;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

/// <summary>A Helm release on the <see cref="ControlPlane"/>, and its objects as the API server has them.</summary>
internal sealed class Release(ControlPlane plane, string name, string space)
{
    public Kubernetes Api => plane.Api;

    public string Namespace => space;

    private string Selector => $"app.kubernetes.io/instance={name}";

    public static V1Patch Patch(object changes) => new(changes, V1Patch.PatchType.MergePatch);

    public Task<ProcessResult> HelmAsync(string verb, params string[] arguments) =>
        Helm.RunAsync([verb, name, .. arguments, $"--kubeconfig={plane.Kubeconfig}", $"--namespace={space}"]);

    /// <summary>Installs or upgrades, which must draw no warning from the Pod security level. Gives the chart's notes.</summary>
    public async Task<string> ApplyAsync(string chart, params string[] options)
    {
        var result = (await HelmAsync("upgrade", [chart, "--install", .. options])).Exited(0);
        Assert.DoesNotContain("PodSecurity", result.Error);
        return result.Output;
    }

    public async Task<V1Deployment> SilosAsync() =>
        (await Api.AppsV1.ListNamespacedDeploymentAsync(space, labelSelector: Selector)).Items.Single();

    public async Task<V1StatefulSet> StorageAsync() =>
        (await Api.AppsV1.ListNamespacedStatefulSetAsync(space, labelSelector: Selector)).Items.Single();

    public async Task<V1PersistentVolumeClaim> ClaimAsync() =>
        (await Api.CoreV1.ListNamespacedPersistentVolumeClaimAsync(space, labelSelector: Selector)).Items.Single();

    public async Task<Dictionary<string, string>> SecretAsync(string secret) =>
        (await Api.CoreV1.ReadNamespacedSecretAsync(secret, space)).Data
            .ToDictionary(entry => entry.Key, entry => Encoding.UTF8.GetString(entry.Value));

    /// <summary>Waits until Pods of the Deployment's present template have been admitted.</summary>
    public async Task<V1Pod[]> SiloPodsAsync(int count) => await PodsAsync((await SilosAsync()).Spec.Template, count);

    public async Task<V1Pod> StoragePodAsync() => (await PodsAsync((await StorageAsync()).Spec.Template, 1))[0];

    private async Task<V1Pod[]> PodsAsync(V1PodTemplateSpec template, int count)
    {
        static bool Includes(IDictionary<string, string>? all, IDictionary<string, string>? some) =>
            (some?.ToArray() ?? []).All(entry => all?.Contains(entry) == true);

        V1Pod[] pods = [];
        await Eventually.HoldsAsync(async () =>
        {
            pods = [.. (await Api.CoreV1.ListNamespacedPodAsync(space)).Items.Where(pod =>
                Includes(pod.Metadata.Labels, template.Metadata.Labels) && Includes(pod.Metadata.Annotations, template.Metadata.Annotations))];
            return pods.Length >= count;
        });
        return pods[..count];
    }
}
