using EssGrid.Grains.Placement;

namespace EssGrid.Grains.Members;

/// <summary>
/// Which silos can take pairs. Orleans needs some ten seconds, and its storage, to declare a silo dead; this takes each one's pulse
/// while there are pairs to place, and knows in three.
/// </summary>
internal sealed class MemberWatch(PinnedGrains grains, ISiloStatusOracle membership, StorageWatch storage, EngineOptions options, TimeProvider time)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private ImmutableDictionary<SiloAddress, Member> _others = [];

    /// <summary>The solver threads of all silos that are fit, this one included.</summary>
    public int Threads { get; private set; } = options.Threads;

    /// <summary>What holds up pairs on another silo, in a user's words; null where nothing does.</summary>
    public string? Trouble => _others.Values.Where(IsStuck).Select(member => $"silo {member.Silo.Endpoint}. {TroubleOf(member.Silo)}").FirstOrDefault();

    public int ThreadsOf(SiloAddress silo) => IsLocal(silo) ? options.Threads : _others.GetValueOrDefault(silo)?.Pulse?.Threads ?? 0;

    public bool Answers(SiloAddress silo) => IsLocal(silo) || (_others.GetValueOrDefault(silo) is { Pulse: not null } member && !IsSilent(member));

    public bool IsFit(SiloAddress silo) =>
        IsLocal(silo) || (_others.GetValueOrDefault(silo) is { Pulse: not null } member && !IsStuck(member) && member.RestsUntil <= time.GetUtcNow());

    public bool IsDead(SiloAddress silo) => membership.IsDeadSilo(silo);

    public string TroubleOf(SiloAddress silo) => Answers(silo) ? "It cannot reach the storage." : "It does not answer.";

    /// <summary>Keeps pairs from a silo that has failed one, for a moment. False where that is no news.</summary>
    public bool Rest(SiloAddress silo)
    {
        lock (_lock)
        {
            if (_others.GetValueOrDefault(silo) is not { } member || member.RestsUntil > time.GetUtcNow())
            {
                return false;
            }

            member.RestsUntil = time.GetUtcNow() + RestAfterFailure;
            return true;
        }
    }

    /// <summary>Follows the membership, and takes the pulses that are due. Returns the silos whose pairs should go elsewhere.</summary>
    public List<SiloAddress> Refresh()
    {
        lock (_lock)
        {
            _others = grains.ActiveSilos.Where(silo => !IsLocal(silo))
                .ToImmutableDictionary(silo => silo, silo => _others.GetValueOrDefault(silo) ?? new(silo));
            foreach (var member in _others.Values.Where(member => member.Asking.IsCompleted && time.GetUtcNow() - member.AskedAt >= Period))
            {
                member.AskedAt = time.GetUtcNow();
                member.Asking = Task.Run(() => TakePulseAsync(member));
            }

            Threads = options.Threads + _others.Keys.Where(IsFit).Sum(ThreadsOf);
            return [.. _others.Values.Where(IsStuck).Select(member => member.Silo)];
        }
    }

    private bool IsLocal(SiloAddress silo) => silo.Equals(grains.LocalSilo);

    private bool IsSilent(Member member) => member.HasFailed || (!member.Asking.IsCompleted && time.GetUtcNow() - member.AskedAt >= Silence);

    /// <summary>One that has never answered was given no pairs. One without storage is no worse than this silo, if this has none either.</summary>
    private bool IsStuck(Member member) => member.Pulse is { } pulse && (IsSilent(member) || (pulse.WaitsForStorage && !storage.IsStuck));

    private async Task TakePulseAsync(Member member)
    {
        var asking = grains.Member(member.Silo).PulseAsync();
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        (member.Pulse, member.HasFailed) = asking.IsCompletedSuccessfully ? (asking.Result, false) : (member.Pulse, true);
    }

    private sealed class Member(SiloAddress silo)
    {
        public SiloAddress Silo => silo;

        /// <summary>The last that it gave.</summary>
        public Pulse? Pulse { get; set; }

        public bool HasFailed { get; set; }

        public Task Asking { get; set; } = Task.CompletedTask;

        public DateTimeOffset AskedAt { get; set; }

        public DateTimeOffset RestsUntil { get; set; }
    }
}
