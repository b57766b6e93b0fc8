using System.Text;
using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Processes;

public sealed class ExporterTests(SharedAzurite azurite) : IClassFixture<SharedAzurite>
{
    private static readonly string[] Signals = ["traces", "metrics", "logs"];

    [AzuriteTheory]
    [InlineData("traces")]
    [InlineData("metrics")]
    [InlineData("logs")]
    public async Task An_exporter_that_is_set_to_none_sends_nothing_and_the_others_go_on(string signal)
    {
        using var collector = new OtlpCollector();
        using var cluster = new LocalCluster(azurite.Storage.Connection);
        cluster.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Endpoint;
        cluster.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        cluster.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "500";
        cluster.Environment["OTEL_BSP_SCHEDULE_DELAY"] = cluster.Environment["OTEL_BLRP_SCHEDULE_DELAY"] = "500";
        cluster.Environment[$"OTEL_{signal.ToUpperInvariant()}_EXPORTER"] = "none";
        var silo = (await cluster.AddAsync(1))[0];

        // A submission is traced even if it is refused.
        using var nonsense = new StringContent("{}", Encoding.UTF8, "application/json");
        using var refusal = await ClusterExtensions.Http.PutAsync(new Uri(silo.Server, "v1/jobs/a"), nonsense);
        await Eventually.HoldsAsync(() => Signals.Except([signal]).All(other => collector.Text(other).Length > 0));
        Assert.True(await silo.MetricAsync("dotnet_assembly_count") > 0);
        silo.Process.Signal("TERM");
        (await silo.Process.WaitAsync()).Exited(0);

        Assert.Empty(collector.Text(signal));
    }
}
