using System.Diagnostics;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace EssGrid.Silo.Clients;

/// <summary>A console's line to a cluster. It connects when first used, and tries again while the cluster cannot be reached.</summary>
public sealed class ClusterClient : IAsyncDisposable
{
    /// <summary>A cluster that has never answered is probably the wrong address. One that has is probably replacing a silo.</summary>
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LaterPatience = TimeSpan.FromMinutes(10);

    /// <summary>Long enough for the cluster to notice a dead silo that a call was sent to.</summary>
    private static readonly TimeSpan RecoveryPatience = TimeSpan.FromSeconds(60);

    private readonly string _where;
    private readonly Func<ClusterClient, Task<IJobService>> _connect;
    private Task<IJobService>? _connecting;
    private IClusterStorage? _storage;
    private IHost? _host;
    private bool _hasAnswered;

    private ClusterClient(string where, Func<ClusterClient, Task<IJobService>> connect) => (_where, _connect) = (where, connect);

    /// <summary>Told once for each spell in which the cluster cannot be reached.</summary>
    public Action<string>? OnWaiting { get; set; }

    public static ClusterClient OverHttp(Uri server, string? token) => OverHttp(server, token, caFile: null);

    public static ClusterClient OverHttp(Uri server, string? token, string? caFile) =>
        new($"The server at {server.Authority}", _ => Task.FromResult<IJobService>(new HttpJobService(server, token, caFile)));

    public static ClusterClient OverOrleans(ClusterAccess cluster) =>
        new($"Cluster '{cluster.Name}' in the storage at {cluster.Storage}", client => client.ConnectAsync(cluster));

    public async Task<T> CallAsync<T>(Func<IJobService, Task<T>> call)
    {
        long? failingSince = null;
        while (true)
        {
            try
            {
                var answer = await call(await Connection());
                _hasAnswered = true;
                return answer;
            }
            catch (Exception exception) when (exception is not JobException)
            {
                var isThere = _host is not null || exception is HttpRequestException { StatusCode: not null };
                var patience = _hasAnswered ? LaterPatience : isThere ? RecoveryPatience : FirstPatience;
                var message = $"{_where} cannot be reached. {Reasons.Of(exception)}";
                if (failingSince is null && patience != FirstPatience)
                {
                    OnWaiting?.Invoke($"{message} Trying again.");
                }

                if (Stopwatch.GetElapsedTime(failingSince ??= Stopwatch.GetTimestamp()) > patience
                    || _storage?.IsRefusal(exception) == true)
                {
                    throw new JobException(JobFault.Failed, message);
                }

                await Task.Delay(TimeSpan.FromSeconds(1));
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_host is not null)
        {
            await _host.StopAsync().WaitAsync(FirstPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        else if (_connecting is { IsCompletedSuccessfully: true, Result: IDisposable service })
        {
            service.Dispose();
        }
    }

    private Task<IJobService> Connection() => _connecting is { IsFaulted: false, IsCanceled: false } ? _connecting : _connecting = _connect(this);

    private async Task<IJobService> ConnectAsync(ClusterAccess cluster)
    {
        var storage = _storage = cluster.Storage.Kind;
        if (!await storage.HoldsAsync(cluster.Name))
        {
            throw new InvalidOperationException("No silo has ever run there.");
        }

        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>();
        builder.UseOrleansClient(client =>
        {
            storage.Configure(client);
            client.Configure<ClusterOptions>(cluster.Identify)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(5))
                // A call to a silo that was killed is never answered, and lasts for the whole time-out.
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(10));
            if (cluster.Tls is { } tls)
            {
                client.UseTls(tls.Configure);
            }
        });
        var host = builder.Build();
        try
        {
            await host.StartAsync();
        }
        catch (Exception exception) when (!storage.IsRefusal(exception))
        {
            host.Dispose();
            throw new IOException(
                "No silo accepts a connection: none is running, its address is out of reach, or --tls-dir does not fit.", exception);
        }

        _host = host;
        return new GrainJobService(host.Services.GetRequiredService<IGrainFactory>(), cluster.Blobs(Patience.Brief));
    }
}
