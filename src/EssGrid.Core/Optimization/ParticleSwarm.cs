using System.Numerics.Tensors;

namespace EssGrid.Core.Optimization;

/// <summary>How good a point is. Less violation of the constraints always wins; the value, to be maximised, decides among equals.</summary>
public readonly record struct Fitness(double Value, double Violation = 0)
{
    public static Fitness Worst => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool Beats(Fitness other) => Violation < other.Violation || (Violation == other.Violation && Value > other.Value);
}

/// <summary>Moves a point, in place, to one that meets constraints which a box cannot express.</summary>
public delegate void PointRepair(Span<double> point);

/// <summary>
/// Adaptive particle swarm optimisation in a box, after Zhan et al. (IEEE Transactions on Systems, Man, and Cybernetics B 39(6), 2009):
/// the inertia follows how far the leader is from the crowd, and one particle a generation tries a mutation of the best point.
/// The caller values <see cref="Positions"/> in any way it likes, all at once, and passes the results to <see cref="Advance"/>.
/// </summary>
public sealed class ParticleSwarm
{
    private const double Attraction = 1.6;
    private const double TopSpeed = 0.3;

    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly Random _random;
    private readonly PointRepair? _repair;
    private readonly double[][] _velocities;
    private readonly (double[] Point, Fitness Fitness)[] _ownBest;
    private double[][] _positions;
    private int _leader;

    /// <param name="starts">Points that the first generation includes, so that the answer is never worse than they are.</param>
    /// <param name="repair">Applied to every point before it is valued.</param>
    public ParticleSwarm(
        double[] lower, double[] upper, int particles, Random random, IReadOnlyList<double[]>? starts = null, PointRepair? repair = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(particles, 2);
        (_lower, _upper, _random, _repair) = (lower, upper, random, repair);
        _positions = [.. (starts ?? []).Select(start => (double[])[.. start]), .. SpreadOut(Math.Max(0, particles - (starts?.Count ?? 0)))];
        Array.ForEach(_positions, Settle);
        _velocities = [.. _positions.Select(_ => new double[lower.Length])];
        _ownBest = [.. _positions.Select(position => (position, Fitness.Worst))];
    }

    /// <summary>The generation to value next. The swarm never changes these arrays afterwards.</summary>
    public IReadOnlyList<double[]> Positions => _positions;

    public double[] Best => _ownBest[_leader].Point;

    public Fitness BestFitness => _ownBest[_leader].Fitness;

    /// <summary>Takes the fitness of each of <see cref="Positions"/>, and flies on to the next generation.</summary>
    public void Advance(IReadOnlyList<Fitness> fitness)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(fitness.Count, _positions.Length);
        var laggard = 0;
        for (var i = 0; i < _positions.Length; i++)
        {
            _ownBest[i] = fitness[i].Beats(_ownBest[i].Fitness) ? (_positions[i], fitness[i]) : _ownBest[i];
            _leader = _ownBest[i].Fitness.Beats(BestFitness) ? i : _leader;
            laggard = fitness[laggard].Beats(fitness[i]) ? i : laggard;
        }

        var inertia = 1 / (1 + (1.5 * Math.Exp(-2.6 * EvolutionaryFactor())));
        _positions = [.. Enumerable.Range(0, _positions.Length).Select(i => i == laggard ? MutateBest(i) : Fly(i, inertia))];
        Array.ForEach(_positions, Settle);
    }

    /// <summary>A Latin hypercube: along each axis, one point in each of as many equal slices.</summary>
    private double[][] SpreadOut(int count)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[_lower.Length])];
        for (var d = 0; d < _lower.Length; d++)
        {
            foreach (var (slice, point) in points.OrderBy(_ => _random.NextDouble()).ToArray().Index())
            {
                point[d] = _lower[d] + (Range(d) * (slice + _random.NextDouble()) / count);
            }
        }

        return points;
    }

    /// <summary>0 when the leader is in the thick of the swarm (converging), and 1 when it is the furthest out (exploring).</summary>
    private double EvolutionaryFactor()
    {
        double[][] scaled = [.. _positions.Select(point => point.Select((x, d) => Range(d) > 0 ? x / Range(d) : 0).ToArray())];
        double[] apart = [.. scaled.Select(point => scaled.Sum(other => TensorPrimitives.Distance<double>(point, other)))];
        var (least, most) = (apart.Min(), apart.Max());

        // Rounded, because vector sums differ in their last bits between processors.
        return most > least ? Math.Round((apart[_leader] - least) / (most - least), 3) : 0;
    }

    private double[] Fly(int particle, double inertia)
    {
        var (from, velocity, own) = (_positions[particle], _velocities[particle], _ownBest[particle].Point);
        var to = new double[from.Length];
        for (var d = 0; d < to.Length; d++)
        {
            var pull = (_random.NextDouble() * (own[d] - from[d])) + (_random.NextDouble() * (Best[d] - from[d]));
            var speed = Math.Clamp((inertia * velocity[d]) + (Attraction * pull), -TopSpeed * Range(d), TopSpeed * Range(d));
            to[d] = from[d] + speed;
            velocity[d] = to[d] < _lower[d] || to[d] > _upper[d] ? 0 : speed;
        }

        return to;
    }

    private double[] MutateBest(int particle)
    {
        double[] point = [.. Best];
        var d = _random.Next(point.Length);
        point[d] += Range(d) * _random.NextDouble() * (_random.NextDouble() - _random.NextDouble());
        Array.Clear(_velocities[particle]);
        return point;
    }

    private void Settle(double[] point)
    {
        for (var d = 0; d < point.Length; d++)
        {
            point[d] = Math.Clamp(point[d], _lower[d], _upper[d]);
        }

        _repair?.Invoke(point);
    }

    private double Range(int dimension) => _upper[dimension] - _lower[dimension];
}
