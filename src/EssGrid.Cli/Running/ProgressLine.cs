using EssGrid.Contracts.Jobs;

namespace EssGrid.Cli.Running;

/// <summary>A job's progress in one line.</summary>
internal static class ProgressLine
{
    private const string Separator = " | ";

    /// <summary>Where the line is too wide, the bounds lose digits, and then the phase loses letters.</summary>
    public static string Of(JobStatus status, TimeSpan? elapsed = null, int width = int.MaxValue)
    {
        var phase = Printable(status.State == JobState.Running ? status.Phase ?? "starting" : status.State.ToString().ToLowerInvariant());
        var figures = Figures(status, elapsed, isShort: false);
        if (phase.Length + figures.Length > width)
        {
            figures = Figures(status, elapsed, isShort: true);
        }

        var room = Math.Max(width - figures.Length, 8);
        var line = (phase.Length <= room ? phase : $"{phase[..(room - 2)]}..") + figures;
        return line.Length <= width ? line : line[..width];
    }

    /// <summary>A study's name and phases come from other people's files, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    private static string Figures(JobStatus status, TimeSpan? elapsed, bool isShort)
    {
        string Bound(double? value) => value is not { } number ? "?" : isShort ? Abridged(number) : $"{number:N0}";

        List<string> parts = ["", $"{(isShort ? "it." : "iteration")} {status.Iteration}"];
        if (status is not { LowerBound: null, UpperBound: null })
        {
            parts.Add(isShort
                ? $"{Bound(status.LowerBound)}..{Bound(status.UpperBound)}"
                : $"bounds {Bound(status.LowerBound)} to {Bound(status.UpperBound)}");
        }

        if (status.Gap is { } gap)
        {
            parts.Add(gap is > 0 and < 1e-5 ? $"gap {gap:0.0e0}" : $"gap {100 * gap:0.000}%");
        }

        if (status.Scenarios > 0)
        {
            parts.Add($"paths {status.ScenariosDone}/{status.Scenarios}");
        }

        if (elapsed is { } time)
        {
            parts.Add($"{(int)time.TotalMinutes}:{time.Seconds:00}");
        }

        return string.Join(Separator, parts);
    }

    private static string Abridged(double number) => Math.Abs(number) switch
    {
        >= 1e9 => $"{number / 1e9:0.000}bn",
        >= 1e6 => $"{number / 1e6:0.00}m",
        _ => $"{number:N0}",
    };
}
