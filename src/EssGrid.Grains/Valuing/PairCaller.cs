using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Members;
using EssGrid.Grains.Placement;

namespace EssGrid.Grains.Valuing;

/// <summary>Calls a pair grain until it answers. Where that is, each time, is the <see cref="PairPlacementDirector"/>'s choice.</summary>
internal sealed class PairCaller(IGrainFactory grains, Seating seating, MemberWatch members, JobEvents events, TimeProvider time)
{
    /// <summary>A pair under which so many silos have died is taken to be what kills them.</summary>
    private const int MostDeaths = 8;

    /// <summary>A message can be lost between two live silos, and then nothing says so.</summary>
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    /// <exception cref="JobException">It would fail on any silo.</exception>
    public async Task<PairAnswer> CallAsync(PairRequest request, string candidate, CancellationToken cancellation)
    {
        var (input, solve) = (request.Input, request.Solves[0].Key);
        var key = $"{input.JobId}/{input.Sha256}/stage {solve.Stage}/scenario {solve.Scenario}/candidate {candidate}/{solve.Block}.{solve.Repeat}";
        HashSet<SiloAddress>? failedOn = null;
        for (var attempt = 1; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Orleans remembers where it placed a key, so another place takes another key.
            var pair = grains.GetGrain<IPairGrain>(attempt == 1 ? key : $"{key}/attempt {attempt}");
            var holder = request.Holder is { } home && members.Answers(home) ? home : null;
            using var seat = seating.Open(pair.GetGrainId(), holder, cancellation);
            try
            {
                return await InsistAsync(pair, request with { Holder = holder }, seat.Evicted);
            }
            catch (Exception exception) when (exception is not JobException && !cancellation.IsCancellationRequested)
            {
                Telemetry.CountRetries(request.Solves.Length, "silo_lost");
                if (seat.Silo is { } silo)
                {
                    (failedOn ??= []).Add(silo);
                    if (members.Rest(silo))
                    {
                        events.LostSilo(input.JobId, silo, seat.Evicted.IsCancellationRequested ? members.TroubleOf(silo) : exception.Message);
                    }
                }

                if (failedOn?.Count(members.IsDead) >= MostDeaths)
                {
                    throw new JobException(
                        JobFault.Failed,
                        $"Scenario {solve.Scenario} was sent to {MostDeaths} silos, and each was lost. It may need more memory than they have.");
                }
            }

            await Task.Delay(attempt == 1 ? TimeSpan.Zero : Pause, time, cancellation);
        }
    }

    /// <summary>A repeated call costs the pair nothing. Each waits twice as long as the last, and whichever answer comes first counts.</summary>
    private async Task<PairAnswer> InsistAsync(IPairGrain pair, PairRequest request, CancellationToken cancellation)
    {
        var answer = pair.ValueAsync(request, cancellation);
        for (var patience = Overdue; !await answer.EndsWithinAsync(patience, time, cancellation); patience *= 2)
        {
            Telemetry.CountRetries(request.Solves.Length, "overdue");
            answer = Task.WhenAny(answer, pair.ValueAsync(request, cancellation)).Unwrap();
        }

        return await answer;
    }
}
