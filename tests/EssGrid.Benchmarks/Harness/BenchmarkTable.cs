using System.Runtime.InteropServices;
using EssGrid.Core;

namespace EssGrid.Benchmarks;

/// <summary>What was measured, against its target, and on what.</summary>
internal sealed class BenchmarkTable
{
    private const string CpuInfo = "/proc/cpuinfo";

    private readonly List<string> _rows = [];

    public bool HasMiss { get; private set; }

    public static string Text(TimeSpan time) => time.TotalSeconds switch
    {
        < 1e-3 => $"{time.TotalMicroseconds:0.#} µs",
        < 1 => $"{time.TotalMilliseconds:0.#} ms",
        _ => $"{time.TotalSeconds:#,0.0} s",
    };

    public static string Megabytes(long bytes) => $"{bytes / 1e6:N0} MB";

    /// <param name="isMet">Null where there is no target, or it could not be judged.</param>
    public void Add(string work, string measured, string target = "", bool? isMet = null)
    {
        var verdict = isMet switch
        {
            true => "met",
            false => "**missed**",
            null => target.Length > 0 ? "not judged" : "",
        };
        string[] cells = [work, measured, target, verdict];
        _rows.Add($"| {string.Join(" | ", cells.Select(cell => cell.ReplaceLineEndings(" ").Replace("|", "\\|", StringComparison.Ordinal)))} |");
        HasMiss |= isMet == false;
        Console.Error.WriteLine(_rows[^1]);
    }

    /// <summary>Adds a row whose target is a time, such as a multiple of another that this run measured.</summary>
    public void AddTime(string work, TimeSpan time, TimeSpan limit, string? target = null) =>
        Add(work, Text(time), $"{target ?? Text(limit)} or less", time <= limit);

    public void AddMemory(string work, long peakBytes, long limitBytes) =>
        Add(work, Megabytes(peakBytes), $"under {Megabytes(limitBytes)}", peakBytes > 0 ? peakBytes < limitBytes : null);

    public string ToMarkdown() =>
        string.Join('\n', ["| Work | Measured | Target | Result |", "| --- | --- | --- | --- |", .. _rows, "", Hardware(), ""]);

    private static string Hardware() =>
        $"EssGrid {ToolVersion.Text} on {Processor()}, {Environment.ProcessorCount} logical cores, "
        + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9:0.#} GB, "
        + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}.";

    private static string Processor() =>
        (File.Exists(CpuInfo) ? File.ReadLines(CpuInfo) : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
