using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EssGrid.Silo.Hosting;

/// <summary>Wakes the registry whenever the cluster changes, so that jobs do not wait for its reminder after its silo is lost.</summary>
internal sealed partial class RegistryWaker(
    IClusterMembershipService membership,
    IGrainFactory grains,
    IHostApplicationLifetime host,
    ILogger<RegistryWaker> logger) : BackgroundService
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LastCallPatience = TimeSpan.FromSeconds(5);

    private Task _call = Task.CompletedTask;

    /// <summary>The silo stops after this does. Were it to stop under a registry that is just waking, Orleans would log errors.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await _call.WaitAsync(LastCallPatience, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken, host.ApplicationStopping);
        try
        {
            await foreach (var _ in membership.MembershipUpdates.WithCancellation(stopping.Token))
            {
                while (!await TryWakeAsync(stopping.Token))
                {
                    await Task.Delay(RetryDelay, stopping.Token);
                }
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // The silos that stay see this one leave, and wake the registry themselves.
        }
    }

    private async Task<bool> TryWakeAsync(CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        try
        {
            _call = grains.GetGrain<IRegistryGrain>(0).WakeAsync();
            await _call.WaitAsync(stopping);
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
