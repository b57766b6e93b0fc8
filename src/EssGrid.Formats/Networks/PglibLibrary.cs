using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Formats.Output;

namespace EssGrid.Formats.Networks;

/// <summary>Finds a network of the IEEE PES Power Grid Library: in the user's data folders, then in the cache, and else by download.</summary>
internal sealed partial record PglibLibrary(ImmutableArray<string> DataFolders, string CacheFolder, Uri Source)
{
    public const string Prefix = "pglib:";

    private const string Release = "v23.07";

    /// <summary>The SHA-256 of the cases that EssGrid is tested on.</summary>
    public ImmutableDictionary<string, string> Pins { get; init; } = ImmutableDictionary.CreateRange<string, string>(
    [
        new("case14_ieee", "bd5c568621de65e4b0922317010868bc7fa94173807faa10ea8fdbbe77c28106"),
        new("case73_ieee_rts", "fe8f15a2391e2c92138b712d146b04c038f0727e8e9220e1c6065507ea12a22c"),
        new("case118_ieee", "b1af0833849040c04babc3700631cff0d9afa66b79c5d3e13ae79bdf516cec78"),
        new("case300_ieee", "7ecf056d5942135765200ad7ae8791c28f0d35fb1dc888ba2c32dfc950f3c2f5"),
        new("case1354_pegase", "cd6d27dff4a56684f1e4f82cfa346b36d84c4e90733228aa88331cd550e17652"),
    ]);

    public static PglibLibrary OfUser()
    {
        var folders = Environment.GetEnvironmentVariable("ESSGRID_DATA") ?? "";
        var cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        return new(
            [.. folders.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)],
            Path.Combine(cache, "essgrid", "pglib", Release),
            new($"https://raw.githubusercontent.com/power-grid-lib/pglib-opf/{Release}/"));
    }

    /// <summary>The path of the case's file.</summary>
    /// <exception cref="BadInputException">It is nowhere to be had, or is not the published file.</exception>
    public string Locate(string name, Place namedAt)
    {
        if (!CaseName().IsMatch(name))
        {
            throw new BadInputException(namedAt, $"'{Prefix}{name}' is not the name of a PGLib case. Write one such as {Prefix}case300_ieee.");
        }

        var fileName = $"pglib_opf_{name}.m";
        if (DataFolders.Select(folder => Path.GetFullPath(Path.Combine(folder, fileName))).FirstOrDefault(File.Exists) is { } own)
        {
            return IsGenuine(name, File.ReadAllBytes(own))
                ? own
                : throw new BadInputException(
                    namedAt, $"{own} differs from {Prefix}{name} of PGLib {Release}. Restore it, or name it by its path to use it as it is.");
        }

        var cached = Path.Combine(CacheFolder, fileName);
        if (!File.Exists(cached) || !IsGenuine(name, File.ReadAllBytes(cached)))
        {
            Download(name, cached, namedAt);
        }

        return cached;
    }

    private void Download(string name, string target, Place namedAt)
    {
        var folder = name.Split("__") is [_, var variant] ? variant + "/" : "";
        var address = new Uri(Source, folder + Path.GetFileName(target));
        try
        {
            using var client = new HttpClient(
                new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(15), UseProxy = !Source.IsLoopback });
            client.MaxResponseContentBufferSize = InputLimits.MaxBytes;
            client.Timeout = TimeSpan.FromMinutes(5);
            var bytes = client.GetByteArrayAsync(address).GetAwaiter().GetResult();
            if (!IsGenuine(name, bytes))
            {
                throw new IOException("what arrived is not the published file");
            }

            // Two runs may download at once, and neither may see half a file.
            AtomicFile.Write(target, bytes);
        }
        catch (HttpRequestException exception) when (exception.StatusCode == HttpStatusCode.NotFound)
        {
            throw new BadInputException(
                namedAt, $"PGLib {Release} has no case '{name}' ({address}). Check the name, as in {Prefix}case300_ieee.");
        }
        catch (Exception exception)
            when (exception is HttpRequestException or TaskCanceledException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                namedAt,
                $"{Prefix}{name} could not be downloaded: {exception.Message.TrimEnd('.')}. " +
                $"Fetch {address} and put it in {CacheFolder}, or in a folder that ESSGRID_DATA names.");
        }
    }

    /// <summary>Line ends do not count, since Git on Windows changes them.</summary>
    private bool IsGenuine(string name, byte[] bytes)
    {
        var text = Encoding.Latin1.GetString(bytes);
        return Pins.TryGetValue(name, out var pin)
            ? pin == Convert.ToHexStringLower(SHA256.HashData(Encoding.Latin1.GetBytes(text.Replace("\r\n", "\n", StringComparison.Ordinal))))
            : MatpowerScript.Recognises(text);
    }

    [GeneratedRegex(@"\Acase[A-Za-z0-9_]{1,60}\z")]
    private static partial Regex CaseName();
}
