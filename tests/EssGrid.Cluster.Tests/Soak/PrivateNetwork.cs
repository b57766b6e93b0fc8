using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EssGrid.Cluster.Tests.Soak;

/// <summary>
/// Hosts, numbered from 0, whose links can be cut: network namespaces on a bridge. The bridge is in a namespace too,
/// so the machine's own network gains no interface and no route.
/// </summary>
internal sealed class PrivateNetwork : IDisposable
{
    private const int NetworkNamespace = 0x40000000;

    private static readonly Lazy<bool> IsPossible = new(Probe);

    private readonly string _hub = $"essgrid-{Guid.NewGuid():N}"[..20];
    private readonly List<string> _made = [];

    public PrivateNetwork(int hosts)
    {
        try
        {
            Add(_hub);
            Ip($"-n {_hub} link add hub type bridge");
            Ip($"-n {_hub} address add 10.0.0.254/24 dev hub");
            Ip($"-n {_hub} link set hub up");
            for (var i = 0; i < hosts; i++)
            {
                Add(Namespace(i));
                Ip($"-n {_hub} link add port{i} type veth peer name eth0 netns {Namespace(i)}");
                Ip($"-n {_hub} link set port{i} master hub up");
                Ip($"-n {Namespace(i)} address add {Address(i)}/24 dev eth0");
                Ip($"-n {Namespace(i)} link set eth0 up");
                Ip($"-n {Namespace(i)} link set lo up");
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Why no such network can be made here; null if one can.</summary>
    public static string? Absence => IsPossible.Value ? null : "Needs iproute2, and the right to make network namespaces.";

    public static string Address(int host) => $"10.0.0.{host + 1}";

    /// <summary>Makes a command run on a host. It keeps its process id, so signals reach it.</summary>
    public ProcessStartInfo On(int host, ProcessStartInfo start)
    {
        foreach (var (i, word) in ((string[])["netns", "exec", Namespace(host), start.FileName]).Index())
        {
            start.ArgumentList.Insert(i, word);
        }

        start.FileName = "ip";
        return start;
    }

    /// <summary>Cuts a host off from all others, and returns what mends that.</summary>
    public Action Cut(int host)
    {
        Ip($"-n {_hub} link set port{host} nomaster");
        return () => Ip($"-n {_hub} link set port{host} master hub");
    }

    /// <summary>Cuts two hosts off from each other alone: each sends the other's packets to a hardware address that nobody has.</summary>
    public Action Cut(int one, int other)
    {
        List<(int From, int To)> ways = [(one, other), (other, one)];
        ways.ForEach(way => Ip($"-n {Namespace(way.From)} neighbour replace {Address(way.To)} dev eth0 lladdr 02:00:00:00:00:01"));
        return () => ways.ForEach(way => Ip($"-n {Namespace(way.From)} neighbour delete {Address(way.To)} dev eth0"));
    }

    /// <summary>A socket on the bridge. It stays in the namespace of the thread that made it, and that thread does nothing else.</summary>
    public Socket NewSocket()
    {
        using var hub = File.OpenHandle($"/var/run/netns/{_hub}");
        Socket? socket = null;
        var thread = new Thread(() => socket = SetNamespace(hub, NetworkNamespace) == 0
            ? new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
            : null);
        thread.Start();
        thread.Join();
        return socket ?? throw new InvalidOperationException($"The namespace {_hub} cannot be entered.");
    }

    public void Dispose() => _made.ForEach(name => Ip($"netns delete {name}"));

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(SafeFileHandle handle, int kind);

    private static bool Probe()
    {
        try
        {
            using var network = new PrivateNetwork(hosts: 1);
            return true;
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            return false;
        }
    }

    private static void Ip(string arguments)
    {
        using var ip = Process.Start(new ProcessStartInfo("ip", arguments) { RedirectStandardError = true })!;
        var error = ip.StandardError.ReadToEnd();
        ip.WaitForExit();
        if (ip.ExitCode != 0)
        {
            throw new InvalidOperationException($"ip {arguments}: {error}");
        }
    }

    private string Namespace(int host) => $"{_hub}-{host}";

    private void Add(string name)
    {
        Ip($"netns add {name}");
        _made.Add(name);
    }
}
