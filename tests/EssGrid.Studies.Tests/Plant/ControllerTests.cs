using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Plant;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Tests.Plant;

public sealed class ControllerTests
{
    private const double StepHours = 0.25;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 48)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_first_step_and_the_plan_are_those_of_a_linear_program(int seed)
    {
        var random = new SeededRandom(seed);
        var horizon = RandomHorizon(random, seed);
        var battery = Plants.Battery with
        {
            ChargeEfficiency = seed % 7 == 0 ? 1 : random.NextDouble(0.8, 1),
            DischargeEfficiency = seed % 7 == 0 ? 1 : random.NextDouble(0.8, 1),
            SocStart = (seed % 5) switch { 0 => 0.1, 1 => 0.9, _ => random.NextDouble(0.1, 0.9) },
        };
        var terms =
            new StorageTerms(StepHours, battery.ChargeEfficiency, battery.DischargeEfficiency, seed % 3 == 0 ? 0 : random.NextDouble(0, 0.2));
        PlantSize[] sizes = [.. Enumerable.Range(0, 5).Select(_ => new PlantSize(random.NextDouble(20, 600), random.NextDouble(20, 1500)))];
        var lanes = new BatteryLanes(sizes, battery, terms);
        var nextKwh = new double[lanes.LevelKwh.Length];

        new RollingController(terms).Decide(horizon, lanes, nextKwh);

        foreach (var (lane, size) in sizes.Index())
        {
            var best = ExpectedRevenue(horizon, battery, size, terms.WearCostPerKwh, firstStoredKwh: null);
            Assert.Equal(best, ExpectedRevenue(horizon, battery, size, terms.WearCostPerKwh, nextKwh[lane] - lanes.LevelKwh[lane]), 1e-4);
            Assert.Equal(best, new HorizonPlanner(battery, size, terms).Plan(horizon).Sum(plan => plan.Probability * plan.Revenue), 1e-4);
        }
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(0.1, -100)]
    public void Charge_is_kept_for_a_dearer_shortfall_only_if_that_is_likely_enough(double probability, double storedKwh)
    {
        // A kWh saves 1 now. Later it saves 6 in a shortfall and nothing otherwise, so it waits if that has a chance above 1 in 6.
        var horizon = new Horizon(1, 2) { StepsAhead = 1, Probabilities = [probability, 1 - probability] };
        (horizon.Market[0], horizon.Market[1]) = (new(500, 0, 1, Surplus.Curtailed), new(500, 0, 6, Surplus.Curtailed));
        horizon.PvKw[1][1] = 500;
        var terms = new StorageTerms(1, 1, 1, 0);
        var lanes = new BatteryLanes([new(200, 100)], Plants.Battery with { SocMin = 0, SocMax = 1, SocStart = 1 }, terms);
        var nextKwh = new double[lanes.LevelKwh.Length];

        new RollingController(terms).Decide(horizon, lanes, nextKwh);

        Assert.Equal(100 + storedKwh, nextKwh[0]);
    }

    private static Horizon RandomHorizon(SeededRandom random, int seed)
    {
        var weights = Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.NextDouble(0.1, 1)).ToArray();
        var horizon = new Horizon(16, weights.Length)
        {
            StepsAhead = seed % 8 == 0 ? random.Next(3) : 16,
            Probabilities = [.. weights.Select(weight => weight / weights.Sum())],
            MeanPricePerKwh = random.NextDouble(0.2, 0.6),
        };
        var (price, penalty, measuredKw) = (0.0, 0.0, random.NextDouble(0, 1000));
        var stepsAtOnePrice = new[] { 1, 4, 17 }[seed / 2 % 3];
        for (var step = 0; step <= horizon.StepsAhead; step++)
        {
            (price, penalty) = step % stepsAtOnePrice == 0 ? (random.NextDouble(-0.2, 0.8), random.NextDouble(0, 0.8)) : (price, penalty);
            var scheduleKw = random.Next(8) == 0 ? 0 : random.NextDouble(300, 700);
            horizon.Market[step] = new(scheduleKw, price, penalty, seed % 2 == 0 ? Surplus.Paid : Surplus.Curtailed);
            foreach (var pvKw in horizon.PvKw)
            {
                pvKw[step] = step == 0 ? measuredKw : Math.Max(0, scheduleKw + (250 * random.NextNormal()));
            }
        }

        return horizon;
    }

    /// <summary>Equations (5) to (13) as one program, solved by OrTools, with or without a given first step.</summary>
    private static double ExpectedRevenue(Horizon horizon, PlantBattery battery, PlantSize size, double wearCostPerKwh, double? firstStoredKwh)
    {
        var program = new LinearProgram();
        var (storedPerKw, drawnPerKw) = (StepHours * battery.ChargeEfficiency, StepHours / battery.DischargeEfficiency);
        var leftoverWorth = Math.Max(0, (horizon.MeanPricePerKwh * battery.DischargeEfficiency) - wearCostPerKwh);

        int AddStep(int step, double pvKw, double probability, int levelBefore)
        {
            var (scheduleKw, price, penalty, surplus) = horizon.Market[step];
            var charge = program.AddColumn(-probability * leftoverWorth * storedPerKw, 0, Math.Min(size.PowerKw, pvKw));
            var discharge = program.AddColumn(probability * (leftoverWorth + wearCostPerKwh) * drawnPerKw, 0, size.PowerKw);
            var sold = program.AddColumn(-probability * StepHours * price, 0, surplus == Surplus.Paid ? double.PositiveInfinity : scheduleKw);
            var shortfall = program.AddColumn(probability * StepHours * penalty);
            var level = program.AddColumn(0, battery.SocMin * size.EnergyKwh, battery.SocMax * size.EnergyKwh);
            program.AddRow(double.NegativeInfinity, pvKw, (sold, 1), (charge, 1), (discharge, -1));
            program.AddRow(scheduleKw, double.PositiveInfinity, (sold, 1), (shortfall, 1));
            program.AddRow(0, 0, (level, 1), (levelBefore, -1), (charge, -storedPerKw), (discharge, drawnPerKw));
            if (step == 0 && firstStoredKwh is { } storedKwh)
            {
                program.AddRow(Math.Max(0, storedKwh), Math.Max(0, storedKwh), (charge, storedPerKw));
                program.AddRow(Math.Max(0, -storedKwh), Math.Max(0, -storedKwh), (discharge, drawnPerKw));
            }

            return level;
        }

        var start = program.AddColumn(0, battery.SocStart * size.EnergyKwh, battery.SocStart * size.EnergyKwh);
        var shared = AddStep(0, horizon.PvKw[0][0], 1, start);
        foreach (var (scenario, probability) in horizon.Probabilities.Index())
        {
            for (var (step, level) = (1, shared); step <= horizon.StepsAhead; step++)
            {
                level = AddStep(step, horizon.PvKw[scenario][step], probability, level);
            }
        }

        var solution = LpSolver.SolveByGlop(program);
        Assert.Equal(LpStatus.Optimal, solution.Status);
        return -solution.Objective;
    }
}
