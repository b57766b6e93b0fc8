using EssGrid.Contracts.Valuing;
using EssGrid.Grains.Placement;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace EssGrid.Grains.Valuing;

/// <summary>It holds nothing that cannot be made again, so it needs no storage, and two activations of it do no harm.</summary>
[GrainType("pair"), Reentrant, PairPlacement, GrainDirectory(NoDirectory.Name)]
internal sealed class PairGrain(Workbenches workbenches, PinnedGrains grains) : Grain, IPairGrain
{
    private Solve[] _asked = [];
    private Task<PairAnswer>? _answer;

    public Task<PairAnswer> ValueAsync(PairRequest request, CancellationToken cancellation)
    {
        // The key names the candidates and the first scenario, but a block may have been cut at another length.
        if (_answer is not { IsFaulted: false, IsCanceled: false } || !_asked.Select(KeyOf).SequenceEqual(request.Solves.Select(KeyOf)))
        {
            (_asked, _answer) = (request.Solves, SolveAsync(request, cancellation));
        }

        return _answer;

        static SolveKey KeyOf(Solve solve) => solve.Key;
    }

    private async Task<PairAnswer> SolveAsync(PairRequest request, CancellationToken cancellation)
    {
        using var span = Telemetry.StartSpan("solve", request.Input.JobId, request.TraceParent)?.SetTag("essgrid.solves", request.Solves.Length);
        Telemetry.Pairs.Add(1);
        var workbench = workbenches.Of(request.Input);
        workbench.Answers.DropThrough(request.StoredRounds);
        try
        {
            var holder = request.Holder is { } silo && !silo.Equals(grains.LocalSilo) ? grains.Member(silo) : null;
            var outcomes = await workbench.SolveAsync(request.Solves, holder, cancellation);
            workbench.Answers.Keep(GrainContext, request.Round, outcomes);
            return new(grains.LocalSilo, outcomes);
        }
        catch
        {
            DeactivateOnIdle();
            throw;
        }
    }
}
