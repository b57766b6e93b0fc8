using EssGrid.Core.Batteries;
using EssGrid.Core.Optimization;

namespace EssGrid.Studies.Microgrid.Operation;

/// <summary>
/// The hybrid swarm of Section 2.3. A particle is the stored energy at the end of each step but the last; it flies, is sometimes
/// crossed with the best one or mutated, and is then repaired into a schedule that meets every constraint.
/// </summary>
/// <param name="saving">Values the terminal power of each step.</param>
internal sealed class SwarmDispatch(StepCosts costs, double[] netLoadKw, BatteryLimits limits, Func<double[], double> saving)
{
    private const int Particles = 30;
    private const int Generations = 500;
    private const double CrossoverShare = 0.2;
    private const double MutationShare = 0.5;

    private readonly double _startKwh = limits.StartKwh!.Value;
    private readonly double _mostChargedKwh = costs.StoredKwh(limits.PowerKw);
    private readonly double[] _mostDrawnKwh = [.. netLoadKw.Select(netKw => -costs.StoredKwh(-Math.Clamp(netKw, 0, limits.PowerKw)))];

    public void Solve(Random random, double[] batteryKw)
    {
        double[] Flat(double levelKwh) => [.. Enumerable.Repeat(levelKwh, netLoadKw.Length - 1)];

        double[]? best = null;
        var swarm = new ParticleSwarm(Flat(0), Flat(limits.UsableKwh), Particles, random, starts: [Flat(_startKwh)], repair: levels =>
        {
            CrossOver(levels, best, random);
            Mutate(levels, random);
            RepairForward(levels);
            RepairBackward(levels);
        });
        for (var generation = 0; generation < Generations; generation++)
        {
            swarm.Advance([.. swarm.Positions.Select(levels => new Fitness(saving(ToPower(levels, batteryKw))))]);
            best = swarm.Best;
        }

        ToPower(swarm.Best, batteryKw);
    }

    /// <summary>Takes a stretch of the day from the best particle.</summary>
    private static void CrossOver(Span<double> levels, double[]? best, Random random)
    {
        if (best is not null && random.NextDouble() < CrossoverShare)
        {
            var from = random.Next(levels.Length);
            best.AsSpan(from, random.Next(levels.Length - from) + 1).CopyTo(levels[from..]);
        }
    }

    /// <summary>Raises or lowers a stretch of the day, which moves energy from one step to another.</summary>
    private void Mutate(Span<double> levels, Random random)
    {
        if (random.NextDouble() < MutationShare)
        {
            var from = random.Next(levels.Length);
            var stretch = levels.Slice(from, (int)(Math.Pow(random.NextDouble(), 2) * (levels.Length - from)) + 1);
            var changeKwh = Math.Min(_mostChargedKwh, limits.UsableKwh) * random.NextDouble() * (random.NextDouble() - random.NextDouble());
            foreach (ref var level in stretch)
            {
                level = Math.Clamp(level + changeKwh, 0, limits.UsableKwh);
            }
        }
    }

    /// <summary>Equations (16) to (19): each level must be within reach of the one before.</summary>
    private void RepairForward(Span<double> levels)
    {
        var before = _startKwh;
        for (var t = 0; t < levels.Length; t++)
        {
            before = levels[t] = Math.Clamp(levels[t], before - _mostDrawnKwh[t], before + _mostChargedKwh);
        }
    }

    /// <summary>
    /// Equations (20) and (21), back from the level at which the day must end. One pass is enough, as resting is always possible.
    /// </summary>
    private void RepairBackward(Span<double> levels)
    {
        var after = _startKwh;
        for (var t = levels.Length - 1; t >= 0; t--)
        {
            after = levels[t] = Math.Clamp(levels[t], after - _mostChargedKwh, after + _mostDrawnKwh[t + 1]);
        }
    }

    /// <summary>Equations (3) and (4).</summary>
    private double[] ToPower(double[] levels, double[] batteryKw)
    {
        for (var t = 0; t < batteryKw.Length; t++)
        {
            batteryKw[t] = costs.PowerKw((t < levels.Length ? levels[t] : _startKwh) - (t > 0 ? levels[t - 1] : _startKwh));
        }

        return batteryKw;
    }
}
