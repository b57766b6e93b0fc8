using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>Decomposition against the extensive form, as whole processes, at the default gap unless a row says otherwise.</summary>
internal sealed class GridBenchmark : IBenchmark
{
    private const double DefaultGap = 1e-4;

    public string Name => "grid";

    public string Description => "The 300-bus study with 5 and 30 paths, a tight gap, free siting, and other seeds, ratings, fleets and networks.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var (few, many) = (BenchmarkRun.Grid300(paths: 5), BenchmarkRun.Grid300(paths: 30));
        var onFew = await MeasureAsync(run, few, divisor: 70);
        var onMany = await MeasureAsync(run, many, divisor: 30);
        run.Table.AddMemory($"{many.Title}, peak memory", onMany.PeakBytes, 600_000_000);
        await MeasureAsync(run, Variant(many, "gap 1e-6", "solver.gap=1e-6"), divisor: 10);
        var everywhere = await run.StudyAsync(many.With("storage.sites=all"));
        run.Table.Add(
            $"{many.Title}, siting at all buses",
            $"{BenchmarkTable.Text(everywhere.WallTime)} = {everywhere.WallTime / onMany.WallTime:0.0} times the solar sites'",
            "5 times or less",
            everywhere.WallTime <= 5 * onMany.WallTime);
        if (await run.BaselineAsync() is { } baseline)
        {
            var difference = Math.Abs((TotalCost(onFew) / TotalCost(baseline)) - 1);
            run.Table.Add($"{few.Title}, total cost against the extensive form", $"{difference:0.0e0} apart", $"{DefaultGap:0e0} or less", difference <= DefaultGap);
        }

        foreach (var variant in Variants(many))
        {
            await MeasureAsync(run, variant, divisor: 30);
        }
    }

    public static async Task<StudyMeasurement> MeasureAsync(BenchmarkRun run, StudyInput study, double divisor)
    {
        var measured = await run.StudyAsync(study);
        var iterations = File.ReadLines(Path.Combine(measured.Folder, "iterations.csv")).Count() - 1;
        await run.AddAgainstBaselineAsync($"{study.Title} ({iterations} iterations)", measured.WallTime, divisor);
        return measured;
    }

    /// <summary>The same size of study on other data, so that speed is not fitted to one file.</summary>
    private static IEnumerable<StudyInput> Variants(StudyInput many) =>
    [
        Variant(many, "ratings × 0.9", "network.rating_scale=0.9"),
        Variant(many, "ratings × 1.5", "network.rating_scale=1.5"),
        Variant(many, "renewable share 0.3", "policy.renewable_share=0.3"),
        Variant(GridScalingBenchmark.Drawn(30), "seed 2", "seed=2"),
        Variant(GridScalingBenchmark.Drawn(30), "seed 3", "seed=3"),
        new("Built-in network and fleet, 30 ARTA paths", Repository.File("examples/grid/study.yaml"), ["analysis=[]"]),
    ];

    private static StudyInput Variant(StudyInput study, string change, string setting) => study.With(setting) with { Title = $"{study.Title}, {change}" };

    private static double TotalCost(StudyMeasurement study) => study.Result.GetProperty("total_cost").GetDouble();
}
