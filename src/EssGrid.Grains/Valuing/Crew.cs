using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Placement;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains.Valuing;

/// <summary>
/// The silos that work for a stage. One that joins opens the study in the background and holds up no round meanwhile.
/// Used on its stage grain's scheduler alone.
/// </summary>
internal sealed class Crew(JobInput input, PinnedGrains grains, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);

    private readonly Dictionary<SiloAddress, Lane> _lanes = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public IEnumerable<Lane> Ready => _lanes.Values.Where(lane => lane.Threads > 0);

    /// <summary>Follows the cluster's membership, and tries lost silos again.</summary>
    public void Refresh()
    {
        var active = grains.ActiveSilos.ToHashSet();
        foreach (var lane in _lanes.Values.Where(lane => !active.Contains(lane.Silo)).ToList())
        {
            lane.Threads = 0;
            _lanes.Remove(lane.Silo);
        }

        foreach (var silo in active)
        {
            var lane = _lanes.TryGetValue(silo, out var known) ? known : _lanes[silo] = new(silo);
            if (lane is { Threads: 0, IsPreparing: false } && lane.RestsUntil <= time.GetUtcNow())
            {
                PrepareAsync(lane).Ignore();
            }
        }
    }

    public void Lose(Lane lane, Exception reason)
    {
        if (lane.Threads > 0 || lane.RestsUntil == default)
        {
            logger.LostSilo(input.JobId, lane.Silo, reason.Message);
        }

        lane.Threads = 0;
        lane.RestsUntil = time.GetUtcNow() + Rest;
    }

    /// <summary>Ends when a silo has become ready or free, or after a while in any case.</summary>
    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        await _changed.Task.WaitAsync(longest, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        if (_changed.Task.IsCompleted)
        {
            _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public void Wake() => _changed.TrySetResult();

    private async Task PrepareAsync(Lane lane)
    {
        lane.IsPreparing = true;
        try
        {
            var threads = await grains.Scenarios(lane.Silo, input).PrepareAsync(input);
            lane.Threads = _lanes.ContainsValue(lane) ? threads : 0;
            Wake();
        }
        catch (Exception exception)
        {
            Lose(lane, exception);
        }
        finally
        {
            lane.IsPreparing = false;
        }
    }
}
