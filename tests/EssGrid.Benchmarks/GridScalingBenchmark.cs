using System.Diagnostics;
using EssGrid.Formats.StudyFiles;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>How the grid study grows with paths, threads and buses, and what the engine adds to the solver's own time.</summary>
internal sealed class GridScalingBenchmark : IBenchmark
{
    private const long Gigabyte = 1_000_000_000;

    public string Name => "grid-scaling";

    public string Description => "100 and 1,000 ARTA paths, one thread against two, the engine's share, and 1,354 buses.";

    public static StudyInput Drawn(int paths) => new(
        $"{(Repository.HasShared ? "IEEE 300-bus" : "Built-in 300-bus example")}, {paths:N0} ARTA paths",
        Repository.HasShared ? Repository.Shared("cases/grid-ieee300/study-arta.yaml") : Repository.File("examples/grid/study.yaml"),
        [$"scenarios.arta.count={paths}", "analysis=[]"]);

    public async Task RunAsync(BenchmarkRun run)
    {
        var (hundred, thousand) = (Drawn(100), Drawn(1000));
        var (onOne, onTwo) = (await run.StudyAsync(hundred, "--threads", "1"), await run.StudyAsync(hundred, "--threads", "2"));
        var speedUp = onOne.WallTime / onTwo.WallTime;
        run.Table.Add(
            $"{hundred.Title}, two threads against one",
            $"{BenchmarkTable.Text(onTwo.WallTime)} against {BenchmarkTable.Text(onOne.WallTime)} = {speedUp:0.00} times as fast",
            "1.8 times or more",
            speedUp >= 1.8);
        await AddEngineShareAsync(run, hundred, onTwo.WallTime);

        var (onFew, onMany) = (await run.StudyAsync(hundred), await GridBenchmark.MeasureAsync(run, thousand, divisor: 1));
        run.Table.AddMemory($"{thousand.Title}, peak memory", onMany.PeakBytes, 2 * Gigabyte);
        var (time, memory) = (onMany.WallTime / onFew.WallTime, (double)onMany.PeakBytes / onFew.PeakBytes);
        run.Table.Add("1,000 paths against 100, time", $"{time:0.0} times", "10 times or less", time <= 10);
        run.Table.Add("1,000 paths against 100, peak memory", $"{memory:0.0} times", "2 times or less", memory <= 2);

        if (Repository.HasShared)
        {
            StudyInput large = new("PEGASE 1,354-bus, 100 sites, 30 paths", Repository.Shared("cases/scale-pegase1354/study-30.yaml"), []);
            run.Table.AddMemory($"{large.Title}, peak memory", (await GridBenchmark.MeasureAsync(run, large, divisor: 1)).PeakBytes, 3 * Gigabyte);
        }
    }

    /// <summary>What is left of a whole run after reading its inputs and the same search on two bare threads, already compiled.</summary>
    private static async Task AddEngineShareAsync(BenchmarkRun run, StudyInput study, TimeSpan whole)
    {
        var reading = (await run.EssgridAsync(["validate", .. study.Arguments])).WallTime;
        var package = StudyReader.Read(study.Path, study.Overrides);
        var solving = TimeSpan.Zero;
        for (var repeat = 0; repeat < 2; repeat++)
        {
            var (opened, started) = (package.Open(), Stopwatch.GetTimestamp());
            await opened.SearchAsync(new DirectSearch(opened) { Threads = 2 });
            solving = Stopwatch.GetElapsedTime(started);
        }

        var share = (whole - reading - solving) / whole;
        run.Table.Add(
            $"{study.Title}, Orleans, storage and reporting",
            $"{share:0%} of {BenchmarkTable.Text(whole)}; reading {BenchmarkTable.Text(reading)}, solving {BenchmarkTable.Text(solving)}",
            "under 10%",
            share < 0.1);
    }
}
