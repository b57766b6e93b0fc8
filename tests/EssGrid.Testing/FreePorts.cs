using System.Net;
using System.Net.Sockets;

namespace EssGrid.Testing;

/// <summary>Loopback ports below the range that the system hands out itself, so that none is taken between the look and the use.</summary>
public static class FreePorts
{
    private const int Lowest = 12_000;
    private const int Span = 17_000;

    private static int _handedOut = Random.Shared.Next(Span);

    /// <summary>The first of some consecutive free ports.</summary>
    public static int Take(int count = 1)
    {
        while (true)
        {
            var first = Lowest + ((Interlocked.Add(ref _handedOut, count) - count) % Span);
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
