using EssGrid.Formats.StudyFiles;

namespace EssGrid.Benchmarks;

/// <summary>What a study costs before its search starts.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    public string Name => "reading";

    public string Description => "Reading and checking the 300-bus study.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var study = BenchmarkRun.Grid300(paths: 30);
        var process = await run.EssgridAsync(["validate", .. study.Arguments]);
        run.Table.Add($"{study.Title}, `validate`", $"{BenchmarkTable.Text(process.WallTime)}, {BenchmarkTable.Megabytes(process.PeakBytes)}");
        run.Table.Add(
            $"{study.Title}, reading in a warm process",
            BenchmarkTable.Text(BenchmarkRun.Time(() => StudyReader.Read(study.Path, study.Overrides))));
    }
}
