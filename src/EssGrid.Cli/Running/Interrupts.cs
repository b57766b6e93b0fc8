using System.Diagnostics;
using System.Runtime.InteropServices;

namespace EssGrid.Cli.Running;

/// <summary>Turns the first Ctrl+C or SIGTERM into a request to stop. A second one ends the process as it would any other.</summary>
internal sealed class Interrupts : IDisposable
{
    /// <summary>A program that starts this one may pass on a signal that the terminal has already sent to both.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(300);

    private readonly TaskCompletionSource<long> _first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration[] _registrations;

    public Interrupts() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
    ];

    public Task Requested => _first.Task;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext context) =>
        context.Cancel = _first.TrySetResult(Stopwatch.GetTimestamp()) || Stopwatch.GetElapsedTime(_first.Task.Result) < Echo;
}
