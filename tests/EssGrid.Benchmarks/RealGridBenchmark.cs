using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>RTS-GMLC with its equipment, at the default gap.</summary>
internal sealed class RealGridBenchmark : IBenchmark
{
    public string Name => "grid-real";

    public string Description => $"RTS-GMLC with equipment, with commitment, and in PyPSA if {PyPsa.PythonVariable} names a Python that has it.";

    public async Task RunAsync(BenchmarkRun run)
    {
        if (!Repository.HasShared)
        {
            run.Table.Add("RTS-GMLC", "needs the reference data");
            return;
        }

        var (equipment, commitment) = (Case("equipment"), Case("commitment"));
        var times = await run.InTurnsAsync((null, equipment), (null, commitment));
        var (ours, committed) = (times[0], times[1]);
        run.Table.Add(commitment.Title, $"{BenchmarkTable.Text(committed)} = {committed / ours:0.0} times", "5 times or less", committed <= 5 * ours);
        if (await PyPsa.SolveAsync(run, equipment) is not var (theirs, theirCost))
        {
            run.Table.Add(equipment.Title, BenchmarkTable.Text(ours), "P/10 or less");
            return;
        }

        var own = await run.StudyAsync(equipment);
        var apart = Math.Abs((own.Result.GetProperty("total_cost").GetDouble() / theirCost) - 1);
        run.Table.Add(
            equipment.Title,
            $"{BenchmarkTable.Text(ours)} = P/{theirs / ours:0.0}, {BenchmarkTable.Megabytes(own.PeakBytes)}",
            "P/10 or less",
            ours <= theirs / 10);
        run.Table.Add($"{equipment.Title}, total cost against PyPSA's", $"{apart:0.0e0} apart", "1e-4 or less", apart <= 1e-4);
    }

    private static StudyInput Case(string name) =>
        new($"RTS-GMLC with {name}", Repository.Shared($"cases/system-rts/{name}.yaml"), ["solver.gap=1e-4"]);
}
