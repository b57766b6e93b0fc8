using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Placement;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace EssGrid.Grains.Valuing;

/// <summary>Calls a round's pairs, a bounded number at a time, and adds them up in the order of the scenarios.</summary>
[GrainType("stage"), Reentrant, PinnedPlacement, GrainDirectory(NoDirectory.Name)]
internal sealed class StageGrain(PairCaller caller, Seating seating, EngineOptions options, TimeProvider time) : Grain, IStageGrain
{
    private static readonly TimeSpan LookAround = TimeSpan.FromMilliseconds(100);

    private readonly SolveHistory _history = new();
    private StageRound? _round;

    public async Task<StageTotal[]> ValueAsync(StageRequest request, CancellationToken cancellation)
    {
        using var span = Telemetry.StartSpan("stage", request.Input.JobId, request.TraceParent)?.SetTag("essgrid.stage", request.Stage);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var round = _round = new(request);
        var queue = new PairQueue(round.Pairs, _history);
        var asked = new PairRequest(request.Input, [], null, request.Round, request.StoredRounds, span?.Id);
        List<Task> lines = [];
        Task all;
        Telemetry.WaitingSolves.Add(round.Remaining);
        do
        {
            seating.Review();
            while (lines.Count < seating.PairsAtOnce && queue.Count > 0)
            {
                lines.Add(CallInTurnAsync());
            }

            all = Task.WhenAll(lines);
        }
        while (!await all.EndsWithinAsync(LookAround, time, CancellationToken.None));

        Telemetry.WaitingSolves.Add(-round.Remaining);
        await all;
        return round.Totals();

        async Task CallInTurnAsync()
        {
            try
            {
                while (queue.Count > 0)
                {
                    await ValueAsync(queue.Take(options.IsEmbedded ? null : seating.PairsAtOnce), asked, round, ended.Token);
                }
            }
            catch
            {
                ended.Cancel();
                throw;
            }
        }
    }

    public Task<int> CountValuedAsync() => Task.FromResult(_round?.ScenariosValued ?? 0);

    public Task ReleaseAsync()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task ValueAsync(List<Pair> pairs, PairRequest asked, StageRound round, CancellationToken cancellation)
    {
        var request = asked with { Solves = [.. pairs.Select(pair => pair.Solve)], Holder = _history.HomeOf(pairs[0].Solve) };
        var answer = await caller.CallAsync(request, pairs[0].Candidate, cancellation);
        foreach (var (pair, outcome) in pairs.Zip(answer.Outcomes))
        {
            _history.Note(pair.Solve, outcome, answer.Silo);
            round.Add(pair, outcome);
            Telemetry.WaitingSolves.Add(-1);
        }
    }
}
