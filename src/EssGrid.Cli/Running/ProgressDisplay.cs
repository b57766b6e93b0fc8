using System.Diagnostics;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cli.Running;

/// <summary>Shows progress on standard error: one line that is redrawn on a terminal, and plain lines anywhere else.</summary>
internal sealed class ProgressDisplay(bool isQuiet) : IDisposable
{
    private readonly bool _isLive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly long _started = Stopwatch.GetTimestamp();
    private JobStatus? _printed;
    private string? _waiting;
    private TimeSpan _printedAt;
    private int _drawnWidth;

    /// <summary>How often a status is worth fetching.</summary>
    public TimeSpan Interval => TimeSpan.FromMilliseconds(_isLive ? 100 : 250);

    public void Show(JobStatus status)
    {
        if (isQuiet || status.HasEnded())
        {
            return;
        }

        if (status.Waiting != _waiting)
        {
            Note((_waiting = status.Waiting) is null ? "The job goes on." : ProgressLine.Printable($"The job is waiting for {_waiting}"));
        }

        var elapsed = Stopwatch.GetElapsedTime(_started);
        if (_isLive)
        {
            var width = (Console.WindowWidth > 1 ? Console.WindowWidth : 80) - 1;
            Draw(ProgressLine.Of(status, elapsed, width), width);
        }
        else if (IsNews(status, elapsed))
        {
            (_printed, _printedAt) = (status, elapsed);
            Console.Error.WriteLine(ProgressLine.Of(status, elapsed));
        }
    }

    /// <summary>Prints a line that stays.</summary>
    public void Note(string text)
    {
        if (!isQuiet)
        {
            Erase();
            Console.Error.WriteLine(text);
        }
    }

    public void Dispose() => Erase();

    /// <summary>Lines grow rarer as a job goes on, from one a second to one a minute, so that a long log stays readable.</summary>
    private bool IsNews(JobStatus status, TimeSpan elapsed) =>
        _printed is null
        || status.State != _printed.State
        || status.Phase != _printed.Phase
        || (status != _printed && (elapsed - _printedAt).TotalSeconds >= Math.Clamp(elapsed.TotalSeconds / 20, 1, 60));

    private void Draw(string line, int width)
    {
        Console.Error.Write($"\r{line.PadRight(Math.Min(_drawnWidth, width))}");
        _drawnWidth = line.Length;
    }

    /// <summary>Two places more, for the "^C" that a terminal prints.</summary>
    private void Erase()
    {
        if (_drawnWidth > 0)
        {
            Console.Error.Write($"\r{new string(' ', Math.Min(_drawnWidth + 2, Math.Max(Console.WindowWidth, _drawnWidth)))}\r");
            _drawnWidth = 0;
        }
    }
}
