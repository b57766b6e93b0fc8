using System.Runtime.InteropServices;
using EssGrid.Grains.Members;

namespace EssGrid.Grains.Placement;

/// <summary>Where the pairs are that this silo has called and that have not answered.</summary>
internal sealed class Seating(MemberWatch members)
{
    /// <summary>One that is solved, and two that wait, so that no thread waits for a message.</summary>
    private const int PairsPerThread = 3;

    private readonly Dictionary<GrainId, Seat> _unplaced = [];
    private readonly HashSet<Seat> _seats = [];
    private readonly Dictionary<SiloAddress, int> _counts = [];

    /// <summary>How many pairs a stage calls at a time.</summary>
    public int PairsAtOnce => PairsPerThread * members.Threads;

    /// <param name="home">The silo that has the pair's warm start.</param>
    public Seat Open(GrainId pair, SiloAddress? home, CancellationToken cancellation)
    {
        var seat = new Seat(this, pair, home, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        lock (_seats)
        {
            _seats.Add(_unplaced[pair] = seat);
        }

        return seat;
    }

    /// <param name="choose">Is given the pair's home.</param>
    public SiloAddress Place(GrainId pair, Func<SiloAddress?, SiloAddress> choose)
    {
        lock (_seats)
        {
            _unplaced.Remove(pair, out var seat);
            var silo = choose(seat?.Home);
            if (seat is not null)
            {
                seat.Silo = silo;
                CollectionsMarshal.GetValueRefOrAddDefault(_counts, silo, out _)++;
            }

            return silo;
        }
    }

    /// <summary>The unanswered pairs for each of a silo's threads.</summary>
    public double BacklogOf(SiloAddress silo)
    {
        lock (_seats)
        {
            return (double)_counts.GetValueOrDefault(silo) / Math.Max(1, members.ThreadsOf(silo));
        }
    }

    /// <summary>Looks at the members again, and gives up the calls to those that are stuck.</summary>
    public void Review()
    {
        if (members.Refresh() is not [_, ..] stuck)
        {
            return;
        }

        lock (_seats)
        {
            // A key that Orleans still knew was not placed again, and may be anywhere.
            foreach (var seat in _seats.Where(seat => seat.Silo is null ? seat.HasBeenReviewed : stuck.Contains(seat.Silo)))
            {
                seat.Evict();
            }

            foreach (var seat in _unplaced.Values)
            {
                seat.HasBeenReviewed = true;
            }
        }
    }

    private void Close(Seat seat, GrainId pair)
    {
        lock (_seats)
        {
            _seats.Remove(seat);
            if (seat.Silo is null)
            {
                _unplaced.Remove(pair);
            }
            else if (--_counts[seat.Silo] == 0)
            {
                _counts.Remove(seat.Silo);
            }
        }
    }

    /// <summary>One call to a pair.</summary>
    internal sealed class Seat(Seating seating, GrainId pair, SiloAddress? home, CancellationTokenSource eviction) : IDisposable
    {
        public SiloAddress? Home => home;

        public SiloAddress? Silo { get; set; }

        public bool HasBeenReviewed { get; set; }

        /// <summary>Signalled when the call should be given up.</summary>
        public CancellationToken Evicted { get; } = eviction.Token;

        public void Evict() => eviction.CancelAsync().Ignore();

        public void Dispose()
        {
            seating.Close(this, pair);
            eviction.Dispose();
        }
    }
}
