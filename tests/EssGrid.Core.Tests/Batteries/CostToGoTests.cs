using EssGrid.Core.Batteries;

namespace EssGrid.Core.Tests.Batteries;

public sealed class CostToGoTests
{
    private const double LeftoverValue = 0.4;

    [Fact]
    public void The_cost_to_go_is_that_of_a_linear_program_and_its_first_move_attains_it()
    {
        var ahead = new CostToGo();
        for (var seed = 0; seed < 300; seed++)
        {
            var day = RandomDay.Draw(DayShape.Convex, seed, 17);
            var levelKwh = day.Limits.StartKwh ?? 0;
            day = day with { Limits = new(day.Limits.PowerKw, day.Limits.UsableKwh, levelKwh) };
            var costs = day.Costs();
            StepBackTo(1, ahead, day, day.Limits);
            var powerKw = ahead.BestPowerKw(costs, 0, day.Limits.PowerKw, levelKwh);
            var attained = day.Cost(0, powerKw) + ahead.At(levelKwh + costs.StoredKwh(powerKw));
            ahead.StepBack(costs, 0, day.Limits.PowerKw);

            var best = -day.BestSaving(integer: false, leftoverValue: LeftoverValue);
            Assert.Equal(best, ahead.At(levelKwh), 1e-6);
            Assert.Equal(best, attained, 1e-6);
        }
    }

    [Fact]
    public void A_weighted_sum_of_scenarios_is_that_sum_at_every_level()
    {
        var limits = new BatteryLimits(30, 100);
        CostToGo sum = new(), scenario = new();
        var expected = new double[101];
        sum.Reset(limits.UsableKwh);
        for (var seed = 0; seed < 20; seed++)
        {
            StepBackTo(0, scenario, RandomDay.Draw(DayShape.Convex, seed, 17), limits);
            sum.Add(scenario, seed / 10.0);
            for (var level = 0; level <= 100; level++)
            {
                Assert.Equal(expected[level] += seed / 10.0 * scenario.At(level), sum.At(level), 1e-9);
            }
        }
    }

    private static void StepBackTo(int first, CostToGo ahead, RandomDay day, BatteryLimits limits)
    {
        var costs = day.Costs();
        ahead.Reset(limits.UsableKwh, LeftoverValue);
        for (var step = day.Steps - 1; step >= first; step--)
        {
            ahead.StepBack(costs, step, limits.PowerKw);
        }
    }
}
