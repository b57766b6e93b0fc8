using System.Diagnostics;

namespace EssGrid.Testing;

/// <summary>Real silo processes of one thread each, on loopback, in a cluster of their own.</summary>
public sealed class LocalCluster(string storageConnection) : IDisposable
{
    private readonly List<LocalSilo> _silos = [];

    public string Name { get; } = $"test-{Guid.NewGuid():N}";

    /// <summary>Variables for every silo and console that is started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>Another <c>essgrid</c> than the one under test, for every silo and console that is started from now on.</summary>
    public string? Tool { get; set; }

    public IReadOnlyList<LocalSilo> Silos => _silos;

    /// <summary>All that the silos have logged.</summary>
    public string Logs => string.Join("\n----\n", _silos.Select(silo => silo.Process.Error));

    /// <summary>Starts silos and waits until they are ready.</summary>
    public async Task<LocalSilo[]> AddAsync(int count, params string[] options)
    {
        LocalSilo[] added = [.. Enumerable.Range(0, count).Select(_ => Start(options))];
        _silos.AddRange(added);
        await Task.WhenAll(added.Select(silo => silo.Process.WaitForErrorAsync("The silo is ready")));
        return added;
    }

    /// <summary>A command that reaches the cluster through its storage and Orleans.</summary>
    public ProcessStartInfo ByOrleans(params IEnumerable<string> arguments) =>
        Command(arguments, ("ESSGRID_STORAGE", storageConnection), ("ESSGRID_CLUSTER", Name));

    /// <summary>A command that reaches the cluster through the HTTP API of a living silo, and knows nothing of its storage.</summary>
    public ProcessStartInfo ByHttp(params IEnumerable<string> arguments) =>
        Command(arguments, ("ESSGRID_SERVER", _silos.Last(silo => !silo.Process.HasExited).Server.ToString()));

    public void Dispose() => _silos.ForEach(silo => silo.Process.Dispose());

    private LocalSilo Start(string[] options)
    {
        var port = FreePorts.Take(3);
        string[] ports = [$"--http-port={port}", $"--silo-port={port + 1}", $"--gateway-port={port + 2}"];
        return new(new(ByOrleans(["silo", "--threads=1", .. ports, .. options])), new($"http://127.0.0.1:{port}"));
    }

    private ProcessStartInfo Command(IEnumerable<string> arguments, params (string Name, string Value)[] variables)
    {
        var start = Essgrid.Command(arguments);
        if (Tool is not null)
        {
            start.FileName = Tool;
            start.ArgumentList.Clear();
            arguments.ToList().ForEach(start.ArgumentList.Add);
        }

        foreach (var (name, value) in Environment.Select(each => (each.Key, each.Value)).Concat(variables))
        {
            start.Environment[name] = value;
        }

        return start;
    }
}

public sealed record LocalSilo(ChildProcess Process, Uri Server);
