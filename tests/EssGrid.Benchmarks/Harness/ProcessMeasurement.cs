using System.ComponentModel;
using System.Diagnostics;

namespace EssGrid.Benchmarks;

/// <summary>One process, from its start to its exit.</summary>
/// <param name="PeakBytes">The most that was resident, as last seen before the exit.</param>
internal sealed record ProcessMeasurement(TimeSpan WallTime, long PeakBytes, string Output)
{
    private static readonly TimeSpan SamplingInterval = TimeSpan.FromMilliseconds(50);

    /// <exception cref="InvalidOperationException">The process failed, so its time means nothing.</exception>
    public static async Task<ProcessMeasurement> TakeAsync(ProcessStartInfo start, CancellationToken cancellation)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        using var onCancel = cancellation.Register(process.Kill);
        var output = process.StandardOutput.ReadToEndAsync(cancellation);
        var errors = process.StandardError.ReadToEndAsync(cancellation);
        var exit = process.WaitForExitAsync(cancellation);
        var peakBytes = 0L;
        while (await Task.WhenAny(exit, Task.Delay(SamplingInterval, CancellationToken.None)) != exit)
        {
            peakBytes = Math.Max(peakBytes, ResidentBytes(process));
        }

        var wallTime = clock.Elapsed;
        await exit;
        return process.ExitCode == 0
            ? new(wallTime, peakBytes, await output)
            : throw new InvalidOperationException(
                $"'{string.Join(' ', start.ArgumentList)}' exited with {process.ExitCode}. {await errors}");
    }

    /// <summary>Linux and Windows keep a high-water mark; macOS gives only the current size.</summary>
    private static long ResidentBytes(Process process)
    {
        try
        {
            process.Refresh();
            return Math.Max(process.PeakWorkingSet64, process.WorkingSet64);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has exited since the last look.
            return 0;
        }
    }
}
