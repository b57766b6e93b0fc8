using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace EssGrid.Testing;

/// <summary>A program that a test has started, with what it has printed so far. Disposing of it ends it.</summary>
public sealed class ChildProcess : IDisposable
{
    /// <summary>Only there to end a hang: long enough for a very busy machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _drained;

    public ChildProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.StandardInput.Close();
        _drained = Task.WhenAll(Drain(_process.StandardOutput, _output), Drain(_process.StandardError, _error));
    }

    public string Output => Text(_output);

    public string Error => Text(_error);

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>The processor time that it has used so far.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            _process.Refresh();
            return _process.TotalProcessorTime;
        }
    }

    public static async Task<ProcessResult> RunAsync(ProcessStartInfo start)
    {
        using var process = new ChildProcess(start);
        return await process.WaitAsync();
    }

    public async Task<ProcessResult> WaitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _drained).WaitAsync(Patience);
        return new(_process.ExitCode, Output, Error);
    }

    /// <summary>Waits until a text has appeared on standard error.</summary>
    public Task WaitForErrorAsync(string text) => WaitForAsync(text, _error);

    /// <summary>Waits until a text has appeared on standard output.</summary>
    public Task WaitForOutputAsync(string text) => WaitForAsync(text, _output);

    /// <summary>Sends a POSIX signal, such as <c>INT</c> or <c>TERM</c>.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s $0 $1", name, _process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    /// <summary>Ends the process at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private async Task WaitForAsync(string text, StringBuilder printed)
    {
        var started = Stopwatch.StartNew();
        while (true)
        {
            var isLastLook = _drained.IsCompleted || started.Elapsed > Patience;
            if (Text(printed).Contains(text, StringComparison.Ordinal))
            {
                return;
            }

            await (isLastLook ? throw new TimeoutException($"'{text}' never appeared in:\n{Output}\n{Error}") : Task.Delay(20));
        }
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private static async Task Drain(StreamReader reader, StringBuilder text)
    {
        var buffer = new char[4096];
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            lock (text)
            {
                text.Append(buffer, 0, count);
            }
        }
    }
}
