using EssGrid.Grains.Intake;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Members;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;

namespace EssGrid.Grains;

public static class EngineServices
{
    /// <summary>Adds what the grains need, apart from the default grain storage and, for the registry, reminders.</summary>
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, EngineOptions options, IBlobStore blobs, StudyCache studies, IPublisher publisher)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddSingleton(options)
            .AddSingleton(services => new StorageWatch(blobs, services.GetRequiredService<TimeProvider>()))
            .AddSingleton<IBlobStore>(services => services.GetRequiredService<StorageWatch>())
            .AddSingleton(studies)
            .AddSingleton(publisher)
            .AddSingleton<SolverPool>()
            .AddSingleton<WarmStartBudget>()
            .AddSingleton<PathCache>()
            .AddSingleton<Reception>()
            .AddSingleton<PinnedGrains>()
            .AddSingleton<MemberWatch>()
            .AddSingleton<Seating>()
            .AddSingleton<PairCaller>()
            .AddSingleton<Workbenches>()
            .AddSingleton<JobEvents>()
            .AddSingleton<JobRunner>();
        return silo
            .AddGrainDirectory(NoDirectory.Name, (_, _) => new NoDirectory())
            // By default a silo remembers where it placed its last million grains, and pairs come by the million.
            .Configure<GrainDirectoryOptions>(directory => directory.CacheSize = 10_000)
            .AddPlacementDirector<PinnedPlacement, PinnedPlacementDirector>()
            .AddPlacementDirector<PairPlacement, PairPlacementDirector>();
    }
}
