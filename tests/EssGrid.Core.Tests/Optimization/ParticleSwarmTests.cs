using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;

namespace EssGrid.Core.Tests.Optimization;

public sealed class ParticleSwarmTests
{
    [Fact]
    public void The_swarm_finds_the_lowest_of_Rastrigins_many_valleys()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var swarm = new ParticleSwarm([-5, -4], [4, 5], 30, new SeededRandom(seed));

            Fly(swarm, 150, point => new(-point.Sum(x => 10 + (x * x) - (10 * Math.Cos(2 * Math.PI * x)))));

            Assert.All(swarm.Best, x => Assert.Equal(0, x, 1e-3));
        }
    }

    [Fact]
    public void Meeting_the_constraints_counts_for_more_than_any_value()
    {
        var swarm = new ParticleSwarm([0, 0], [5, 5], 30, new SeededRandom(1));

        Fly(swarm, 150, point => new(point[0] + point[1], Math.Max(0, double.Hypot(point[0], point[1]) - 1)));

        Assert.Equal(0, swarm.BestFitness.Violation);
        Assert.Equal(Math.Sqrt(2), swarm.BestFitness.Value, 1e-3);
    }

    [Fact]
    public void Only_repaired_points_are_valued_and_a_start_is_never_lost()
    {
        var swarm = new ParticleSwarm([0, 0], [1, 1], 8, new SeededRandom(1), [[0.123, 0.877]], point => point[1] = 1 - point[0]);

        Fly(swarm, 10, point =>
        {
            Assert.Equal(1, point[0] + point[1], 1e-12);
            return new(point[0] == 0.123 ? 9 : point[0]);
        });

        Assert.Equal(0.123, swarm.Best[0]);
    }

    private static void Fly(ParticleSwarm swarm, int generations, Func<double[], Fitness> fitness)
    {
        for (var i = 0; i < generations; i++)
        {
            swarm.Advance([.. swarm.Positions.Select(fitness)]);
        }
    }
}
