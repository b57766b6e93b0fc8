using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Tests.Grid;

public sealed class AdequacyTests
{
    /// <summary>Two units of 60 MW serve 100. One is down with chance 0.18, and both with 0.01.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Shortages_are_those_of_the_convolution_and_drawing_ends_at_the_tolerance(bool oneMustRunAndRampsSlowly)
    {
        var problem = OneBus.Problem(100, [.. Enumerable.Repeat(1.0, 48)], draws: 0) with { Analyses = [GridAnalysis.Adequacy] };
        var options = new UnitOptions { ForcedOutageRate = 0.1, RepairH = 5 };
        var first = oneMustRunAndRampsSlowly ? options with { MustRun = 1, RampMwPerH = 1 } : options;
        problem = problem with { ThermalUnits = [new("a", 0, 60, 10) { Options = first }, new("b", 0, 60, 20) { Options = options }] };

        var result = await problem.SolveAsync();

        var (hours, _, unservedMwh, byHourMwh) = result.Reliability!.WithoutStorage;
        Assert.Equal(8760 * 0.19, hours.Mean, 4 * hours.Error);
        Assert.Equal(8760 * ((0.18 * 40) + (0.01 * 100)), unservedMwh.Mean, 4 * unservedMwh.Error);
        Assert.Equal(unservedMwh.Mean, byHourMwh!.Sum(), 1e-6);
        Assert.InRange(unservedMwh.Error / unservedMwh.Mean, 0.015, 0.02);
        Assert.Equal(0, result.Adequacy.UnservedMwh);
    }

    /// <summary>
    /// 100 MW serve 50, but 130 in two hours of one day in ten. A battery of 10 MW and 2 h covers 20 of the 60 MWh, so 10 MW more load bring
    /// them back.
    /// </summary>
    [Fact]
    public async Task A_battery_that_covers_the_whole_peak_is_credited_with_its_power()
    {
        var problem = OneBus.Problem(100, [.. Enumerable.Range(0, 240).Select(hour => hour is 90 or 91 ? 1.3 : 0.5)], draws: 0);
        problem = problem with { ThermalUnits = [new("a", 0, 100, 10)], Plan = [new(0, 0, 0, 10, 20)], Analyses = [GridAnalysis.Adequacy] };

        var result = await problem.SolveAsync();

        var (with, without) = (result.Reliability!.WithPlan, result.Reliability.WithoutStorage);
        Assert.Equal((2 * 36.5, 36.5, 0), (without.LossOfLoadHours.Mean, without.LossOfLoadDays.Mean, without.UnservedMwh.Error));
        Assert.Equal(60 * 36.5, without.UnservedMwh.Mean, 1e-6);
        Assert.Equal(40 * 36.5, with.UnservedMwh.Mean, 1e-6);
        Assert.Equal(10, result.Reliability.CapacityCreditMw, 1e-3);
    }

    /// <summary>A unit must run at 20 MW, and the load of 20 falls to 15 and rises to 25, which only the battery can follow.</summary>
    [Fact]
    public async Task A_system_that_cannot_balance_without_the_plan_has_figures_with_it_alone()
    {
        var problem = OneBus.Problem(20, [.. Enumerable.Range(0, 100).Select(hour => hour == 40 ? 0.75 : hour == 70 ? 1.25 : 1)], draws: 0);
        ThermalUnit unit = new("a", 0, 20, 10) { Options = new() { MustRun = 1 } };

        var result = await (problem with { ThermalUnits = [unit], Plan = [new(0, 0, 0, 5, 10)], Analyses = [GridAnalysis.Adequacy] }).SolveAsync();

        var (with, without, _, _, creditMw) = result.Reliability!;
        Assert.Equal((0, double.NaN, double.NaN), (with.UnservedMwh.Mean, without.UnservedMwh.Mean, creditMw));
        Assert.Contains(result.Warnings, warning => warning.Contains("no figures without storage"));
    }

    /// <summary>Most hours are left out as safe, so this checks that leaving them out loses nothing, whatever ties them together.</summary>
    [Fact]
    public async Task With_all_the_equipment_the_unserved_energy_and_the_credit_are_those_of_the_whole_period()
    {
        var credited = 0;
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = WithRarePeaks(RandomSystems.Problem(seed, paths: 1, periods: [new("span", 200)]), seed) with
            {
                Plan = [new(0, 0, 0, 8, 8), new(0, 1, 0, 5, 5)],
                Analyses = [GridAnalysis.Adequacy],
            };
            if (LeastUnservedMwh(problem with { Plan = [] }, 0) is not { } withoutMwh)
            {
                continue;
            }

            var reliability = (await problem.SolveAsync()).Reliability!;

            var tolerance = 1e-2 + (1e-5 * withoutMwh);
            Assert.Equal(withoutMwh, reliability.WithoutStorage.UnservedMwh.Mean, tolerance);
            Assert.Equal(LeastUnservedMwh(problem, 0)!.Value, reliability.WithPlan.UnservedMwh.Mean, tolerance);
            if (reliability.CapacityCreditMw > 0)
            {
                Assert.Equal(withoutMwh, LeastUnservedMwh(problem, reliability.CapacityCreditMw)!.Value, 10 * tolerance);
                credited++;
            }
        }

        Assert.InRange(credited, 8, 24);
    }

    private static GridProblem WithRarePeaks(GridProblem problem, int seed)
    {
        var random = new SeededRandom(seed, 3);
        var (first, second) = (random.Next(200), random.Next(200));
        problem = WithLoad(problem, (load, hour) => Math.Abs(hour - first) < 2 || hour == second ? 1.5 : 0.3 + (0.1 * load));
        return problem with { Scenarios = problem.Scenarios with { Outages = new(0, 1) } };
    }

    private static GridProblem WithLoad(GridProblem problem, Func<double, int, double> change)
    {
        var path = problem.Scenarios.Given[0];
        var hours = problem.Scenarios.Layout.Hours();
        return problem with
        {
            Scenarios = problem.Scenarios with { Given = [path with { Values = [.. path.Values.Select((value, at) => at < hours ? change(value, at) : value)] }] },
        };
    }

    /// <summary>By the <see cref="BusAngleModel"/>, with a cost of 1 on unserved load and none on anything else.</summary>
    private static double? LeastUnservedMwh(GridProblem problem, double extraMw)
    {
        static UnitOptions Free(UnitOptions? options) => (options ?? new()) with { NoLoadCostPerH = 0, StartCost = 0 };
        return BusAngleModel.Optimum(WithLoad(problem, (load, _) => load + (extraMw / problem.Network.Buses.Sum(bus => bus.LoadMw))) with
        {
            ThermalUnits = [.. problem.ThermalUnits.Select(unit => unit with { CostPerMwh = 0, Options = Free(unit.Options) })],
            Farms = [.. problem.Farms.Select(farm => farm with { CostPerMwh = 0 })],
            OtherUnits = [.. problem.OtherUnits!.Value.Select(unit => unit with { CostPerMwh = 0 })],
            DispatchableLoads = [.. (problem.DispatchableLoads ?? []).Select(load => load with { ValuePerMwh = load.ValuePerMwh is null ? null : 0 })],
            Storage = problem.Storage with
            {
                OperatingCostPerMwh = 0,
                Technologies = [.. problem.Storage.Technologies.Select(each => each with { AnnualCostPerKw = 0 })],
            },
            Policy = new(0, 0, 0),
            Penalties = new(1, 0, 0),
        });
    }
}
