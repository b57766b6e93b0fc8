namespace EssGrid.Benchmarks;

/// <summary>Each decision on the 300-bus case, against the plain study just before and after it.</summary>
internal sealed class DecisionBenchmark : IBenchmark
{
    private const string Branches = "branches: [{name: low, probability: 0.3, load_growth: -0.02}, "
        + "{name: middle, probability: 0.4, load_growth: 0.02, added_solar_mw: 1000}, "
        + "{name: high, probability: 0.3, load_growth: 0.05, added_solar_mw: 2000, added_wind_mw: 1000}]";

    private const string Tree =
        $"stages=[{{year: 2030}}, {{year: 2035, storage_cost_scale: 0.8, {Branches}}}, {{year: 2040, storage_cost_scale: 0.65, {Branches}}}]";

    private static readonly (string Title, int MostTimes, string[] Settings)[] Cases =
    [
        ("all outages, at the normal ratings", 5, ["security={outages: all}"]),
        ("all outages, at 3 times the ratings", 5, ["security={outages: all, rating_scale: 3}"]),
        ("the range", 4, ["analysis=[range]"]),
        ("at most 8 sites", 10, ["storage.max_sites=8"]),
        ("a tree of 1 + 3 + 9 nodes, with its fixed schedule", 15, [Tree, "economics.discount=0.05"]),
    ];

    public string Name => "grid-decisions";

    public string Description => "The 300-bus case with security, the range, few sites and a tree.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var plain = BenchmarkRun.Grid300(paths: 30);
        var before = await run.StudyAsync(plain);
        foreach (var (title, mostTimes, settings) in Cases)
        {
            var (own, after) = (await run.StudyAsync(plain.With(settings)), await run.StudyAsync(plain));
            var times = own.WallTime / ((before.WallTime + after.WallTime) / 2);
            var isOptimal = own.Result.GetProperty("status").GetString() == "optimal";
            run.Table.Add(
                $"{plain.Title}, {title}",
                $"{BenchmarkTable.Text(own.WallTime)} = {times:0.0} times, {BenchmarkTable.Megabytes(own.PeakBytes)}",
                $"{mostTimes} times or less, under 1,000 MB",
                isOptimal && times <= mostTimes && own.PeakBytes < 1e9);
            before = after;
        }
    }
}
