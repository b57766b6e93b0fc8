using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using EssGrid.Cli.Cluster;
using EssGrid.Grains;
using EssGrid.Silo.Hosting;

namespace EssGrid.Cli.Commands;

internal sealed class SiloCommand : ICommandDefinition
{
    private static readonly Option<string> Address = new("--address")
    {
        Description = "The IP address to listen on, or 'auto' for this machine's only one; loopback if none is given. [ESSGRID_ADDRESS]",
        HelpName = "IP",
    };

    private static readonly Option<int> SiloPort = Port("--silo-port", "The port for the other silos.", 11111);
    private static readonly Option<int> GatewayPort = Port("--gateway-port", "The port for Orleans clients.", 30000);
    public static readonly Option<int> HttpPort = Port("--http-port", "The port of the HTTP API, health and metrics.", 8080);

    private static readonly Option<int> HttpsPort =
        CommonOptions.WholeNumber("--https-port", "A port that serves the same with TLS; 0 for none.", 0, ushort.MaxValue, 0);

    private static readonly Option<string> HttpsFolder = new("--https-dir")
    {
        Description = "A folder with the tls.crt and tls.key of --https-port; --tls-dir if none is given. [ESSGRID_HTTPS_DIR]",
        HelpName = "DIR",
    };

    public static readonly Option<int> MaxJobs =
        CommonOptions.WholeNumber("--max-jobs", "How many jobs run at once. Give every silo the same.", 1, 1000, EngineOptions.DefaultMaxJobs);

    public static readonly Option<int> MaxUpload =
        CommonOptions.WholeNumber("--max-upload-mb", "The largest study that the HTTP API takes.", 1, SiloSettings.UploadCeilingMegabytes, 256);

    private static readonly Option<bool> Insecure = new("--insecure")
    {
        Description = "Allow an address other than loopback without ESSGRID_TOKEN and --tls-dir.",
    };

    public static SiloSettings Settings(ParseResult parsed, Func<string, string?> environment) => new SiloSettings
    {
        Cluster = ClusterOptions.Access(parsed, environment),
        Address = parsed.ValueOr(Address, "ESSGRID_ADDRESS", environment) switch
        {
            null or "localhost" => IPAddress.Loopback,
            "auto" => OnlyAddress(),
            var text => IPAddress.TryParse(text, out var address)
                ? address
                : throw new UsageException($"--address is '{text}'. Give an IP address, or 'auto'."),
        },
        SiloPort = parsed.GetValue(SiloPort),
        GatewayPort = parsed.GetValue(GatewayPort),
        HttpPort = parsed.GetValue(HttpPort),
        HttpsPort = parsed.GetValue(HttpsPort) is > 0 and var port ? port : null,
        HttpsFolder = parsed.ValueOr(HttpsFolder, "ESSGRID_HTTPS_DIR", environment)
            ?? (parsed.GetValue(HttpsPort) > 0 ? ClusterOptions.TlsFolderOf(parsed, environment) : null),
        MaxUploadMegabytes = parsed.GetValue(MaxUpload),
        Engine = Engine(parsed),
        Token = ClusterOptions.Token(environment),
        IsInsecure = parsed.GetValue(Insecure),
    }.Validated();

    public static EngineOptions Engine(ParseResult parsed) => new() { Threads = parsed.GetValue(CommonOptions.Threads), MaxJobs = parsed.GetValue(MaxJobs) };

    public Command Create()
    {
        var command = new Command("silo", "Runs one member of a cluster, until it is told to stop.")
        {
            ClusterOptions.Storage,
            ClusterOptions.Name,
            Address,
            SiloPort,
            GatewayPort,
            HttpPort,
            HttpsPort,
            CommonOptions.Threads,
            MaxJobs,
            MaxUpload,
            ClusterOptions.TlsFolder,
            HttpsFolder,
            Insecure,
        };
        command.SetAction((parsed, _) => ClusterSilo.RunAsync(Settings(parsed, Environment.GetEnvironmentVariable)));
        return command;
    }

    private static Option<int> Port(string name, string description, int byDefault) =>
        CommonOptions.WholeNumber(name, description, 1, ushort.MaxValue, byDefault);

    private static IPAddress OnlyAddress()
    {
        var addresses = NetworkInterface.GetAllNetworkInterfaces()
            .Where(network => network.OperationalStatus == OperationalStatus.Up)
            .SelectMany(network => network.GetIPProperties().UnicastAddresses.Select(unicast => unicast.Address))
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address))
            .ToList();
        return addresses is [var only] ? only : throw new UsageException(
            $"--address is 'auto', and this machine has {addresses.Count} IPv4 addresses ({string.Join(", ", addresses)}). Give one.");
    }
}
