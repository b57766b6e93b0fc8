using System.Diagnostics;
using System.Text.Json;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>The peer for speed, where it is installed.</summary>
internal static class PyPsa
{
    public const string PythonVariable = "ESSGRID_PYPSA_PYTHON";

    /// <summary>Solves a study, and adds its time P to the table. Null where there is no PyPSA.</summary>
    public static async Task<(TimeSpan Time, double TotalCost)?> SolveAsync(BenchmarkRun run, StudyInput study)
    {
        if (Environment.GetEnvironmentVariable(PythonVariable) is not { Length: > 0 } python)
        {
            return null;
        }

        var peer = await run.ProgramAsync(new ProcessStartInfo(python, ["-B", Repository.Shared("tools/pypsa_peer.py"), study.Path]));
        var answer = JsonElement.Parse(peer.Output.TrimEnd().Split('\n')[^1]);

        // Its own clock leaves out the start of Python and the imports.
        var time = TimeSpan.FromSeconds(answer.GetProperty("seconds").GetDouble());
        run.Table.Add($"P: {study.Title}, in PyPSA", $"{BenchmarkTable.Text(time)}, {BenchmarkTable.Megabytes(peer.PeakBytes)}");
        return (time, answer.GetProperty("total_cost").GetDouble());
    }
}
