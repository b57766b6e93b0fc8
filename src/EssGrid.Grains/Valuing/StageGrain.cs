using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Placement;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EssGrid.Grains.Valuing;

[GrainType("stage"), Reentrant, PinnedPlacement]
internal sealed class StageGrain(PinnedGrains grains, TimeProvider time, ILogger<StageGrain> logger) : Grain, IStageGrain
{
    private readonly SolveHistory _history = new();
    private Crew? _crew;
    private StageRound? _round;

    public async Task<StageTotal[]> ValueAsync(StageRequest request, CancellationToken cancellation)
    {
        var input = request.Input;
        using var span = Telemetry.StartSpan("stage", input.JobId, request.TraceParent)?.SetTag("essgrid.stage", request.Stage);
        var round = _round = new(request);
        var dispatch = new Dispatch(
            round,
            _crew ??= new(input, grains, time, logger),
            _history,
            time,
            (lane, solves, stop) => grains.Scenarios(lane.Silo, input).ValueAsync(new(input, solves, span?.Id, Holder(lane, solves)), stop));
        await dispatch.RunAsync(cancellation);
        return round.Totals();
    }

    public Task<int> CountValuedAsync() => Task.FromResult(_round?.ScenariosValued ?? 0);

    public Task ReleaseAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    /// <summary>A batch comes from one queue, so its first solve speaks for all.</summary>
    private SiloAddress? Holder(Lane lane, Solve[] solves) =>
        _history.HomeOf(solves[0]) is { Threads: > 0 } home && home != lane ? home.Silo : null;
}
