using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Microgrid;
using EssGrid.Studies.Tests.Consumer;
using EssGrid.Studies.Tests.Feeder;
using EssGrid.Studies.Tests.Grid;
using EssGrid.Studies.Tests.Microgrid;
using EssGrid.Studies.Tests.Plant;

namespace EssGrid.Studies.Tests;

/// <summary>Each kind's reported schedule, read as a user would, and held to the same physics.</summary>
public sealed class ScheduleTests
{
    private const int Seeds = 12;

    private static readonly Dictionary<string, Func<int, Task<IEnumerable<Run>>>> Kinds = new()
    {
        ["consumer"] = ConsumerAsync,
        ["feeder"] = FeederAsync,
        ["grid"] = GridAsync,
        ["microgrid"] = MicrogridAsync,
        ["plant"] = PlantAsync,
    };

    public static TheoryData<string> AllKinds => [.. StudyKinds.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(AllKinds))]
    public async Task A_schedule_conserves_energy_and_keeps_its_limits_through_every_span_that_is_valued_as_one(string kind)
    {
        var working = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var runs = (await Kinds[kind](seed)).ToList();
            runs.ForEach(run => Check(run, $"Seed {seed}"));
            working += runs.Exists(run => run.Steps.Any(step => step.Discharge > 0)) ? 1 : 0;
        }

        Assert.InRange(working, Seeds / 2, Seeds);
    }

    private static void Check(Run run, string where)
    {
        var battery = run.Battery;
        var tolerance = 1e-6 * (1 + battery.Highest);
        void Holds(double excess, string what) => Assert.True(excess <= tolerance, $"{where}: {what} by {excess}.");
        var level = run.Start;
        foreach (var (i, step) in run.Steps.Index())
        {
            level += run.StepHours * ((battery.ChargeEfficiency * step.Charge) - (step.Discharge / battery.DischargeEfficiency));
            Holds(Math.Abs(level - step.Stored), $"step {i} makes or loses energy");
            Holds(Math.Max(battery.Lowest - level, level - battery.Highest), $"step {i} leaves the usable window");
            Holds(Math.Max(step.Charge - battery.MostCharge, step.Discharge - battery.MostDischarge), $"step {i} passes the power");
            Holds(-Math.Min(step.Charge, step.Discharge), $"step {i} has a negative power");
            Holds(Math.Abs(step.Imbalance), $"step {i} does not balance the site");
        }

        Holds(run.EndsAsItBegan ? Math.Abs(level - run.Start) : 0, "the span does not end where it began");
        foreach (var day in run.Steps.Chunk((int)Math.Round(24 / run.StepHours)))
        {
            var drawn = day.Sum(step => step.Discharge) * run.StepHours / battery.DischargeEfficiency;
            Holds(drawn - (battery.CyclesPerDay * (battery.Highest - battery.Lowest)) ?? 0, "a day passes its cycles");
        }
    }

    /// <summary>A span is a day, or a month under demand charges. Some seeds have negative prices.</summary>
    private static async Task<IEnumerable<Run>> ConsumerAsync(int seed)
    {
        var problem = Sites.Random(seed, demandCharges: seed % 4 != 0, lowestPrice: seed % 3 == 0 ? -0.15 : 0);
        var result = await Sites.RunAsync(problem);
        var type = problem.Batteries[0];
        var battery = Battery.Of(result.Best.PowerKw, result.Best.EnergyKwh, type.SocMin, type.SocMax) with
        {
            ChargeEfficiency = type.ChargeEfficiency,
            DischargeEfficiency = type.DischargeEfficiency,
            CyclesPerDay = type.MaxCyclesPerDay,
        };
        var days = result.Scenarios.SelectMany(scenario => scenario.Days).ToList();
        Assert.All(days, day => Assert.All(day.BoughtKw, boughtKw => Assert.True(boughtKw >= 0)));
        Assert.All(days, day => Assert.All(day.PvKw.Index(), pv => Assert.InRange(day.PvUsedKw[pv.Index], 0, pv.Item)));
        return days.GroupBy(day => problem.Tariff.DemandCharges.IsEmpty ? day.Date!.Value.DayNumber : day.Date!.Value.Month).Select(span =>
            new Run(battery, problem.LoadKw.StepHours(), span.Last().StoredKwh[^1], EndsAsItBegan: true,
            [
                .. span.SelectMany(day => day.BatteryKw.Select((powerKw, t) =>
                    Step.Of(powerKw, day.StoredKwh[t], day.BoughtKw[t] + day.PvUsedKw[t] - day.LoadKw[t] - powerKw))),
            ]));
    }

    /// <summary>A span is a day. The line has no losses, and the state of charge is that at the start of an hour.</summary>
    private static async Task<IEnumerable<Run>> FeederAsync(int seed)
    {
        var random = new SeededRandom(seed);
        var prices = SmallFeeder.Day(_ => random.NextDouble(seed % 3 == 0 ? -0.2 : 0.05, 0.8));
        var problem = SmallFeeder.Problem with
        {
            Days = new([], prices, prices),
            Battery = SmallFeeder.Problem.Battery with { CostPerKwh = 50, CycleLife = random.Next(800, 4000) },
            Method = new((FeederDispatch)(seed % 2), DayReduction.Kmeans, null, 4, 1, seed),
        };
        var type = problem.Battery;
        return (await problem.SolveAsync()).Patterns[0].Years.Where(year => year.InService != default).Select(year =>
        {
            var (size, day) = (year.InService, year.PeakDay);
            var battery = Battery.Of(size.PowerKw, size.EnergyKwh, type.SocMin, type.SocMax) with
            {
                ChargeEfficiency = type.ChargeEfficiency,
                DischargeEfficiency = type.DischargeEfficiency,
                CyclesPerDay = 1,
            };
            return new Run(battery, 1, day[0].StateOfCharge * size.EnergyKwh, EndsAsItBegan: true,
            [
                .. day.Select((hour, t) => Step.Of(
                    hour.BatteryKw,
                    day[(t + 1) % 24].StateOfCharge * size.EnergyKwh,
                    hour.WithStorageKw - hour.WithoutStorageKw - hour.BatteryKw)),
            ]);
        });
    }

    /// <summary>A span is a period of the one path. One is longer than a day. Odd seeds charge from the grid.</summary>
    private static async Task<IEnumerable<Run>> GridAsync(int seed)
    {
        var problem = RandomGrids.Problem(seed, paths: 1, periods: [new("short", 7), new("long", 30)]);
        problem = problem with { Storage = problem.Storage with { Buses = seed % 2 == 0 ? null : [0, 1] } };
        var result = await problem.SolveAsync();
        var powerMw = result.Plan.Sum(built => built.PowerMw);
        var efficiency = problem.Storage.RoundTripEfficiency;
        var energyMwh = result.Plan.Sum(built => built.EnergyMwh);
        var battery = new Battery(powerMw / efficiency, powerMw, 0, energyMwh) { ChargeEfficiency = efficiency };
        var shuntsMw = problem.Network.Buses.Sum(bus => bus.ShuntMw);
        double SpareMw(DispatchHour hour) => hour.ThermalMw + hour.UnservedMw - hour.NetLoadMw - shuntsMw;
        return result.Dispatch.GroupBy(hour => hour.Period).Select(period => new Run(battery, 1, 0, EndsAsItBegan: true,
        [
            .. period.Select(hour => new Step(hour.ChargeMw, hour.DischargeMw, hour.StoredMwh, SpareMw(hour))),
        ]));
    }

    /// <summary>A span is a day. Every fourth seed uses the swarm.</summary>
    private static async Task<IEnumerable<Run>> MicrogridAsync(int seed)
    {
        var problem = Microgrids.Random(seed, 24) with { Dispatch = seed % 4 == 0 ? MicrogridDispatch.HybridPso : MicrogridDispatch.Exact };
        var result = await Microgrids.RunAsync(problem);
        var (type, day) = (problem.Battery, result.Schedule);
        var energyKwh = result.Featured.EnergyKwh;
        var battery = Battery.Of(result.Featured.PowerKw, energyKwh, type.SocMin, type.SocMax) with
        {
            ChargeEfficiency = type.ChargeEfficiency,
            DischargeEfficiency = type.DischargeEfficiency,
        };
        double SpareKw(int t) => day.PurchaseKw[t] + problem.PvKw.Values[t] - day.CurtailedKw[t] - problem.LoadKw.Values[t];
        var steps = day.BatteryKw.Select((powerKw, t) => Step.Of(powerKw, day.StateOfCharge[t + 1] * energyKwh, SpareKw(t) - powerKw));
        return [new(battery, 1, type.SocStart * energyKwh, EndsAsItBegan: true, [.. steps])];
    }

    /// <summary>The span is all the held-out days, and what it gains or loses is settled.</summary>
    private static async Task<IEnumerable<Run>> PlantAsync(int seed)
    {
        const int Days = 28;
        var type = Plants.Battery with { SocStart = new SeededRandom(seed).NextDouble(0.1, 0.9) };
        var problem = Plants.Problem(Plants.Cloudy(Days, seed), Plants.Series(Days, hour => 0.6 * Plants.ClearKw(hour)));
        var result = await Plants.SolveAsync(problem with { Battery = type, Candidates = new([100], [200]) });
        var battery = Battery.Of(100, 200, type.SocMin, type.SocMax) with
        {
            ChargeEfficiency = type.ChargeEfficiency,
            DischargeEfficiency = type.DischargeEfficiency,
        };
        Assert.InRange(result.HeldOutDays, 2, Days);
        var steps = result.Dispatch.Select(
            step => Step.Of(-step.BatteryKw, step.Soc * 200, step.MeasuredKw + step.BatteryKw - step.DeliveredKw - step.CurtailedKw));
        return [new(battery, 1, type.SocStart * 200, EndsAsItBegan: false, [.. steps])];
    }

    /// <summary>In kW and kWh, or MW and MWh.</summary>
    private sealed record Battery(double MostCharge, double MostDischarge, double Lowest, double Highest)
    {
        public double ChargeEfficiency { get; init; } = 1;

        public double DischargeEfficiency { get; init; } = 1;

        public double? CyclesPerDay { get; init; }

        public static Battery Of(double power, double energy, double socMin, double socMax) =>
            new(power, power, socMin * energy, socMax * energy);
    }

    /// <param name="Stored">At its end.</param>
    /// <param name="Imbalance">The power that the site takes in, less what it uses.</param>
    private sealed record Step(double Charge, double Discharge, double Stored, double Imbalance)
    {
        public static Step Of(double netCharge, double stored, double imbalance) =>
            new(Math.Max(0, netCharge), Math.Max(0, -netCharge), stored, imbalance);
    }

    /// <summary>The steps of one span.</summary>
    private sealed record Run(Battery Battery, double StepHours, double Start, bool EndsAsItBegan, Step[] Steps);
}
