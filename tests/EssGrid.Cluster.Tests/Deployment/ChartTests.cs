using System.Text;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Silo.Hosting;
using k8s;
using k8s.Models;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class ChartTests
{
    private const string Production = "--values=values-production.yaml";
    private const string OwnSecrets = "--set=storage.existingSecret=a,token.existingSecret=b,tls.existingSecret=c,telemetry.headersSecret=d";

    [HelmTheory]
    [InlineData("--values=values.yaml", "Deployment NetworkPolicy PodDisruptionBudget Secret Service ServiceAccount StatefulSet")]
    [InlineData(Production, "Deployment HorizontalPodAutoscaler NetworkPolicy PodDisruptionBudget Secret Service ServiceAccount")]
    [InlineData(OwnSecrets, "Deployment NetworkPolicy PodDisruptionBudget Service ServiceAccount")]
    public async Task The_chart_lints_and_its_manifests_load_strictly(string values, string kinds)
    {
        (await Helm.RunAsync("lint", "--strict", ".", values)).Exited(0);

        var manifests = await RenderAsync(values);

        Assert.Equal(kinds, string.Join(' ', manifests.Select(manifest => manifest.Kind).Distinct().Order(StringComparer.Ordinal)));
        var labels = manifests.OfType<V1Deployment>().Single().Spec.Template.Metadata.Labels.ToHashSet();
        Assert.Subset(labels, manifests.OfType<V1Service>().Single(service => service.Name() == "grid-essgrid").Spec.Selector.ToHashSet());
        Assert.Subset(labels, manifests.OfType<V1PodDisruptionBudget>().Single().Spec.Selector.MatchLabels.ToHashSet());
    }

    [HelmTheory]
    [InlineData("silo.replica=3", "replica")]
    [InlineData("silo.threads=many", "threads")]
    [InlineData("storage.accountUrl=https://a.blob.core.windows.net/?sig=secret", "accountUrl")]
    [InlineData("storage.accountUrl=https://a.blob.core.windows.net", "go together")]
    public async Task Values_that_cannot_work_are_refused(string setting, string named) =>
        Assert.Contains(named, (await Helm.RunAsync("template", ".", "--set", setting)).Exited(1).Error);

    [HelmFact]
    public async Task A_silo_accepts_the_default_arguments_variables_and_certificates()
    {
        var (settings, container) = await SettingsAsync("--set=silo.threads=3,silo.maxJobs=7,silo.maxUploadMb=99,storage.cluster=north");

        Assert.Equal((3, 7, 99, "north"), (settings.Engine.Threads, settings.Engine.MaxJobs, settings.MaxUploadMegabytes, settings.Cluster.Name));
        Assert.Equal(("grid-essgrid-azurite:10000", 48, false), (settings.Cluster.Storage.ToString(), settings.Token!.Length, settings.IsInsecure));
        Assert.Equal([settings.HttpPort, settings.SiloPort, settings.GatewayPort], container.Ports.Select(port => port.ContainerPort));
    }

    [HelmFact]
    public async Task A_silo_accepts_the_production_arguments_and_variables() =>
        Assert.Equal("example.blob.core.windows.net", (await SettingsAsync(Production)).Settings.Cluster.Storage.ToString());

    [HelmFact]
    public async Task Secrets_are_new_for_each_installation_and_appear_in_no_other_manifest()
    {
        var (first, second) = (await RenderAsync(), await RenderAsync());

        var others = KubernetesYaml.SerializeAll(first.Where(manifest => manifest is not V1Secret));
        Assert.Empty(SecretValues(first).Intersect(SecretValues(second)));
        Assert.All(SecretValues(first), secret => Assert.DoesNotContain(secret, others));
        Assert.DoesNotContain("AccountKey", others);
    }

    [HelmFact]
    public async Task Secrets_that_are_in_the_cluster_survive_an_upgrade()
    {
        var installed = await RenderAsync();
        using var server = new SecretsApiServer(installed.OfType<V1Secret>());

        var upgraded = await RenderAsync("--dry-run=server", "--disable-openapi-validation", $"--kube-apiserver={server.Address}", "--is-upgrade");

        Assert.Equal(6, SecretValues(upgraded).Count);
        Assert.Equal(SecretValues(installed), SecretValues(upgraded));
    }

    private static List<string> SecretValues(List<IKubernetesObject> manifests) =>
        [.. manifests.OfType<V1Secret>().SelectMany(secret => secret.Data.Values).Select(Encoding.UTF8.GetString).Order(StringComparer.Ordinal)];

    private static async Task<List<IKubernetesObject>> RenderAsync(params string[] options)
    {
        var rendered = (await Helm.RunAsync(["template", "grid", ".", .. options])).Exited(0).Output;
        return [.. KubernetesYaml.LoadAllFromString(rendered, strict: true).Cast<IKubernetesObject>()];
    }

    /// <summary>Does what Kubernetes would with the silo's container, up to the point of starting it.</summary>
    private static async Task<(SiloSettings Settings, V1Container Container)> SettingsAsync(string values)
    {
        var manifests = await RenderAsync(values);
        var pod = manifests.OfType<V1Deployment>().Single().Spec.Template;
        var container = pod.Spec.Containers.Single();
        IDictionary<string, byte[]> Secret(string name) => manifests.OfType<V1Secret>().Single(secret => secret.Name() == name).Data;

        var variables = container.Env.ToDictionary(variable => variable.Name, variable => variable.ValueFrom switch
        {
            { SecretKeyRef: { } secret } => Encoding.UTF8.GetString(Secret(secret.Name)[secret.Key]),
            { FieldRef.FieldPath: "status.podIP" } => Settings.DocumentationAddress,
            _ => variable.Value,
        });
        using var folder = new ScratchFolder();
        var mount = container.VolumeMounts.Single(each => each.MountPath == variables["ESSGRID_TLS_DIR"]);
        foreach (var (name, content) in Secret(pod.Spec.Volumes.Single(volume => volume.Name == mount.Name).Secret.SecretName))
        {
            File.WriteAllBytes(folder[name], content);
        }

        variables["ESSGRID_TLS_DIR"] = folder.Root;
        if (pod.Metadata.Labels.ContainsKey("azure.workload.identity/use"))
        {
            variables["AZURE_CLIENT_ID"] = manifests.OfType<V1ServiceAccount>().Single().Metadata.Annotations["azure.workload.identity/client-id"];
            variables["AZURE_TENANT_ID"] = "tenant";
            variables["AZURE_FEDERATED_TOKEN_FILE"] = folder.Write("token", "");
        }

        return (Settings.OfSilo([.. container.Args], variables), container);
    }
}
