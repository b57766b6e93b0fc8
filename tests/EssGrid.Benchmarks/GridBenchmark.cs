namespace EssGrid.Benchmarks;

/// <summary>Decomposition against the extensive form, as whole processes at the default gap.</summary>
internal sealed class GridBenchmark : IBenchmark
{
    private const long Gigabyte = 1_000_000_000;
    private const double DefaultGap = 1e-4;

    public string Name => "grid";

    public string Description => "The 300-bus study with 5 and 30 paths.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var (few, many) = (BenchmarkRun.Grid300(paths: 5), BenchmarkRun.Grid300(paths: 30));
        var (onFew, onMany) = (await run.StudyAsync(few), await run.StudyAsync(many));
        await run.AddAgainstBaselineAsync(few.Title, onFew.WallTime, divisor: 20);
        await run.AddAgainstBaselineAsync(many.Title, onMany.WallTime, divisor: 10);
        run.Table.AddMemory($"{many.Title}, peak memory", onMany.PeakBytes, Gigabyte);
        if (await run.BaselineAsync() is { } baseline)
        {
            var difference = Math.Abs((TotalCost(onFew) / TotalCost(baseline)) - 1);
            run.Table.Add($"{few.Title}, total cost against the extensive form", $"{difference:0.0e0} apart", $"{DefaultGap:0e0} or less", difference <= DefaultGap);
        }
    }

    private static double TotalCost(StudyMeasurement study) => study.Result.GetProperty("total_cost").GetDouble();
}
