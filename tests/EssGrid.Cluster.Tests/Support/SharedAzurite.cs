namespace EssGrid.Cluster.Tests.Support;

/// <summary>One Azurite for the tests of a class.</summary>
public class SharedAzurite : IAsyncLifetime
{
    public Azurite Storage { get; } = new();

    public Task InitializeAsync() => AzuriteFactAttribute.Reason is null ? StartAsync() : Task.CompletedTask;

    public virtual Task DisposeAsync()
    {
        Storage.Dispose();
        return Task.CompletedTask;
    }

    protected virtual Task StartAsync() => Storage.StartAsync();
}
