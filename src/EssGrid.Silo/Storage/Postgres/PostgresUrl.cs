using EssGrid.Contracts.Jobs;
using Npgsql;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>Reads a connection URL as libpq writes it. No refusal quotes the text, any part of which may be a misplaced password.</summary>
internal static class PostgresUrl
{
    private const int DefaultPort = 5432;

    private static readonly Dictionary<string, SslMode> SslModes = new()
    {
        ["disable"] = SslMode.Disable,
        ["allow"] = SslMode.Allow,
        ["prefer"] = SslMode.Prefer,
        ["require"] = SslMode.Require,
        ["verify-ca"] = SslMode.VerifyCA,
        ["verify-full"] = SslMode.VerifyFull,
    };

    private static readonly Dictionary<string, Action<NpgsqlConnectionStringBuilder, string>> Parameters = new()
    {
        ["sslmode"] = (settings, value) => settings.SslMode = SslModes.TryGetValue(value, out var mode)
            ? mode
            : throw Refusal($"has an unknown sslmode. Give one of {string.Join(", ", SslModes.Keys)}."),
        ["sslrootcert"] = (settings, value) => settings.RootCertificate = value == "system" ? null : value,
        ["sslcert"] = (settings, value) => settings.SslCertificate = value,
        ["sslkey"] = (settings, value) => settings.SslKey = value,
        ["user"] = (settings, value) => settings.Username = value,
        ["password"] = (settings, value) => settings.Password = value,
        ["application_name"] = (settings, value) => settings.ApplicationName = value,
    };

    public static bool IsOne(string text) =>
        text.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        // An '@' after the host means that a '/', '?' or '#' in the password has ended the host early.
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || url is not { Host.Length: > 0, Fragment: "", Port: not 0 }
            || url.PathAndQuery.Contains('@', StringComparison.Ordinal) || url.AbsolutePath.LastIndexOf('/') > 0)
        {
            throw Refusal(
                "must name one host, then a port and a database, as in postgres://USER@HOST:5432/DATABASE. " +
                "In the password, write '@' as %40, '/' as %2F, '?' as %3F, '#' as %23 and '%' as %25.");
        }

        var (user, password) = Split(url.UserInfo, ':');
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port < 0 ? DefaultPort : url.Port,
            Username = NullIfEmpty(user),
            Password = NullIfEmpty(password),
            Database = NullIfEmpty(Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/'))),
            ApplicationName = "essgrid",
        };
        var query = url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries);
        foreach (var (name, value) in query.Select(each => Split(each, '=')))
        {
            var set = Parameters.GetValueOrDefault(name)
                ?? throw Refusal($"has an unknown parameter. Those known are {string.Join(", ", Parameters.Keys)}.");
            set(settings, value);
        }

        settings.Database ??= settings.Username ?? throw Refusal("names no database. Add /DATABASE after the host.");
        return settings;
    }

    private static (string Before, string After) Split(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after]
            ? (Uri.UnescapeDataString(before), Uri.UnescapeDataString(after))
            : (Uri.UnescapeDataString(text), "");

    private static string? NullIfEmpty(string text) => text.Length > 0 ? text : null;

    private static JobException Refusal(string fault) => new(JobFault.BadInput, $"--storage, as a PostgreSQL URL, {fault}");
}
