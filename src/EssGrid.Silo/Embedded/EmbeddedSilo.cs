using System.Net;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Storage;

namespace EssGrid.Silo.Embedded;

/// <summary>
/// A cluster of one silo inside the process, with a folder as its blob store. It starts in the background and touches the folder
/// only once it is given a study. All that it must keep is in the journal, so a process may end without stopping it.
/// </summary>
public sealed class EmbeddedSilo
{
    private readonly StudyCache _studies;

    public EmbeddedSilo(string folder, EngineOptions options)
        : this(new FolderBlobStore(folder), options, package => package.Open(), new Publisher())
    {
    }

    internal EmbeddedSilo(IBlobStore blobs, EngineOptions options, Func<StudyPackage, IStudy> open, IPublisher publisher)
    {
        Blobs = blobs;
        _studies = new(blobs, open);
        Started = Task.Run(() => StartAsync(options, publisher));
    }

    public IBlobStore Blobs { get; }

    internal Task<IHost> Started { get; }

    /// <summary>Starts a study's job, or resumes it from the folder's checkpoints. The id follows from the problem alone.</summary>
    public async Task<EmbeddedJob> RunAsync(StudyPackage package)
    {
        var stored = PackageFormat.Write(package);
        var input = new JobInput(PackageFormat.HashProblem(package)[..16], BlobNames.Hash(stored.Span));
        var lease = _studies.Lease(input, package);
        PrepareAsync(lease).Ignore();
        await Blobs.WriteAsync(BlobNames.Input(input), stored, CancellationToken.None);

        var coordinator = (await Started).Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>(input.JobId);
        var queued = await coordinator.SubmitAsync(new(input, package.Header.Name, package.Header.Kind, package.TimeLimitSeconds, null));
        await coordinator.AttendAsync(mayRun: true);
        return new(coordinator, queued, lease);
    }

    /// <summary>Removes from the folder all that an ended job does not need in order to resume.</summary>
    public async Task TidyAsync(string jobId, bool keepCheckpoints)
    {
        string[] folders = keepCheckpoints ? [BlobNames.Inputs(jobId), BlobNames.Results(jobId)] : [BlobNames.Job(jobId), BlobNames.AllPaths];
        foreach (var folder in folders)
        {
            await Blobs.DeleteFolderAsync(folder, CancellationToken.None);
        }
    }

    private static async Task PrepareAsync(StudyLease lease) =>
        await Task.Factory.StartNew((await lease.OpenAsync()).Study.Prepare, TaskCreationOptions.LongRunning);

    private async Task<IHost> StartAsync(EngineOptions options, IPublisher publisher)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>();
        builder.Services.AddSingleton<IGrainStorage, ProcessGrainStorage>();
        if (EngineOptions.ShowsStackTraces)
        {
            builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace).SetMinimumLevel(LogLevel.Warning);
        }

        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .AddEngine(options with { IsEmbedded = true }, Blobs, _studies, publisher)
            // The silo never calls its own address, so it listens wherever the system likes, and two runs cannot meet.
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, 0))
            .Configure<SiloMessagingOptions>(messaging =>
            {
                // Nothing can be lost inside a process, and a laptop that slept must not wake to a time-out.
                messaging.ResponseTimeout = messaging.SystemResponseTimeout = messaging.PlacementTimeout = TimeSpan.FromDays(1);
                messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero;
            }));
        var host = builder.Build();
        await host.StartAsync();
        return host;
    }
}

/// <param name="Queued">The job's status before it started, with the iterations that earlier runs finished.</param>
public sealed record EmbeddedJob(ICoordinatorGrain Coordinator, JobStatus Queued, StudyLease Study) : IDisposable
{
    public void Dispose() => Study.Dispose();
}
