using System.Net;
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

/// <summary>One member of a cluster: an Orleans silo on the cluster's storage, and the HTTP API.</summary>
public static partial class ClusterSilo
{
    /// <summary>Runs until the process is told to stop.</summary>
    public static async Task RunAsync(SiloSettings settings)
    {
        var listeners = new Listeners(settings);
        await settings.Cluster.PrepareAsync(Console.Error);

        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.AddTelemetry(settings);
        builder.UseOrleans(silo => Configure(silo, settings));
        builder.Services.AddHostedService<RegistryWaker>().AddJobApi(settings);
        builder.Services.AddSingleton<IJobService>(services =>
            ActivatorUtilities.CreateInstance<GrainJobService>(services, settings.Cluster.Blobs(Patience.Brief)));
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
        var blobs = settings.Cluster.Blobs(Patience.OfJobs);
        storage.Kind.Configure(silo, name);
        if (!settings.IsAlone)
        {
            silo.ConfigureEndpoints(settings.Address, settings.SiloPort, settings.GatewayPort);
        }

        silo.Configure<ClusterOptions>(settings.Cluster.Identify)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = TimeSpan.FromSeconds(3);
                membership.MinProbeTimeout = TimeSpan.FromSeconds(2);
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(10);

                // After all silos are lost, a new one cannot join until their heartbeats have gone stale: three of these.
                membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            })
            // It gathers its counters whether or not anybody looks, by default every second.
            .AddDashboard(dashboard => dashboard.CounterUpdateIntervalMs = 5000)
            .AddEngine(settings.Engine, blobs, new StudyCache(blobs, package => package.Open()), new Publisher());
        if (tls is not null)
        {
            silo.UseTls(tls.Configure);
        }
    }

    [LoggerMessage(LogLevel.Information, "The silo is ready: cluster {Cluster}, {Threads} threads, API at http://{Api}.")]
    private static partial void LogReady(ILogger logger, string cluster, int threads, IPEndPoint api);
}
