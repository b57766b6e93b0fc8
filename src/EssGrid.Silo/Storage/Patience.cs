using System.Diagnostics;

namespace EssGrid.Silo.Storage;

/// <summary>Repeats a call to the storage through an outage, for a limited time.</summary>
/// <param name="limit">Counted from the start of the outage, so that a long transfer does not use it up.</param>
internal sealed class Patience(IClusterStorage storage, TimeSpan limit)
{
    /// <summary>Blobs travel in pieces of this size, each of which must cross within <see cref="Silence"/>.</summary>
    public const int PieceBytes = 1 << 20;

    /// <summary>How long one try waits for an answer, or for the next piece of a transfer.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(10);

    /// <summary>For a caller who is waiting, and would rather be told.</summary>
    public static readonly TimeSpan Brief = TimeSpan.FromSeconds(5);

    /// <summary>For storage that starts at the same time as the silos.</summary>
    public static readonly TimeSpan AtStart = TimeSpan.FromMinutes(1);

    /// <summary>A running job waits this long, and after that goes back to its checkpoints.</summary>
    public static readonly TimeSpan OfJobs = TimeSpan.FromMinutes(10);

    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(1);

    /// <exception cref="IOException">The outage has outlasted the limit.</exception>
    public async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        long? failingSince = null;
        for (var delay = FirstDelay; ; delay = delay * 2 < LongestDelay ? delay * 2 : LongestDelay)
        {
            cancellation.ThrowIfCancellationRequested();
            var tried = Stopwatch.GetTimestamp();
            try
            {
                return await call().WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (Exception exception) when (storage.IsOutage(exception))
            {
                cancellation.ThrowIfCancellationRequested();

                // A try that timed out has been failing for as long as the storage was silent.
                var silent = Math.Min(Stopwatch.GetElapsedTime(tried).TotalSeconds, Silence.TotalSeconds);
                failingSince ??= Stopwatch.GetTimestamp() - (long)(silent * Stopwatch.Frequency);
                if (Stopwatch.GetElapsedTime(failingSince.Value) >= limit)
                {
                    throw new IOException($"The storage at {storage.Address} does not answer. {Reasons.Of(exception)}", exception);
                }
            }

            await Task.Delay(delay, cancellation).ConfigureAwait(false);
        }
    }

    /// <inheritdoc cref="CallAsync{T}"/>
    public Task CallAsync(Func<Task> call, CancellationToken cancellation) => CallAsync(
        async () =>
        {
            await call().ConfigureAwait(false);
            return true;
        },
        cancellation);
}
