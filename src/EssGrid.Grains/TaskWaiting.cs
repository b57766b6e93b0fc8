namespace EssGrid.Grains;

internal static class TaskWaiting
{
    /// <summary>Waits for a task, but not for ever, and says whether it has ended. How it ended is left to the caller.</summary>
    public static async Task<bool> EndsWithinAsync(this Task task, TimeSpan longest, TimeProvider time, CancellationToken cancellation = default)
    {
        await task.WaitAsync(longest, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        if (!task.IsCompleted)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return task.IsCompleted;
    }
}
