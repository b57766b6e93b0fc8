namespace EssGrid.Testing;

/// <summary>A storage server of the test's own.</summary>
public interface IStorageServer : IDisposable
{
    /// <summary>The value of <c>--storage</c>.</summary>
    string Connection { get; }

    /// <summary>Starts it, with whatever it held when it was stopped.</summary>
    Task StartAsync();

    /// <summary>Stops it in good order.</summary>
    Task StopAsync();

    /// <summary>Leaves it accepting connections and answering none.</summary>
    void Freeze();

    void Thaw();
}
