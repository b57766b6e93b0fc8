namespace EssGrid.Grains;

/// <summary>Keeps long computations off the thread pool, where they would delay the probes that tell a live silo from a dead one.</summary>
internal static class OwnThread
{
    /// <summary>Native solvers recurse deeply, and some platforms give a thread only half a megabyte.</summary>
    private const int StackBytes = 16 << 20;

    public static void Start(string name, ThreadStart work) => new Thread(work, StackBytes) { Name = name, IsBackground = true }.UnsafeStart();

    public static Task<T> Run<T>(string name, Func<T> work)
    {
        var completion = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Start(name, () =>
        {
            try
            {
                completion.SetResult(work());
            }
            catch (Exception exception)
            {
                completion.SetException(exception);
            }
        });
        return completion.Task;
    }
}
