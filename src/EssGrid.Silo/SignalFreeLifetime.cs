using Microsoft.Extensions.Hosting;

namespace EssGrid.Silo;

/// <summary>Leaves Ctrl+C to the console, for a host that is only a part of a command.</summary>
internal sealed class SignalFreeLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
