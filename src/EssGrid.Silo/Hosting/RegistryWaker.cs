using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EssGrid.Silo.Hosting;

/// <summary>Wakes the registry whenever the cluster changes, so that jobs do not wait for its reminder after its silo is lost.</summary>
internal sealed partial class RegistryWaker(IClusterMembershipService membership, IGrainFactory grains, ILogger<RegistryWaker> logger)
    : BackgroundService
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            while (!await TryWakeAsync(stoppingToken))
            {
                await Task.Delay(RetryDelay, stoppingToken);
            }
        }
    }

    private async Task<bool> TryWakeAsync(CancellationToken stopping)
    {
        try
        {
            await grains.GetGrain<IRegistryGrain>(0).WakeAsync().WaitAsync(stopping);
            return true;
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            LogUnreachable(Reasons.Of(exception));
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "The job registry cannot be reached for now. {Reason}")]
    private partial void LogUnreachable(string reason);
}
