using System.CommandLine;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;

namespace EssGrid.Cli.Cluster;

/// <summary>
/// The options that say which cluster is meant. Each falls back on a variable, which is read only when it is needed:
/// as an option's default it would be printed, secret and all, by <c>--help</c>.
/// </summary>
internal static class ClusterOptions
{
    public static Option<string> Storage { get; } = new("--storage")
    {
        Description = "An Azure connection string, a blob service's URL for workload identity, or a postgres:// URL. [ESSGRID_STORAGE]",
        HelpName = "CONNECTION",
    };

    public static Option<string> Server { get; } = new("--server")
    {
        Description = "A silo's HTTP address, from outside the cluster's network. The token is ESSGRID_TOKEN. [ESSGRID_SERVER]",
        HelpName = "URL",
    };

    public static Option<string> CaFile { get; } = new("--ca-file")
    {
        Description = "The certificate authorities to trust for an https --server, in place of the system's. [ESSGRID_CA_FILE]",
        HelpName = "FILE",
    };

    public static Option<string> Name { get; } = new("--cluster")
    {
        Description = $"The cluster's name in its storage; '{ClusterAccess.DefaultName}' if none is given. [ESSGRID_CLUSTER]",
        HelpName = "NAME",
    };

    public static Option<string> TlsFolder { get; } = new("--tls-dir")
    {
        Description = "A folder with tls.crt, tls.key and ca.crt, for mutual TLS in Orleans. [ESSGRID_TLS_DIR]",
        HelpName = "DIR",
    };

    public static string? Token(Func<string, string?> environment) =>
        environment("ESSGRID_TOKEN")?.Trim() is not { Length: > 0 } token ? null
        : token.All(character => character is > ' ' and <= '~') ? token
        : throw new UsageException("ESSGRID_TOKEN may hold only ASCII letters, digits and punctuation.");

    /// <summary>An option's value, or else its variable's. An empty variable counts as none.</summary>
    public static string? ValueOr(this ParseResult parsed, Option<string> option, string variable, Func<string, string?> environment) =>
        parsed.GetValue(option) ?? (environment(variable) is { Length: > 0 } value ? value : null);

    public static ClusterAccess Access(ParseResult parsed, Func<string, string?> environment) => new(
        StorageAccount.Parse(
            parsed.ValueOr(Storage, "ESSGRID_STORAGE", environment) ?? throw new UsageException("Give --storage, or set ESSGRID_STORAGE."),
            environment),
        parsed.ValueOr(Name, "ESSGRID_CLUSTER", environment) ?? ClusterAccess.DefaultName,
        TlsFolderOf(parsed, environment) is { } folder ? new MutualTls(folder) : null);

    public static string? TlsFolderOf(ParseResult parsed, Func<string, string?> environment) =>
        parsed.ValueOr(TlsFolder, "ESSGRID_TLS_DIR", environment);

    /// <summary>An option beats a variable, and of the two variables ESSGRID_SERVER wins.</summary>
    public static ClusterClient Client(ParseResult parsed, Func<string, string?> environment)
    {
        var forOrleans = new[] { Storage, Name, TlsFolder }.FirstOrDefault(option => parsed.GetValue(option) is not null);
        if (forOrleans is not null && parsed.GetValue(Server) is not null)
        {
            throw new UsageException($"{forOrleans.Name} is for connecting through Orleans, and --server over HTTP. Give one or the other.");
        }

        var server = forOrleans is null && parsed.ValueOr(Server, "ESSGRID_SERVER", environment) is { } text ? ServerAddress(text) : null;
        var isHttps = server?.Scheme == Uri.UriSchemeHttps;
        if (!isHttps && parsed.GetValue(CaFile) is not null)
        {
            throw new UsageException("--ca-file is for a --server that starts with https://. Give such a one, or leave --ca-file out.");
        }

        if (server is not null)
        {
            var caFile = isHttps ? parsed.ValueOr(CaFile, "ESSGRID_CA_FILE", environment) : null;
            return ClusterClient.OverHttp(server, Token(environment), caFile);
        }

        return parsed.ValueOr(Storage, "ESSGRID_STORAGE", environment) is null
            ? throw new UsageException("Say which cluster: --server URL (ESSGRID_SERVER), or --storage CONNECTION (ESSGRID_STORAGE).")
            : ClusterClient.OverOrleans(Access(parsed, environment));
    }

    private static Uri ServerAddress(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}", UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", UserInfo: "", Query: "" }
            ? address
            : throw new UsageException("--server is not the address of a silo. One looks like http://localhost:8080.");
}
