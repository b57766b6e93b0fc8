using System.Collections.Concurrent;
using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>
/// For each outage and each other branch: |its flow + its share of the lost flow| ≤ its emergency rating + upgrade.
/// A pair whose normal limits already ensure that is left out. Few of the rest ever bind, so each is made only when it is asked for.
/// </summary>
internal sealed class SecurityLimits
{
    private const double NegligibleShare = 1e-9;

    private readonly DcNetwork _network;
    private readonly int[] _firstIds;
    private readonly ConcurrentDictionary<int, FlowLimit> _made = [];

    /// <param name="normal">The limits with every branch in service, whose numbers these follow.</param>
    public SecurityLimits(GridProblem problem, DcNetwork network, Alternatives alternatives, ImmutableArray<FlowLimit> normal)
    {
        _network = network;
        var ratingsMw = problem.Security!.RatingsMw;
        var splits = OutageFactors.Splitting(problem.Network);
        Outages = [.. problem.Security.Outages.Where(branch => !splits[branch])];
        LeftOut = [.. problem.Security.Outages.Where(branch => splits[branch])];

        // An upgrade widens both of a branch's limits alike, so it leaves the room between them as it is.
        var limits = normal.ToLookup(limit => limit.Branch);
        double[] ratedMw = [.. ratingsMw.Select((_, branch) => limits[branch].Select(Widest).FirstOrDefault(double.PositiveInfinity))];
        List<Threat>[] threats = [.. ratingsMw.Select(_ => new List<Threat>())];
        foreach (var lost in Outages)
        {
            var mostMw = ratedMw[lost] + (alternatives.OfBranch(lost)?.MostMw ?? 0);
            foreach (var (branch, share) in SharesOf(lost, problem).Index())
            {
                var threat = Math.Abs(share) > NegligibleShare ? new Threat(lost, share, Math.Abs(share) * mostMw) : new(lost, 0, 0);
                if (branch != lost && ratingsMw[branch] > 0 && ratedMw[branch] + threat.ReachMw > ratingsMw[branch])
                {
                    threats[branch].Add(threat);
                }
            }
        }

        List<GuardedLine> lines = [];
        foreach (var (branch, ofLine) in threats.Index().Where(line => line.Item.Count > 0))
        {
            var upgrade = alternatives.OfBranch(branch)?.Capacity;
            lines.Add(new(branch, ratingsMw[branch], upgrade, normal.Length + Count, [.. ofLine.OrderByDescending(threat => threat.ReachMw)]));
            Count += ofLine.Count;
        }

        Lines = [.. lines];
        _firstIds = [.. lines.Select(line => line.FirstId)];

        static double Widest(FlowLimit limit) => Math.Max(-limit.LowerMw, limit.UpperMw);
    }

    /// <summary>The branches whose outages the dispatch is secure against.</summary>
    public ImmutableArray<int> Outages { get; }

    /// <summary>Those that were asked for, and would split the network.</summary>
    public ImmutableArray<int> LeftOut { get; }

    public ImmutableArray<GuardedLine> Lines { get; }

    public int Count { get; }

    public FlowLimit this[int id] => _made.GetOrAdd(id, static (id, limits) => limits.Make(id), this);

    private FlowLimit Make(int id)
    {
        var found = Array.BinarySearch(_firstIds, id);
        var line = Lines[found >= 0 ? found : ~found - 1];
        return new(_network, id, line.Branch, -line.RatingMw, line.RatingMw) { Upgrade = line.Upgrade, After = line.Threats[id - line.FirstId] };
    }

    private double[] SharesOf(int lost, GridProblem problem)
    {
        try
        {
            return OutageFactors.Of(_network, lost);
        }
        catch (ArgumentException singular)
        {
            throw new UnsolvableStudyException(
                Invariant($"Branch {problem.NumberOfBranch(lost)} cannot be taken out. {singular.Message} Leave it out of security.outages."));
        }
    }
}

/// <summary>A branch, and the outages that may overload it: those that reach furthest first.</summary>
/// <param name="Upgrade">The capacity that raises its rating.</param>
/// <param name="FirstId">That of the limit after its first threat. The others follow.</param>
internal sealed record GuardedLine(int Branch, double RatingMw, int? Upgrade, int FirstId, ImmutableArray<Threat> Threats);
