using System.Net;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains;

namespace EssGrid.Silo.Hosting;

/// <summary>How one member of a cluster runs. A class and not a record, so that printing it shows no token.</summary>
public sealed class SiloSettings
{
    /// <summary>A JSON document of twice this size could not be parsed at all.</summary>
    public const int UploadCeilingMegabytes = 1024;

    /// <summary>The silo's and the gateway's port of a silo that is alone.</summary>
    internal const int NoPort = 0;

    private const int MinTokenLength = 16;

    public required ClusterAccess Cluster { get; init; }

    /// <summary>Where the other silos and the clients reach this one.</summary>
    public required IPAddress Address { get; init; }

    public required int SiloPort { get; init; }

    public required int GatewayPort { get; init; }

    public required int HttpPort { get; init; }

    /// <summary>Where all that <see cref="HttpPort"/> serves is served with TLS too.</summary>
    public int? HttpsPort { get; init; }

    /// <summary>Holds the <c>tls.crt</c> and <c>tls.key</c> of <see cref="HttpsPort"/>.</summary>
    public string? HttpsFolder { get; init; }

    public required int MaxUploadMegabytes { get; init; }

    public required EngineOptions Engine { get; init; }

    /// <summary>The bearer token of the HTTP API.</summary>
    public string? Token { get; init; }

    /// <summary>Allows an address other than loopback without a token or TLS.</summary>
    public bool IsInsecure { get; init; }

    internal bool IsAlone => SiloPort == NoPort;

    /// <summary>Refuses, all at once, whatever is unsafe or cannot work.</summary>
    public SiloSettings Validated() =>
        Faults().ToList() is [_, ..] faults ? throw new JobException(JobFault.BadInput, string.Join(Environment.NewLine, faults)) : this;

    internal IEnumerable<(string Option, int Port)> Ports()
    {
        if (!IsAlone)
        {
            yield return ("--silo-port", SiloPort);
            yield return ("--gateway-port", GatewayPort);
        }

        yield return ("--http-port", HttpPort);
        if (HttpsPort is { } port)
        {
            yield return ("--https-port", port);
        }
    }

    private IEnumerable<string> Faults()
    {
        if (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any))
        {
            yield return $"--address is {Address}, which no other silo can call. Give this machine's own address.";
        }

        foreach (var sharers in Ports().GroupBy(each => each.Port, each => each.Option).Where(options => options.Count() > 1))
        {
            yield return $"Port {sharers.Key} is given to {string.Join(" and ", sharers)}. A silo's ports must all differ.";
        }

        if (HttpsPort is not null && HttpsFolder is null)
        {
            yield return "--https-port needs a certificate. Give --https-dir or --tls-dir.";
        }

        if (HttpsPort is null && HttpsFolder is not null)
        {
            yield return "--https-dir is given, but nothing is served with it. Give --https-port too.";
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
