using EssGrid.Grains.Intake;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Placement;
using EssGrid.Grains.Storage;
using EssGrid.Grains.Valuing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace EssGrid.Grains;

public static class EngineServices
{
    /// <summary>Adds what the grains need, apart from the default grain storage and, for the registry, reminders.</summary>
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, EngineOptions options, IBlobStore blobs, StudyCache studies, IPublisher publisher)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddSingleton(options)
            .AddSingleton(blobs)
            .AddSingleton(studies)
            .AddSingleton(publisher)
            .AddSingleton<SolverPool>()
            .AddSingleton<WarmStartBudget>()
            .AddSingleton<PathCache>()
            .AddSingleton<Reception>()
            .AddSingleton<PinnedGrains>()
            .AddSingleton<JobRunner>();
        return silo.AddPlacementDirector<PinnedPlacement, PinnedPlacementDirector>();
    }
}
