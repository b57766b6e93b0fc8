using System.Diagnostics;
using System.Globalization;
using EssGrid.Cluster.Tests.Support;
using k8s;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

/// <summary>
/// Stands in for a kubelet: runs a Pod's container as a process, with the arguments, variables, secrets and probe of its spec.
/// Each Pod has a loopback address of its own, so its ports are the spec's. A mount is a folder, and a claim's folder lasts.
/// </summary>
internal sealed class Node(Release release) : IDisposable
{
    private readonly ScratchFolder _disk = new();
    private readonly string _network = $"127.{Random.Shared.Next(1, 255)}.{Random.Shared.Next(255)}";
    private readonly List<(V1Pod Pod, string Address, ChildProcess Process)> _running = [];

    /// <summary>The address of the Pod that is started when so many others are running.</summary>
    public string Address(int index) => $"{_network}.{index + 1}";

    /// <summary>Starts Pods, and reports each as ready once its readiness probe passes.</summary>
    public async Task RunAsync(params V1Pod[] pods)
    {
        foreach (var pod in pods)
        {
            var address = Address(_running.Count);
            _running.Add((pod, address, new(await CommandAsync(pod, address))));
        }

        foreach (var (pod, address, process) in _running.TakeLast(pods.Length))
        {
            await Eventually.HoldsAsync(() => process.HasExited
                ? throw new InvalidOperationException($"{pod.Name()} has ended.\n{process.Output}\n{process.Error}")
                : IsReadyAsync(pod.Spec.Containers.Single(), address));
            var status = new { phase = "Running", conditions = new[] { new { type = "Ready", status = "True" } } };
            await release.Api.CoreV1.PatchNamespacedPodStatusAsync(Release.Patch(new { status }), pod.Name(), release.Namespace);
        }
    }

    /// <summary>Stops the Pods, the last first, each within its grace period.</summary>
    public async Task DrainAsync()
    {
        foreach (var (pod, _, process) in Enumerable.Reverse(_running))
        {
            process.Signal("TERM");
            (await process.WaitAsync().WaitAsync(TimeSpan.FromSeconds(pod.Spec.TerminationGracePeriodSeconds!.Value))).Exited(0);
        }

        Kill();
    }

    public void Dispose()
    {
        Kill();
        _disk.Dispose();
    }

    private static async Task<bool> IsReadyAsync(V1Container container, string address)
    {
        var probe = container.ReadinessProbe;
        var port = container.Ports.Single(each => each.Name == (probe.HttpGet?.Port ?? probe.TcpSocket.Port).Value).ContainerPort;
        try
        {
            using var response = await ClusterExtensions.Http.GetAsync(
                string.Create(CultureInfo.InvariantCulture, $"http://{address}:{port}{probe.HttpGet?.Path}"));
            return probe.HttpGet is null || response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }

    /// <summary>What the container's image would run.</summary>
    private static ProcessStartInfo Program(V1Container container, string address) => container.Command switch
    {
        null when container.Image.StartsWith("essgrid:", StringComparison.Ordinal) => Essgrid.Command(),

        // The queue service is left on the Pod's own loopback, which here all Pods share.
        ["azurite", ..] => new("node", [Repository.File("artifacts/tools/node_modules/azurite/dist/src/azurite.js"), $"--queueHost={address}"]),
        _ => throw new NotSupportedException($"Nothing here stands for the image {container.Image}."),
    };

    private void Kill()
    {
        _running.ForEach(each => each.Process.Dispose());
        _running.Clear();
    }

    private async Task<ProcessStartInfo> CommandAsync(V1Pod pod, string address)
    {
        var container = pod.Spec.Containers.Single();
        var places = new Dictionary<string, string> { ["0.0.0.0"] = address };
        foreach (var mount in container.VolumeMounts)
        {
            places[mount.MountPath] = await MountAsync(pod, pod.Spec.Volumes.Single(volume => volume.Name == mount.Name));
        }

        var start = Program(container, address);
        start.WorkingDirectory = container.WorkingDir is { } folder ? places[folder] : _disk.Root;
        foreach (var word in (container.Command ?? []).Skip(1).Concat(container.Args))
        {
            start.ArgumentList.Add(places.GetValueOrDefault(word, word));
        }

        static bool IsOfImage(string name) => name == "PATH" || name.StartsWith("DOTNET_", StringComparison.Ordinal);
        foreach (var name in start.Environment.Keys.Where(name => !IsOfImage(name)).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var variable in container.Env)
        {
            start.Environment[variable.Name] = variable.ValueFrom switch
            {
                null => variable.Value.StartsWith('/') ? places[variable.Value] : variable.Value,
                { FieldRef.FieldPath: "status.podIP" } => address,
                { SecretKeyRef: var secret } => await ResolveServicesAsync((await release.SecretAsync(secret.Name))[secret.Key]),
            };
        }

        return start;
    }

    private async Task<string> MountAsync(V1Pod pod, V1Volume volume)
    {
        var folder = Directory.CreateDirectory(_disk[volume.PersistentVolumeClaim?.ClaimName ?? $"{pod.Uid()}/{volume.Name}"]).FullName;
        return volume.Secret is { } secret ? SecretVolume.Write(folder, await release.SecretAsync(secret.SecretName)) : folder;
    }

    /// <summary>Puts the address of a running Pod in place of each Service that selects it.</summary>
    private async Task<string> ResolveServicesAsync(string text)
    {
        foreach (var service in (await release.Api.CoreV1.ListNamespacedServiceAsync(release.Namespace)).Items)
        {
            foreach (var (_, address, _) in _running.Where(each => service.Spec.Selector.All(each.Pod.Metadata.Labels.Contains)))
            {
                text = text.Replace($"//{service.Name()}:", $"//{address}:", StringComparison.Ordinal);
            }
        }

        return text;
    }
}
