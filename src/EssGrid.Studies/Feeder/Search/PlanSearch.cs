using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;

namespace EssGrid.Studies.Feeder.Search;

/// <summary>
/// Finds the best plan of one <see cref="PlanSpace"/>: a ladder of sizes, then an adaptive particle swarm (Section 3.4), then a
/// pattern search. It yields the plans that it wants valued, so that several searches can share their rounds.
/// </summary>
internal sealed class PlanSearch(FeederProblem problem, PlanLedger ledger, PlanSpace space)
{
    private const double FirstStep = 1.0 / 16;
    private const int MostPolishMoves = 400;

    /// <summary>A swarm that has not gained this share of its value in <see cref="Patience"/> generations has settled.</summary>
    private const double Gain = 1e-4;
    private const int Patience = 10;

    private double[] _best = new double[space.Upper.Length];

    public PlanSpace Space => space;

    public Fitness BestFitness { get; private set; } = Fitness.Worst;

    public double[] BestPoint => _best;

    public ImmutableArray<Purchases> Best => [.. space.Plans(_best)];

    /// <summary>The expected NPV of plans for some patterns, and how far they are from meeting the limits in all of them.</summary>
    public static Fitness FitnessOf(IEnumerable<FeederPlan> plans) => plans.Aggregate(
        default(Fitness), (sum, plan) => new(sum.Value + (plan.Pattern.Probability * plan.Benefits.Npv), sum.Violation + plan.Shortfall));

    /// <summary>Each step must have been valued before the next is asked for.</summary>
    /// <param name="starts">Points that the answer is never worse than, besides buying nothing.</param>
    public IEnumerable<IEnumerable<Purchases>> Steps(IReadOnlyList<double[]> starts, SeededRandom random) =>
        Points(starts, random).Select(points => points.SelectMany(space.Plans));

    /// <summary>As <see cref="Steps"/> without the swarm, for a best plan that is nearly right and dear to value.</summary>
    public IEnumerable<IEnumerable<Purchases>> MendingSteps(IReadOnlyList<double[]> starts, SeededRandom random) =>
        Try([.. starts]).Concat(Climb(() => space.Rungs(_best))).Concat(Polish(random)).Select(points => points.SelectMany(space.Plans));

    /// <summary>Takes the best of some points that have been valued. Returns their fitness.</summary>
    public Fitness[] Consider(IEnumerable<double[]> points) =>
    [
        .. points.Select(point =>
        {
            var fitness = FitnessOf(space.Plans(point).Select(ledger.Price));
            (_best, BestFitness) = fitness.Beats(BestFitness) ? (point, fitness) : (_best, BestFitness);
            return fitness;
        }),
    ];

    private IEnumerable<IReadOnlyList<double[]>> Points(IReadOnlyList<double[]> starts, SeededRandom random) =>
        Try([new double[space.Upper.Length], .. starts]).Concat(Climb(() => space.Rungs(_best))).Concat(Swarm(starts, random))
            .Concat(Polish(random));

    private IEnumerable<IReadOnlyList<double[]>> Swarm(IReadOnlyList<double[]> starts, SeededRandom random)
    {
        var swarm = new ParticleSwarm(
            new double[space.Upper.Length], space.Upper, problem.Method.Particles, random, [_best, .. starts], space.Repair);
        var (mark, stalled) = (Fitness.Worst, 0);
        for (var generation = 0; generation < problem.Method.Generations && stalled < Patience; generation++)
        {
            yield return swarm.Positions;
            swarm.Advance(Consider(swarm.Positions));
            var gained = (BestFitness with { Value = BestFitness.Value - (Gain * Math.Abs(BestFitness.Value)) }).Beats(mark);
            (mark, stalled) = gained ? (BestFitness, 0) : (mark, stalled + 1);
        }
    }

    /// <summary>Besides the neighbours it tries going on in the direction of its last few moves (Hooke and Jeeves 1961).</summary>
    private IEnumerable<IReadOnlyList<double[]>> Polish(SeededRandom random)
    {
        List<double[]> trail = [_best];
        IEnumerable<double[]> Onward() =>
            from earlier in trail.TakeLast(2)
            from times in (double[])[1, 4]
            select space.Beyond(earlier, _best, times);

        for (var step = FirstStep; step > Math.Min(FirstStep, space.FinestMove) / 2; step /= 2)
        {
            foreach (var points in Climb(() => space.Neighbours(_best, step, random).Concat(Onward())))
            {
                yield return points;
                if (_best != trail[^1])
                {
                    trail.Add(_best);
                }
            }
        }
    }

    /// <summary>Moves to the best of the neighbours for as long as one is better.</summary>
    private IEnumerable<IReadOnlyList<double[]>> Climb(Func<IEnumerable<double[]>> neighbours)
    {
        double[]? from = null;
        for (var move = 0; move < MostPolishMoves && from != _best; move++)
        {
            from = _best;
            double[][] points = [.. neighbours()];
            yield return points;
            Consider(points);
        }
    }

    private IEnumerable<IReadOnlyList<double[]>> Try(double[][] points)
    {
        yield return points;
        Consider(points);
    }
}
