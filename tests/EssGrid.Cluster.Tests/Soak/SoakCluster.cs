using System.Net;
using System.Net.Sockets;

namespace EssGrid.Cluster.Tests.Soak;

/// <summary>Silos and PostgreSQL, each on a host of a private network, or without one all on loopback.</summary>
internal sealed class SoakCluster : IDisposable
{
    public const int SiloCount = 3;

    /// <summary>The hosts before it are the silos'.</summary>
    public const int DatabaseHost = SiloCount;

    private readonly string _token = Guid.NewGuid().ToString("N");
    private readonly int[] _ports = [.. Enumerable.Range(0, SiloCount).Select(_ => FreePorts.Take(3))];
    private readonly ChildProcess?[] _silos = new ChildProcess?[SiloCount];
    private readonly List<(int Host, ChildProcess Process)> _started = [];

    public SoakCluster(bool hasNetwork)
    {
        Network = hasNetwork ? new(SiloCount + 1) : null;
        Database = new() { Address = Address(DatabaseHost), OnHost = start => Network?.On(DatabaseHost, start) ?? start };
        Http = new(new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync }) { Timeout = TimeSpan.FromSeconds(8) };
        Http.DefaultRequestHeaders.Authorization = new("Bearer", _token);
    }

    public PrivateNetwork? Network { get; }

    public Postgres Database { get; }

    /// <summary>Reaches the silos' <see cref="Server"/>s.</summary>
    public HttpClient Http { get; }

    public int SiloStarts => _started.Count;

    /// <summary>The end of each silo's log.</summary>
    public string Logs => string.Join('\n', _started.SelectMany(silo => silo.Process.Error.Split('\n').TakeLast(25)
        .Select(line => line[..Math.Min(line.Length, 300)]).Prepend($"---- silo {silo.Host}")));

    public ChildProcess Silo(int host) => _silos[host]!;

    public Uri Server(int host) => new($"http://{Address(host)}:{_ports[host]}");

    /// <summary>Starts each silo that is not running, at its old address, as a supervisor would.</summary>
    public void Revive()
    {
        foreach (var host in Enumerable.Range(0, SiloCount).Where(host => _silos[host]?.HasExited != false))
        {
            var port = _ports[host];
            var start = Essgrid.Command(
                "silo", "--threads=1", "--insecure", $"--address={Address(host)}",
                $"--http-port={port}", $"--silo-port={port + 1}", $"--gateway-port={port + 2}");
            start.Environment["ESSGRID_STORAGE"] = Database.Connection;
            start.Environment["ESSGRID_TOKEN"] = _token;
            _started.Add((host, _silos[host] = new(Network?.On(host, start) ?? start)));
        }
    }

    public void Dispose()
    {
        Http.Dispose();
        _started.ForEach(silo => silo.Process.Dispose());
        Database.Dispose();
        Network?.Dispose();
    }

    private string Address(int host) => Network is null ? "127.0.0.1" : PrivateNetwork.Address(host);

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var socket = Network?.NewSocket() ?? new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(IPAddress.Parse(context.DnsEndPoint.Host), context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
