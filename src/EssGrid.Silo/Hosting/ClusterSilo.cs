using System.Net;
using Azure;
using Azure.Storage.Blobs;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Http;
using EssGrid.Silo.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;

namespace EssGrid.Silo.Hosting;

/// <summary>One member of a cluster: an Orleans silo on Azure Storage, and the HTTP API.</summary>
public static partial class ClusterSilo
{
    /// <summary>About ten minutes. A running job waits that long for its storage, and after that goes back to its checkpoints.</summary>
    private const int PatientRetries = 300;

    /// <summary>About a minute, for storage that starts at the same time as the silos.</summary>
    private const int StartUpRetries = 30;

    /// <summary>Runs until the process is told to stop.</summary>
    public static async Task RunAsync(SiloSettings settings)
    {
        var listeners = new Listeners(settings);
        await CreateContainerAsync(settings.Cluster);

        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.AddTelemetry(settings);
        builder.UseOrleans(silo => Configure(silo.AddDashboard(), settings));
        builder.Services.AddHostedService<RegistryWaker>().AddSingleton<IJobService, GrainJobService>().AddJobApi();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(25));
        listeners.AddTo(builder.WebHost);

        await using var app = builder.Build();
        app.MapJobApi(settings);
        app.MapOperations();
        var logger = app.Services.GetRequiredService<ILogger<SiloSettings>>();
        var api = new IPEndPoint(settings.Address, settings.HttpPort);
        app.Lifetime.ApplicationStarted.Register(() => LogReady(logger, settings.Cluster.Name, settings.Engine.Threads, api));
        await app.RunAsync();
    }

    private static void Configure(ISiloBuilder silo, SiloSettings settings)
    {
        var (storage, name, tls) = settings.Cluster;
        var blobs = new AzureBlobStore(storage.Blobs(PatientRetries).GetBlobContainerClient(name));
        silo.Configure<ClusterOptions>(settings.Cluster.Identify)
            .ConfigureEndpoints(settings.Address, settings.SiloPort, settings.GatewayPort)
            .UseAzureStorageClustering(options => options.TableServiceClient = storage.Tables())
            .UseAzureTableReminderService(options => options.TableServiceClient = storage.Tables())
            .AddAzureBlobGrainStorageAsDefault((AzureBlobStorageOptions options) =>
            {
                options.BlobServiceClient = storage.Blobs(retries: 5);
                options.ContainerName = name;
                options.GrainStorageSerializer = new GrainStateFormat();
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = TimeSpan.FromSeconds(3);
                membership.MinProbeTimeout = TimeSpan.FromSeconds(2);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);

                // After all silos are lost, a new one cannot join until their heartbeats have gone stale: three of these.
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            })
            .AddEngine(settings.Engine, blobs, new StudyCache(blobs, package => package.Open()), new Publisher());
        if (tls is not null)
        {
            silo.UseTls(tls.Configure);
        }
    }

    private static async Task CreateContainerAsync(ClusterAccess cluster)
    {
        BlobContainerClient Container(int retries) => cluster.Storage.Blobs(retries).GetBlobContainerClient(cluster.Name);
        try
        {
            try
            {
                await Container(retries: 0).CreateIfNotExistsAsync();
            }
            catch (RequestFailedException exception) when (exception.Status is 0 or >= 500)
            {
                await Console.Error.WriteLineAsync($"Waiting for the storage at {cluster.Storage}.");
                await Container(StartUpRetries).CreateIfNotExistsAsync();
            }
        }
        catch (Exception exception) when (exception is RequestFailedException or AggregateException)
        {
            throw new JobException(JobFault.Failed, $"The storage at {cluster.Storage} cannot be used. {Reasons.Of(exception)}");
        }
    }

    [LoggerMessage(LogLevel.Information, "The silo is ready: cluster {Cluster}, {Threads} threads, API at http://{Api}.")]
    private static partial void LogReady(ILogger logger, string cluster, int threads, IPEndPoint api);
}
