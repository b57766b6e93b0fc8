using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>Small studies that mix every kind of equipment. Some balance only with storage, and a few not at all.</summary>
internal static class RandomSystems
{
    private const int Wind = 1;
    private const int Derating = 3;
    private const int Price = 4;
    private const int Inflow = 5;

    public static GridProblem Problem(int seed, int paths = 2, ImmutableArray<Period>? periods = null)
    {
        var random = new SeededRandom(seed, 2);
        bool Maybe() => random.Next(2) == 0;
        periods ??= seed % 5 == 0 ? [new("long", 14, 2), new("hour", 1, 3)] : [new("first", 7), new("second", 7)];
        var plain = RandomGrids.Problem(seed, paths, periods: periods);
        var buses = plain.Network.Buses.Length;
        return plain with
        {
            Network = WithLinks(plain.Network, random),
            ThermalUnits = [.. plain.ThermalUnits.Append(plain.ThermalUnits[0]).Select(unit => unit with { Options = ThermalOptions(unit, seed) })],
            Farms = [.. plain.Farms.Select(farm => farm with { Options = Maybe() ? null : new() { MustRun = 0.15 * random.Next(3), CostSeries = Price } })],
            OtherUnits = OtherUnits(random, buses),
            DispatchableLoads = Maybe() ? null : [new(random.Next(buses), 8, 55), new(random.Next(buses), 3, null)],
            Scenarios = WithMoreSeries(plain.Scenarios, random),
            Policy = plain.Policy with { Co2PricePerT = Maybe() ? 0 : 40, RenewableShare = random.Next(4) == 0 ? 0 : plain.Policy.RenewableShare },
            Storage = plain.Storage with
            {
                Technologies = [.. plain.Storage.Technologies.Select(each => each with
                {
                    RoundTripEfficiency = Maybe() ? null : random.NextDouble(0.5, 1),
                    SelfDischargePerDay = Maybe() ? 0 : random.NextDouble(0.01, 0.6),
                })],
                Buses = Maybe() ? null : [.. Enumerable.Range(0, buses).Where(bus => bus % 2 == 0)],
                PeriodEnds = Maybe() ? PeriodEnds.Empty : PeriodEnds.Cyclic,
                HoldsReserve = Maybe(),
            },
        };
    }

    /// <summary>Drawn by the unit's name, so that a unit and its copy stay alike.</summary>
    private static UnitOptions ThermalOptions(ThermalUnit unit, int seed)
    {
        var random = new SeededRandom(seed, 10 + unit.Name[^1]);
        bool Maybe() => random.Next(2) == 0;
        var options = new UnitOptions
        {
            Series = Maybe() ? null : Derating,
            CostSeries = random.Next(3) == 0 ? Price : null,
            MustRun = random.Next(4) == 0 ? 0.1 : 0,
            Co2TPerMwh = random.NextDouble(0, 1),
            RampMwPerH = Maybe() ? null : unit.CapacityMw * random.NextDouble(0.1, 0.5),
        };
        return Maybe() ? options : options with
        {
            MinMw = unit.CapacityMw * 0.25 * random.Next(3),
            NoLoadCostPerH = 150 * random.Next(3),
            StartCost = 400 * random.Next(3),
            MinUpH = random.NextDouble(0.5, 9),
            MinDownH = random.Next(1, 5),
        };
    }

    private static ImmutableArray<Unit> OtherUnits(SeededRandom random, int buses) =>
    [
        new("river", random.Next(buses), UnitType.Hydro, 12, 1, new() { Series = Wind, MustRun = 0.5 * random.Next(2) }),
        new("dam", random.Next(buses), UnitType.Hydro, 25, 3, new() { Series = Inflow, EnergyMwh = random.NextDouble(5, 80), MustRun = 0.1 * random.Next(2) }),
        new("pump", random.Next(buses), UnitType.Storage, 10, 2, new()
        {
            EnergyMwh = 25,
            RoundTripEfficiency = random.Next(2) == 0 ? null : 0.7,
            ChargeMw = random.Next(2) == 0 ? null : 6,
            Co2TPerMwh = 0.05,
        }),
    ];

    /// <summary>A DC line, and now and then a branch of no reactance.</summary>
    private static Network WithLinks(Network network, SeededRandom random)
    {
        var link = random.Next(2) == 0 ? new DcLine(0, 3, -15, 20) : new DcLine(1, 2, 1, 25) { LossShare = 0.03, LossMw = 0.4 };
        var tied = network.Branches.Index().First(branch => branch.Item.ShiftDegrees == 0);
        var branches = random.Next(2) == 0 ? network.Branches : network.Branches.SetItem(tied.Index, tied.Item with { ReactancePu = 0 });
        return network with { Branches = branches, DcLines = [link] };
    }

    private static GridScenarios WithMoreSeries(GridScenarios scenarios, SeededRandom random)
    {
        IEnumerable<double> Between(double least, double most) => Enumerable.Range(0, scenarios.Layout.Hours()).Select(_ => random.NextDouble(least, most));
        return scenarios with
        {
            Layout = scenarios.Layout with { Series = [.. scenarios.Layout.Series, "derating", "price", "inflow"] },
            Given = [.. scenarios.Given.Select(path => path with { Values = [.. path.Values, .. Between(0.6, 1), .. Between(-0.5, 2), .. Between(0.1, 1.3)] })],
        };
    }
}
