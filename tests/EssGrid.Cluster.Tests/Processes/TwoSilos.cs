using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Processes;

/// <summary>Two silos as they run in production: with a token, mutual TLS and a telemetry collector.</summary>
public sealed class TwoSilos : SharedAzurite, IDisposable
{
    public TwoSilos() => Cluster = new(Storage.Connection);

    public LocalCluster Cluster { get; }

    public ScratchFolder Folder { get; } = new();

    public string Token { get; } = Guid.NewGuid().ToString("N");

    internal OtlpCollector Collector { get; } = new();

    public void Dispose()
    {
        Cluster.Dispose();
        Collector.Dispose();
        Folder.Dispose();
    }

    protected override async Task StartAsync()
    {
        await base.StartAsync();
        Cluster.Environment["ESSGRID_TOKEN"] = Token;
        Cluster.Environment["ESSGRID_TLS_DIR"] = Certificates.Write(Folder, "tls");
        Cluster.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = Collector.Endpoint;
        Cluster.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        Cluster.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = Cluster.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "1000";
        await Cluster.AddAsync(2, "--max-upload-mb=32");
    }
}

[CollectionDefinition(nameof(TwoSilos))]
public sealed class OnTwoSilos : ICollectionFixture<TwoSilos>;
