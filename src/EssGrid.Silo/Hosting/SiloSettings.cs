using System.Net;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;

namespace EssGrid.Silo.Hosting;

/// <summary>How one member of a cluster runs. A class and not a record, so that printing it shows no token.</summary>
public sealed class SiloSettings
{
    /// <summary>A JSON document of twice this size could not be parsed at all.</summary>
    public const int UploadCeilingMegabytes = 1024;

    private const int MinTokenLength = 16;

    public required ClusterAccess Cluster { get; init; }

    /// <summary>Where the other silos and the clients reach this one.</summary>
    public required IPAddress Address { get; init; }

    public required int SiloPort { get; init; }

    public required int GatewayPort { get; init; }

    public required int HttpPort { get; init; }

    public required int MaxUploadMegabytes { get; init; }

    public required EngineOptions Engine { get; init; }

    /// <summary>The bearer token of the HTTP API.</summary>
    public string? Token { get; init; }

    /// <summary>Allows an address other than loopback without a token or TLS.</summary>
    public bool IsInsecure { get; init; }

    /// <summary>Refuses, all at once, whatever is unsafe or cannot work.</summary>
    public SiloSettings Validated() =>
        Faults().ToList() is [_, ..] faults ? throw new JobException(JobFault.BadInput, string.Join(Environment.NewLine, faults)) : this;

    private IEnumerable<string> Faults()
    {
        if (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any))
        {
            yield return $"--address is {Address}, which no other silo can call. Give this machine's own address.";
        }

        if (SiloPort == GatewayPort || SiloPort == HttpPort || GatewayPort == HttpPort)
        {
            yield return "--silo-port, --gateway-port and --http-port must all differ.";
        }

        if (Token is { Length: < MinTokenLength })
        {
            yield return $"ESSGRID_TOKEN is too short to be a secret. Give at least {MinTokenLength} characters.";
        }

        var isExposed = !IPAddress.IsLoopback(Address) && !IsInsecure;
        if (isExposed && Token is null)
        {
            yield return $"On {Address} the HTTP API needs a bearer token. Set ESSGRID_TOKEN, or pass --insecure.";
        }

        if (isExposed && Cluster.Tls is null)
        {
            yield return $"On {Address} Orleans needs mutual TLS. Give --tls-dir, or pass --insecure.";
        }
    }
}
