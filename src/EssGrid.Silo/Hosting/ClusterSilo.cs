using System.Net;
using System.Net.Sockets;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Http;
using EssGrid.Silo.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace EssGrid.Silo.Hosting;

/// <summary>One member of a cluster: an Orleans silo on the cluster's storage, and the HTTP API.</summary>
public static partial class ClusterSilo
{
    /// <summary>Runs until the process is told to stop.</summary>
    public static async Task RunAsync(SiloSettings settings)
    {
        RefuseBusyPorts(settings);
        await settings.Cluster.PrepareAsync(Console.Error);

        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.AddTelemetry(settings);
        builder.UseOrleans(silo => Configure(silo, settings));
        builder.Services.AddHostedService<RegistryWaker>().AddJobApi();
        builder.Services.AddSingleton<IJobService>(services =>
            ActivatorUtilities.CreateInstance<GrainJobService>(services, settings.Cluster.Blobs(Patience.Brief)));
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(25));
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = (long)settings.MaxUploadMegabytes << 20;
            kestrel.Listen(settings.Address, settings.HttpPort);
            if (!IPAddress.IsLoopback(settings.Address))
            {
                // `kubectl port-forward` arrives from inside the pod.
                kestrel.Listen(IPAddress.Loopback, settings.HttpPort);
            }
        });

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
        silo.Configure<ClusterOptions>(settings.Cluster.Identify)
            .ConfigureEndpoints(settings.Address, settings.SiloPort, settings.GatewayPort)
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

    /// <summary>Orleans would share a port with another silo and say nothing.</summary>
    private static void RefuseBusyPorts(SiloSettings settings)
    {
        foreach (var (option, port) in new[] { ("silo", settings.SiloPort), ("gateway", settings.GatewayPort), ("http", settings.HttpPort) })
        {
            try
            {
                using var listener = new TcpListener(settings.Address, port);
                listener.Start();
            }
            catch (SocketException exception)
            {
                throw new JobException(
                    JobFault.BadInput,
                    $"Cannot listen on {new IPEndPoint(settings.Address, port)}: {exception.Message}. Check --address and --{option}-port.");
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "The silo is ready: cluster {Cluster}, {Threads} threads, API at http://{Api}.")]
    private static partial void LogReady(ILogger logger, string cluster, int threads, IPEndPoint api);
}
