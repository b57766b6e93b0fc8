using System.Net;
using System.Text;
using k8s;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

/// <summary>As much of a Kubernetes API server, on loopback, as Helm needs in order to render the chart against a cluster's secrets.</summary>
internal sealed class SecretsApiServer : IDisposable
{
    private static readonly Dictionary<string, string[]> Kinds = new()
    {
        ["v1"] = ["Secret", "Service", "ServiceAccount"],
        ["apps/v1"] = ["Deployment", "StatefulSet"],
        ["policy/v1"] = ["PodDisruptionBudget"],
        ["networking.k8s.io/v1"] = ["NetworkPolicy"],
    };

    private readonly HttpListener _listener = new();
    private readonly Dictionary<string, object> _answers = [];

    public SecretsApiServer(IEnumerable<V1Secret> secrets)
    {
        _answers["/version"] = new { major = "1", minor = "33", gitVersion = "v1.33.0" };
        _answers["/api"] = new { kind = "APIVersions", versions = Kinds.Keys.Take(1) };
        _answers["/apis"] = new
        {
            kind = "APIGroupList",
            groups = Kinds.Keys.Skip(1).Select(group =>
                new { name = group.Split('/')[0], versions = new[] { new { groupVersion = group, version = "v1" } } }),
        };
        foreach (var (group, kinds) in Kinds)
        {
            var resources = kinds.Select(kind => new { name = $"{kind.ToLowerInvariant()}s", kind, namespaced = true });
            _answers[group == "v1" ? "/api/v1" : $"/apis/{group}"] = new { kind = "APIResourceList", groupVersion = group, resources };
        }

        foreach (var secret in secrets)
        {
            _answers[$"/api/v1/namespaces/default/secrets/{secret.Name()}"] = secret;
        }

        _listener.Prefixes.Add($"{Address}/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Address { get; } = $"http://127.0.0.1:{FreePorts.Take()}";

    public void Dispose() => _listener.Close();

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            var answer = _answers.GetValueOrDefault(context.Request.Url!.AbsolutePath);
            context.Response.StatusCode = answer is null ? 404 : 200;
            context.Response.ContentType = "application/json";
            await context.Response.OutputStream.WriteAsync(Encoding.UTF8.GetBytes(answer is null ? "" : KubernetesJson.Serialize(answer)));
            context.Response.Close();
        }
    }
}
