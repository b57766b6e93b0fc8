using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>
/// Stands between silos and their blob storage, and holds back the write of one checkpoint until it is opened.
/// So a job is sure to be under way when a test breaks something, however fast or busy the machine is.
/// </summary>
internal sealed class CheckpointGate : IDisposable
{
    /// <summary>The iteration at which a job waits.</summary>
    public const int Iteration = 2;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public CheckpointGate(Azurite storage)
    {
        _listener.Start();
        Connection = storage.Connection.Replace($"127.0.0.1:{storage.BlobPort}/", $"{_listener.LocalEndpoint}/", StringComparison.Ordinal);
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = RelayAsync(await _listener.AcceptSocketAsync(), storage.BlobPort);
            }
        });
    }

    public string Connection { get; }

    public Task Reached => _reached.Task.WaitAsync(ChildProcess.Patience);

    public void Open() => _opened.TrySetResult();

    public void Dispose()
    {
        Open();
        _listener.Dispose();
    }

    private async Task RelayAsync(Socket accepted, int port)
    {
        await using var silo = new NetworkStream(accepted, ownsSocket: true);
        using var storage = new TcpClient { NoDelay = accepted.NoDelay = true };
        await storage.ConnectAsync(IPAddress.Loopback, port);
        await Task.WhenAny(storage.GetStream().CopyToAsync(silo), ForwardAsync(silo, storage.GetStream()));
    }

    private async Task ForwardAsync(Stream silo, Stream storage)
    {
        var buffer = new byte[1 << 16];
        while (await silo.ReadAsync(buffer) is > 0 and var count)
        {
            if (Encoding.Latin1.GetString(buffer, 0, Math.Min(count, 300)).Contains($"/rounds/{Iteration + 1:D8} ", StringComparison.Ordinal))
            {
                _reached.TrySetResult();
                await _opened.Task;
            }

            await storage.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
