using System.Diagnostics;
using System.Security.Cryptography;

namespace EssGrid.Testing;

/// <summary>A private Azure Storage emulator on loopback, with an account key of its own.</summary>
/// <param name="options">More options for its command line.</param>
public sealed class Azurite(params string[] options) : IStorageServer
{
    private static readonly string Script = Repository.File("artifacts/tools/node_modules/azurite/dist/src/azurite.js");

    private readonly ScratchFolder _folder = new();
    private ChildProcess? _process;

    /// <summary>Why Azurite cannot be started here; null if it can.</summary>
    public static string? Absence => File.Exists(Script) ? null : "Needs Azurite, which .ci/install-tools installs.";

    public int BlobPort { get; } = FreePorts.Take(3);

    public string Key { get; } = Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public string Connection =>
        $"DefaultEndpointsProtocol=http;AccountName=essgrid;AccountKey={Key};" +
        $"BlobEndpoint=http://127.0.0.1:{BlobPort}/essgrid;TableEndpoint=http://127.0.0.1:{BlobPort + 2}/essgrid";

    /// <summary>Starts it, with whatever it held when it was stopped.</summary>
    public Task StartAsync()
    {
        var start = new ProcessStartInfo("node", [Script, "--location", _folder.Root, "--silent", "--disableTelemetry", .. options]);
        foreach (var (index, service) in ((string[])["blob", "queue", "table"]).Index())
        {
            start.ArgumentList.Add($"--{service}Host=127.0.0.1");
            start.ArgumentList.Add($"--{service}Port={BlobPort + index}");
        }

        start.Environment["AZURITE_ACCOUNTS"] = $"essgrid:{Key}";
        _process?.Dispose();
        _process = new(start);
        return _process.WaitForOutputAsync("Table service is successfully listening");
    }

    /// <summary>Stops it in good order, since it keeps its last writes in memory.</summary>
    public Task StopAsync()
    {
        _process!.Signal("TERM");
        return _process.WaitAsync();
    }

    public void Freeze() => _process!.Signal("STOP");

    public void Thaw() => _process!.Signal("CONT");

    public void Dispose()
    {
        _process?.Dispose();
        _folder.Dispose();
    }
}
