using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>A year at 15 minutes and 100 sizes, under three schemes and three wear costs, as a whole process.</summary>
internal sealed class PlantBenchmark : IBenchmark
{
    public string Name => "plant";

    public string Description => "A PV plant's year at 15 minutes, with 100 sizes.";

    public async Task RunAsync(BenchmarkRun run)
    {
        List<StudyInput> studies = [new("Plant example, a year × 100 sizes", RealPlants.Example, [])];
        if (Repository.HasShared)
        {
            studies.Add(new("Elia 2024, a year × 100 sizes", RealPlants.Example, RealPlants.Elia));
            studies.Add(new("PVOD plant on persistence, 347 days × 100 sizes", RealPlants.Example, RealPlants.Pvod));
        }

        foreach (var study in studies)
        {
            await run.AddAgainstBaselineAsync(study.Title, (await run.StudyAsync(study)).WallTime, divisor: 3);
        }
    }
}
