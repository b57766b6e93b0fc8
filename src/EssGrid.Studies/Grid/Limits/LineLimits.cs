using EssGrid.Core.Networks;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>What each branch may carry. That is the same in every stage and hour, so all statements share it.</summary>
internal sealed class LineLimits
{
    private readonly GridProblem _problem;
    private readonly DcNetwork _network;
    private readonly List<FlowLimit> _normal = [];

    public LineLimits(GridProblem problem, DcNetwork network, Alternatives alternatives)
    {
        _problem = problem;
        _network = network;
        for (var branch = 0; branch < problem.Network.Branches.Length; branch++)
        {
            AddNormal(branch, alternatives.OfBranch(branch));
        }

        Normal = [.. _normal];
        Security = problem.Security is null ? null : new(problem, network, alternatives, Normal);
    }

    /// <summary>Those that hold with every branch in service.</summary>
    public ImmutableArray<FlowLimit> Normal { get; }

    public SecurityLimits? Security { get; }

    public int Count => Normal.Length + (Security?.Count ?? 0);

    public FlowLimit this[int id] => id < Normal.Length ? Normal[id] : Security![id];

    /// <summary>Tells a user why no dispatch meets a limit.</summary>
    public string Explain(int id, Statement statement, StageGrid grid, Breach breach)
    {
        // A shift factor is relative to the reference bus. What drives the flow is relative to the line's own middle.
        var (limit, islands) = (this[id], _network.Islands.OfBus);
        var (branch, factors) = (_problem.Network.Branches[limit.Branch], limit.ShiftFactors);
        var middle = (factors[branch.From] + factors[branch.To]) / 2;
        var forced = new ForcedInjections(statement, grid, breach, bus => islands[bus] == islands[branch.From] ? factors[bus] - middle : 0);
        var limitMw = Math.Abs(breach.Excess > 0 ? limit.UpperMw : limit.LowerMw);
        var outage = limit.After is { } after ? Invariant($"if branch {_problem.NumberOfBranch(after.Lost)}, {Name(after.Lost)}, fails, ") : "";
        var rating = limit.After is null ? "its rating" : "security.rating_scale, or leave that outage out";
        return Invariant($"{outage}{Name(limit.Branch)} is {Math.Abs(breach.Excess):0.###} MW over its limit of {limitMw:0.###} MW")
            + $"{(limit.Upgrade is null ? "" : " and its upgrade")}, whatever is generated, shed or curtailed. {forced.Describe()}"
            + (forced.HasMustRun
                ? $"Lower must_run, or raise {rating}."
                : $"Negative loads, shunts and phase shifters force flows that nothing can reduce: check those near it, or raise {rating}.");
    }

    /// <summary>|Flow| ≤ rating + upgrade (14), and no more than flows at 90° across the branch (16).</summary>
    private void AddNormal(int branch, Alternative? upgrade)
    {
        var ratingMw = _problem.Network.Branches[branch].RatingMw ?? double.PositiveInfinity;
        var shiftMw = _network.ShiftFlowMw(branch);
        var swingMw = Math.Abs(_network.Susceptance(branch)) * Math.PI / 2;
        var mostMw = ratingMw + (upgrade?.MostMw ?? 0);
        var (lowerMw, upperMw) = (Math.Max(-mostMw, shiftMw - swingMw), Math.Min(mostMw, shiftMw + swingMw));
        if (lowerMw > upperMw)
        {
            throw new UnsolvableStudyException($"The phase shift of {Name(branch)} overloads it at any angle. Correct its shift or its rating.");
        }

        if (upgrade is not null && double.IsFinite(ratingMw))
        {
            _normal.Add(new(_network, _normal.Count, branch, -ratingMw, ratingMw) { Upgrade = upgrade.Capacity });
            (lowerMw, upperMw) = (shiftMw - swingMw, shiftMw + swingMw);
        }

        if (double.IsFinite(upperMw))
        {
            _normal.Add(new(_network, _normal.Count, branch, lowerMw, upperMw));
        }
    }

    private string Name(int index)
    {
        var (branch, buses) = (_problem.Network.Branches[index], _problem.Network.Buses);
        return Invariant($"the line from bus {buses[branch.From].Number} to bus {buses[branch.To].Number}");
    }
}
