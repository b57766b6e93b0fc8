using System.Diagnostics;
using System.Globalization;

namespace EssGrid.Testing;

/// <summary>A private PostgreSQL server, on loopback unless it is given a host of the test's own.</summary>
public sealed class Postgres : IStorageServer
{
    /// <summary>PostgreSQL refuses to run as root, so root runs it as this user: nobody.</summary>
    private const string Unprivileged = "65534";

    private static readonly string Installation = Repository.File("artifacts/tools/conda");

    private readonly ScratchFolder _folder = new();
    private string? _programs;
    private ChildProcess? _process;

    /// <summary>Why PostgreSQL cannot be started here; null if it can.</summary>
    public static string? Absence => OperatingSystem.IsLinux() && File.Exists(Path.Combine(Installation, "bin/postgres"))
        ? null
        : "Needs Linux and PostgreSQL, which .ci/install-tools installs.";

    public string Address { get; init; } = "127.0.0.1";

    /// <summary>Turns a command into one that runs on the host with <see cref="Address"/>.</summary>
    public Func<ProcessStartInfo, ProcessStartInfo> OnHost { get; init; } = start => start;

    public int Port { get; } = FreePorts.Take();

    /// <summary>It ends with every character that has a meaning in a URL or a connection string.</summary>
    public string Password { get; } = $"{Guid.NewGuid():N}@:/?#%&=;' +é";

    public string Connection => Url("postgres");

    public string Url(string database) => $"postgres://essgrid:{Uri.EscapeDataString(Password)}@{Address}:{Port}/{database}";

    public async Task StartAsync()
    {
        _programs ??= await InitialiseAsync();
        _process?.Dispose();

        // What a killed server has written stays in the system's cache, so nothing need be flushed to the disk.
        string[] settings =
        [
            $"listen_addresses={Address}", $"port={Port}", "unix_socket_directories=", "fsync=off", "shared_buffers=32MB",
            "dynamic_shared_memory_type=mmap",
        ];
        _process = new(OnHost(Command($"{_programs}/postgres", ["-D", _folder["data"], .. settings.Select(setting => $"--{setting}")])));
        await _process.WaitForErrorAsync("ready to accept connections");
    }

    public Task StopAsync()
    {
        _process!.Signal("INT");
        return _process.WaitAsync();
    }

    public void Freeze()
    {
        _process!.Signal("STOP");
        SignalChildren("STOP");
    }

    public void Thaw()
    {
        SignalChildren("CONT");
        _process!.Signal("CONT");
    }

    /// <summary>Ends all its processes at once, as a crash of its machine would.</summary>
    public Task KillAsync()
    {
        _process!.Signal("STOP");
        SignalChildren("KILL");
        _process.Kill();
        return _process.WaitAsync();
    }

    public void Dispose()
    {
        if (_process is { HasExited: false })
        {
            // Unlike a kill, this gives its shared memory back.
            Thaw();
            _process.Signal("QUIT");
            _process.WaitAsync().GetAwaiter().GetResult();
        }

        _process?.Dispose();
        _folder.Dispose();
    }

    private static ProcessStartInfo Command(string program, params string[] arguments)
    {
        var start = Environment.IsPrivilegedProcess
            ? new ProcessStartInfo("setpriv", [$"--reuid={Unprivileged}", $"--regid={Unprivileged}", "--clear-groups", program, .. arguments])
            : new ProcessStartInfo(program, arguments);
        start.WorkingDirectory = "/";
        start.Environment["LC_ALL"] = "C";
        return start;
    }

    private static async Task RunAsync(string program, params string[] arguments) =>
        (await ChildProcess.RunAsync(new(program, arguments))).Exited(0);

    /// <summary>Each process of the server leads a group of its own, so they are found by their parent.</summary>
    private void SignalChildren(string signal)
    {
        bool IsChild(string folder)
        {
            try
            {
                return File.ReadLines($"{folder}/status").Contains(string.Create(CultureInfo.InvariantCulture, $"PPid:\t{_process!.Id}"));
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                return false;
            }
        }

        var children = Directory.GetDirectories("/proc").Where(folder => char.IsAsciiDigit(folder[^1]) && IsChild(folder));
        var ids = children.Select(folder => Path.GetFileName(folder));
        using var kill = Process.Start("sh", ["-c", "kill -s $0 \"$@\" 2>/dev/null", signal, .. ids]);
        kill.WaitForExit();
    }

    /// <summary>Makes the data folder, and returns the folder of the programs.</summary>
    private async Task<string> InitialiseAsync()
    {
        var password = _folder.Write("password", Password);
        var programs = Path.Combine(Installation, "bin");
        if (Environment.IsPrivilegedProcess)
        {
            await RunAsync("chown", "-R", Unprivileged, _folder.Root);
            if ((await ChildProcess.RunAsync(Command("test", "-x", $"{programs}/postgres"))).ExitCode != 0)
            {
                // The checkout is in a folder that only root may enter.
                programs = Directory.CreateDirectory(_folder["bin"]).FullName;
                await RunAsync("cp", $"{Installation}/bin/postgres", $"{Installation}/bin/initdb", programs);
                await RunAsync("cp", "-R", $"{Installation}/lib", $"{Installation}/share", _folder.Root);
                await RunAsync("chown", "-R", "--no-dereference", Unprivileged, _folder.Root);
            }
        }

        string[] options =
            ["--username=essgrid", $"--pwfile={password}", "--auth=scram-sha-256", "--encoding=UTF8", "--no-locale", "--no-sync"];
        (await ChildProcess.RunAsync(Command($"{programs}/initdb", ["-D", _folder["data"], .. options]))).Exited(0);
        await File.AppendAllTextAsync(_folder["data/pg_hba.conf"], "host all all samenet scram-sha-256\n");
        return programs;
    }
}
