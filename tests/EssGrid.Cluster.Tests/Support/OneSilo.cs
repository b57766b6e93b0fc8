using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;
using EssGrid.Studies.Engine;
using Microsoft.Extensions.DependencyInjection;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>The silo of <c>run</c>, for scripted studies.</summary>
internal sealed class OneSilo(IBlobStore blobs, EngineOptions? options = null) : IAsyncDisposable
{
    private readonly EmbeddedSilo _silo =
        new(blobs, options ?? new() { Threads = 3 }, package => ScriptedStudy.Open(package, silo: 0), ScriptedStudy.Publisher);

    public static async Task<JobStatus> EndOfAsync(EmbeddedJob job)
    {
        using (job)
        {
            return (await job.Coordinator.GetStatusAsync(ChildProcess.Patience))!;
        }
    }

    public Task<EmbeddedJob> StartAsync(StudyPackage package) => _silo.RunAsync(package);

    public async Task<JobStatus> RunAsync(ScriptedStudy study) => await EndOfAsync(await StartAsync(study.Package()));

    public async Task<T> ServiceAsync<T>()
        where T : notnull => (await _silo.Started).Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        using var host = await _silo.Started;
        await host.StopAsync();
    }
}
