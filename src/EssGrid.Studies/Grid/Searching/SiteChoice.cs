using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// Chooses whole sites for a goal, by branch and bound on the master. Where the master's choices are whole, the goal is pursued with
/// those sites, and the cuts from that tighten every part of the tree. So one tree serves the whole search.
/// </summary>
internal sealed class SiteChoice(IGoal goal, GridModel model, Scope root, CancellationToken cancellation)
{
    private const double Tolerance = 1e-6;

    /// <summary>A dive goes all the way at least once in so many nodes, since only whole sites bring new plans and new cuts.</summary>
    private const int NodesBetweenDives = 100;

    /// <summary>The search gives up, with a bound that holds, when so many nodes close less than a tenth of its gap.</summary>
    private const int NodesOfPatience = 5000;

    private readonly PriorityQueue<Scope, double> _open = new([(root, double.NegativeInfinity)]);
    private readonly HashSet<string> _pursued = [];
    private (int Nodes, double Gap) _lastProgress = (0, double.PositiveInfinity);
    private int _nodes;
    private int _nextFullDive;
    private double _closedBound = double.PositiveInfinity;
    private double _currentBound = double.PositiveInfinity;

    /// <summary>No plan with whole sites does better.</summary>
    public double Bound => Math.Min(Math.Min(_closedBound, _currentBound), _open.TryPeek(out _, out var least) ? least : double.PositiveInfinity);

    /// <summary>A trial with a sliver of every site. At a site with none, a cut takes the first MW's value for that of them all.</summary>
    public static Trial Probe(GridModel model, Trial trial) => trial with { Plan = model.Schedule.Spread(trial.Plan, 1e-3) };

    /// <summary>A plan with whole sites, found by using the most promising one after another; none where that leads nowhere.</summary>
    public static IEnumerable<Trial> Guess(IGoal goal, GridModel model, Scope scope)
    {
        while (goal.Relax(scope)?.Trial is { } trial)
        {
            if (model.Schedule.SharesOfSites(trial.Plan).Where(IsInPart).ToList() is not [_, ..] shared)
            {
                return goal.Relax(scope.WithSitesOf(model, trial.Plan)) is { } whole ? [whole.Trial] : [];
            }

            scope = scope with { Chosen = scope.Chosen.Push((shared.MaxBy(each => each.Share).Item, true)) };
        }

        return [];
    }

    /// <inheritdoc cref="IGoal.Pursue" path="/summary"/>
    public IEnumerable<Trial> Trials()
    {
        while (Bound < goal.Cutoff && !IsStuck() && _open.TryDequeue(out var scope, out _currentBound))
        {
            foreach (var trial in Dive(scope))
            {
                yield return trial;
            }

            _currentBound = double.PositiveInfinity;
        }
    }

    private static bool IsInPart((int Item, double Share) site) => site.Share is > Tolerance and < 1 - Tolerance;

    private bool IsStuck()
    {
        var gap = goal.Cutoff - Bound;
        _lastProgress = gap <= 0.9 * _lastProgress.Gap ? (_nodes, gap) : _lastProgress;
        return _nodes > _lastProgress.Nodes + NodesOfPatience;
    }

    /// <summary>Uses one site after another, and leaves the plans without each for later. A dive ends early where others promise far more.</summary>
    private IEnumerable<Trial> Dive(Scope scope)
    {
        var goesAllTheWay = _nodes >= _nextFullDive;
        _nextFullDive = goesAllTheWay ? _nodes + NodesBetweenDives : _nextFullDive;
        while (Relax(scope) is { } relaxed)
        {
            if (!goesAllTheWay && _open.TryPeek(out _, out var least) && _currentBound > double.Lerp(least, goal.Cutoff, 0.3))
            {
                _open.Enqueue(scope, _currentBound);
                yield break;
            }

            var plan = relaxed.Trial.Plan;
            var made = scope.Chosen.Select(each => each.Item).ToHashSet();
            var left = model.Schedule.SharesOfSites(plan).Where(each => !made.Contains(each.Item)).ToList();
            var shared = left.FindAll(IsInPart);
            if (shared.Count == 0 && _pursued.Add(string.Concat(model.Schedule.SharesOfSites(plan).Select(each => each.Share > 0.5 ? '1' : '0'))))
            {
                yield return Probe(model, relaxed.Trial);
                foreach (var trial in goal.Pursue(root.WithSitesOf(model, plan)))
                {
                    yield return trial;
                }
            }
            else if (left.Count == 0)
            {
                _closedBound = Math.Min(_closedBound, _currentBound);
                yield break;
            }
            else
            {
                var choice = (shared.Count > 0 ? shared : left).MaxBy(each => each.Share).Item;
                _open.Enqueue(scope with { Chosen = scope.Chosen.Push((choice, false)) }, _currentBound);
                scope = scope with { Chosen = scope.Chosen.Push((choice, true)) };
            }
        }
    }

    /// <summary>Null, and the scope is closed, where it has nothing that is worth finding.</summary>
    private Relaxation? Relax(Scope scope)
    {
        if (double.IsFinite(goal.Cutoff))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        _nodes++;
        var relaxed = goal.Relax(scope);
        _currentBound = Math.Max(_currentBound, relaxed?.Bound ?? double.PositiveInfinity);
        if (_currentBound < goal.Cutoff)
        {
            return relaxed;
        }

        _closedBound = Math.Min(_closedBound, _currentBound);
        return null;
    }
}
