using System.Diagnostics;
using System.Text.Json;
using EssGrid.Cluster.Tests.Support;
using k8s;
using k8s.Autorest;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

/// <summary>A real Kubernetes API server on loopback, with etcd and the controllers that make Pods. It has no node to run them.</summary>
public sealed class ControlPlane : IAsyncLifetime, IDisposable
{
    private const string Controllers = "deployment-controller,replicaset-controller,statefulset-controller,serviceaccount-controller";

    private static readonly string[] Programs = ["etcd", "kube-apiserver", "kube-controller-manager"];

    private readonly ScratchFolder _folder = new();
    private readonly Stack<ChildProcess> _processes = [];
    private Kubernetes? _api;

    public static string? Absence => Helm.Absence
        ?? (Programs.Select(PathOf).All(File.Exists) ? null : "Needs a Kubernetes API server and etcd, which .ci/install-tools installs.");

    internal Kubernetes Api => _api!;

    internal string Kubeconfig => _folder["kubeconfig"];

    public async Task InitializeAsync()
    {
        if (Absence is not null)
        {
            return;
        }

        var port = FreePorts.Take(3);
        var (server, store, peer) = ($"https://127.0.0.1:{port}", $"http://127.0.0.1:{port + 1}", $"http://127.0.0.1:{port + 2}");
        WriteCredentials(server);
        Start(
            "etcd", "--data-dir=etcd", "--unsafe-no-fsync", $"--listen-client-urls={store}", $"--advertise-client-urls={store}",
            $"--listen-peer-urls={peer}", $"--initial-advertise-peer-urls={peer}", $"--initial-cluster=default={peer}");
        Start(
            "kube-apiserver", $"--etcd-servers={store}", "--bind-address=127.0.0.1", "--advertise-address=127.0.0.1", $"--secure-port={port}",
            "--endpoint-reconciler-type=none", "--service-cluster-ip-range=10.96.0.0/24", "--enable-priority-and-fairness=false",
            "--tls-cert-file=tls/tls.crt", "--tls-private-key-file=tls/tls.key", "--token-auth-file=users.csv", "--authorization-mode=RBAC",
            $"--service-account-issuer={server}", "--service-account-key-file=tls/tls.crt", "--service-account-signing-key-file=tls/tls.key");

        var configuration = await KubernetesClientConfiguration.BuildConfigFromConfigFileAsync(new FileInfo(Kubeconfig));
        configuration.FirstMessageHandlerSetup = handler => handler.UseProxy = false;
        _api = new(configuration);
        await UntilFoundAsync(() => Api.CoreV1.ReadNamespaceAsync("default"));
        Start(
            "kube-controller-manager", $"--kubeconfig={Kubeconfig}", "--secure-port=0", "--leader-elect=false", $"--controllers={Controllers}");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _api?.Dispose();
        while (_processes.TryPop(out var process))
        {
            process.Dispose();
        }

        _folder.Dispose();
    }

    /// <summary>A release that is not installed yet, in a new namespace that enforces the <c>restricted</c> Pod security level.</summary>
    internal async Task<Release> PrepareAsync(string name = "grid", string? inNamespace = null)
    {
        var space = inNamespace ?? $"test-{Guid.NewGuid():N}";
        if (inNamespace is null)
        {
            var labels = new Dictionary<string, string>
            {
                ["pod-security.kubernetes.io/enforce"] = "restricted",
                ["pod-security.kubernetes.io/warn"] = "restricted",
            };
            await Api.CoreV1.CreateNamespaceAsync(new V1Namespace { Metadata = new() { Name = space, Labels = labels } });
            await UntilFoundAsync(() => Api.CoreV1.ReadNamespacedServiceAccountAsync("default", space));
        }

        return new(this, name, space);
    }

    private static string PathOf(string program) => Repository.File($"artifacts/tools/conda/bin/{program}");

    private void WriteCredentials(string server)
    {
        var token = Guid.NewGuid().ToString("N");
        var authority = Path.Combine(Certificates.Write(_folder, "tls"), "ca.crt");
        _folder.Write("users.csv", $"{token},tester,tester,system:masters\n");
        _folder.Write("kubeconfig", $$"""
            apiVersion: v1
            kind: Config
            current-context: test
            contexts: [{ name: test, context: { cluster: test, user: test } }]
            clusters: [{ name: test, cluster: { server: "{{server}}", certificate-authority: {{JsonSerializer.Serialize(authority)}} } }]
            users: [{ name: test, user: { token: "{{token}}" } }]
            """);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(Kubeconfig, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
    }

    private void Start(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(PathOf(program), arguments) { WorkingDirectory = _folder.Root };
        start.Environment.Clear();
        _processes.Push(new(start));
    }

    private Task UntilFoundAsync(Func<Task> read) => Eventually.HoldsAsync(async () =>
    {
        Assert.All(_processes, process => Assert.False(process.HasExited, process.Error));
        try
        {
            await read();
            return true;
        }
        catch (Exception exception) when (exception is HttpRequestException or HttpOperationException)
        {
            return false;
        }
    });
}

[CollectionDefinition(nameof(ControlPlane))]
public sealed class OnControlPlane : ICollectionFixture<ControlPlane>;

internal sealed class KubernetesFactAttribute : FactAttribute
{
    public KubernetesFactAttribute(bool runsPods = false) => Skip = ControlPlane.Absence ?? (runsPods ? AzuriteFactAttribute.Reason : null);
}

internal sealed class KubernetesTheoryAttribute : TheoryAttribute
{
    public KubernetesTheoryAttribute() => Skip = ControlPlane.Absence;
}
