using EssGrid.Contracts.Jobs;
using EssGrid.Grains;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Embedded;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using Orleans.TestingHost;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>Several silos inside the test's process, for scripted studies. Their messages are serialised as on a real cluster.</summary>
internal sealed class SilosInProcess : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly FolderBlobStore _blobs;
    private int _configured;

    /// <param name="options">One for each silo, in the order that they are started.</param>
    private SilosInProcess(EngineOptions[] options)
    {
        _blobs = new(_folder.Root);
        var states = new ProcessGrainStorage();
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            var number = _configured++;
            var studies = new StudyCache(_blobs, package => ScriptedStudy.Open(package, number));
            silo.UseInMemoryReminderService().AddEngine(options[number], _blobs, studies, ScriptedStudy.Publisher);
            silo.Services.AddSingleton<IGrainStorage>(states).AddLogging(logging => logging.ClearProviders());
        });
        Cluster = builder.Build();
    }

    public InProcessTestCluster Cluster { get; }

    public IBlobStore Blobs => _blobs;

    public IJobService Jobs => new GrainJobService(Cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>(), _blobs);

    /// <summary>Starts the first silo alone, so that the registry and the first coordinators are on it.</summary>
    public static async Task<SilosInProcess> StartAsync(params EngineOptions[] options)
    {
        var silos = new SilosInProcess(options);
        await silos.Cluster.DeployAsync();
        return silos;
    }

    public Task<JobStatus> SubmitAsync(string id, ScriptedStudy study) => Jobs.SubmitAsync(id, PackageFormat.Write(study.Package()), null);

    public async Task<JobStatus> WaitAsync(string id, JobState state)
    {
        JobStatus? status = null;
        await Eventually.HoldsAsync(async () => (status = await Jobs.GetStatusAsync(id, TimeSpan.Zero)).State == state || status.HasEnded());
        Assert.True(status!.State == state, status.ToString());
        return status;
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        _folder.Dispose();
    }
}
