namespace EssGrid.Benchmarks;

/// <summary>Whether a change has cost speed.</summary>
internal sealed class ReleaseBenchmark : IBenchmark
{
    private const string ToolVariable = "ESSGRID_RELEASED_TOOL";

    public string Name => "release";

    public string Description => $"Side by side with the installed essgrid that {ToolVariable} names.";

    public async Task RunAsync(BenchmarkRun run)
    {
        if (Environment.GetEnvironmentVariable(ToolVariable) is not { Length: > 0 } released)
        {
            run.Table.Add("Against a release", $"needs {ToolVariable}");
            return;
        }

        var many = BenchmarkRun.Grid300(paths: 30);
        (StudyInput Study, double MostRatio)[] rows =
        [
            (BenchmarkRun.Grid300(paths: 5), 1.1),
            (many, 1.1),
            (many.With("solver.gap=1e-6") with { Title = $"{many.Title}, gap 1e-6" }, 1.1),
            (GridScalingBenchmark.Drawn(100), 1.1),
            (ConsumerBenchmark.UnderDemandCharge, 1),
        ];
        foreach (var (study, mostRatio) in rows)
        {
            var times = await run.InTurnsAsync((null, study), (released, study));
            run.Table.Add(
                $"{study.Title}, against the release",
                $"{BenchmarkTable.Text(times[0])} against {BenchmarkTable.Text(times[1])} = {times[0] / times[1]:0.00} times as long",
                $"{mostRatio} times or less",
                times[0] <= mostRatio * times[1]);
        }
    }
}
