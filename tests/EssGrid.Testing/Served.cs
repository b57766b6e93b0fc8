using System.Diagnostics;

namespace EssGrid.Testing;

/// <summary>An <c>essgrid serve</c> of one thread, on a port of its own.</summary>
public sealed class Served : IDisposable
{
    private Served(ChildProcess process, int port)
    {
        Process = process;
        Server = $"http://127.0.0.1:{port}";
    }

    public ChildProcess Process { get; }

    public string Server { get; }

    /// <summary>Waits until it is ready.</summary>
    public static async Task<Served> StartAsync(string folder, string? token = null, params string[] options)
    {
        var port = FreePorts.Take();
        var start = Essgrid.Command(["serve", "--data", folder, $"--http-port={port}", "--threads=1", .. options]);
        start.Environment["ESSGRID_TOKEN"] = token;
        var served = new Served(new(start), port);
        await served.Process.WaitForErrorAsync("The silo is ready");
        return served;
    }

    public ProcessStartInfo Console(params IEnumerable<string> arguments) => Essgrid.Command([.. arguments, "--server", Server]);

    public void Dispose() => Process.Dispose();
}
