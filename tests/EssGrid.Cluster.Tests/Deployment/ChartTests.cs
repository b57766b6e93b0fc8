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
    private const string WithOwnStorage =
        "Deployment NetworkPolicy PersistentVolumeClaim PodDisruptionBudget Secret Service ServiceAccount StatefulSet";

    [HelmTheory]
    [InlineData("--values=values.yaml", WithOwnStorage)]
    [InlineData("--set=postgres.enabled=true,https.enabled=true", WithOwnStorage)]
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
    [InlineData("postgres.enabled=true,storage.existingSecret=own", "Leave out")]
    [InlineData("networkPolicy.httpsFrom[0].ipBlock.cidr=192.0.2.0/24", "https.enabled")]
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

    [HelmTheory]
    [InlineData("silo.threads=0", "1200m")]
    [InlineData("silo.threads=1", "600m")]
    [InlineData("silo.threads=8,silo.resources.limits.cpu=1500m", "900m")]
    [InlineData("silo.resources.limits.cpu=4,autoscaling.targetCpuPercent=80", "3200m")]
    [InlineData("silo.resources.limits=null", "60%")]
    [InlineData("autoscaling.targetCpuPercent=240", "240%")]
    public async Task The_autoscaler_aims_at_a_share_of_the_cores_that_a_silo_can_use(string values, string expected)
    {
        var manifests = await RenderAsync($"--set=autoscaling.enabled=true,tls.existingSecret=own,{values}");

        var target = manifests.OfType<V2HorizontalPodAutoscaler>().Single().Spec.Metrics.Single().Resource.Target;
        Assert.Equal(expected, target.Type == "AverageValue" ? $"{target.AverageValue}" : $"{target.AverageUtilization}%");
    }

    [HelmTheory]
    [InlineData("postgres.enabled=false")]
    [InlineData("postgres.enabled=true")]
    public async Task Every_container_has_a_home_that_it_can_write_to(string values)
    {
        var manifests = await RenderAsync($"--set=tls.existingSecret=own,{values}");

        var silo = manifests.OfType<V1Deployment>().Single().Spec.Template.Spec;
        Assert.All([silo, manifests.OfType<V1StatefulSet>().Single().Spec.Template.Spec], pod =>
        {
            var container = pod.Containers.Single();
            var home = container.VolumeMounts.Single(mount => mount.MountPath == container.Env.Single(each => each.Name == "HOME").Value);
            Assert.NotEqual(true, home.ReadOnlyProperty);
            Assert.NotNull(pod.Volumes.Single(volume => volume.Name == home.Name).EmptyDir);
        });
    }

    [HelmFact]
    public async Task The_silos_are_given_the_address_user_and_password_of_the_chart_s_PostgreSQL()
    {
        var manifests = await RenderAsync("--set=postgres.enabled=true");
        string Variable(V1PodTemplateSpec pod, string name) =>
            Value(pod.Spec.Containers.Single().Env.Single(each => each.Name == name), manifests);

        var server = manifests.OfType<V1StatefulSet>().Single().Spec.Template;
        var service = manifests.OfType<V1Service>().Single(each => each.Spec.Selector.All(server.Metadata.Labels.Contains));
        Assert.Equal(
            $"postgres://{Variable(server, "POSTGRES_USER")}:{Variable(server, "POSTGRES_PASSWORD")}" +
            $"@{service.Name()}:{service.Spec.Ports.Single().Port}/{Variable(server, "POSTGRES_DB")}",
            Variable(manifests.OfType<V1Deployment>().Single().Spec.Template, "ESSGRID_STORAGE"));
        var policy = manifests.OfType<V1NetworkPolicy>()
            .Single(each => each.Spec.PodSelector.MatchLabels.All(server.Metadata.Labels.Contains));
        Assert.Equal(server.Spec.Containers.Single().Ports.Single().Name, policy.Spec.Ingress.Single().Ports.Single().Port.Value);
    }

    private static string Value(V1EnvVar variable, List<IKubernetesObject> manifests) => variable.ValueFrom switch
    {
        { SecretKeyRef: { } key } => Encoding.UTF8.GetString(Secret(key.Name, manifests)[key.Key]),
        { FieldRef.FieldPath: "status.podIP" } => Settings.DocumentationAddress,
        _ => variable.Value,
    };

    private static IDictionary<string, byte[]> Secret(string name, List<IKubernetesObject> manifests) =>
        manifests.OfType<V1Secret>().Single(secret => secret.Name() == name).Data;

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
        var variables = container.Env.ToDictionary(variable => variable.Name, variable => Value(variable, manifests));
        using var folder = new ScratchFolder();
        var mount = container.VolumeMounts.Single(each => each.MountPath == variables["ESSGRID_TLS_DIR"]);
        foreach (var (name, content) in Secret(pod.Spec.Volumes.Single(volume => volume.Name == mount.Name).Secret.SecretName, manifests))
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
