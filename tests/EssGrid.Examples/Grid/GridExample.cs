using EssGrid.Core.Scenarios;
using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Grid;

/// <summary>A network of the size of the IEEE 300-bus system, Park's fleet, and a year of load, wind and sun.</summary>
internal sealed class GridExample : IExample
{
    private const double PeakLoadMw = 21_100;

    public string Kind => "grid";

    public IEnumerable<ExampleFile> Files()
    {
        var weather = new SyntheticWeather(new SyntheticYear(), seed: 1, gustiness: 0.3);
        var (load, wind, solar) = (SyntheticLoad.PowerSystem(weather, seed: 2), weather.Wind(), weather.Solar());
        var random = new SeededRandom(300);
        var map = new SyntheticMap(random, PeakLoadMw);
        var fleet = SyntheticFleet.Place(map, random);
        var branches = new BranchSizing(map, fleet, [.. load.Select((_, hour) => new GridHour(load[hour], wind[hour], solar[hour]))]).Size();

        yield return Matpower(map, fleet, branches);
        yield return ExampleFile.OfLines(
            "generators.csv",
            ["name,bus,type,capacity_mw,cost_per_mwh",
                .. fleet.Select(unit => $"{unit.Name},{unit.Bus + 1},{unit.Type},{unit.CapacityMw},{unit.CostPerMwh}")]);
        yield return weather.Year.Csv("synthetic-history.csv", ("load", load, 3), ("wind", wind, 3), ("solar", solar, 3));
        foreach (var history in EquipmentHistory.Of(weather.Year, load, wind, solar))
        {
            yield return history;
        }
    }

    /// <summary>The file's own generators are the fleet again, so that it is a whole case for any other program.</summary>
    private static ExampleFile Matpower(SyntheticMap map, ImmutableArray<Unit> fleet, ImmutableArray<SizedBranch> branches)
    {
        int BusType(int bus) => bus == fleet[0].Bus ? 3 : fleet.Any(unit => unit.Bus == bus) ? 2 : 1;
        var typicalEvening = new GridHour(1, 0.4, 0.2);
        return ExampleFile.OfLines("synthetic-300.m",
        [
            "function mpc = synthetic_300",
            "% A synthetic network, made by tests/EssGrid.Examples. It describes no real system.",
            "% Buses 1 to 250 are at 138 kV, and 251 to 300 at 345 kV. Pd is the year's peak. Parallel circuits are one branch.",
            "% Wind and solar farms have the Pmax of a summer evening. The case is meant for DC studies.",
            "mpc.version = '2';",
            "mpc.baseMVA = 100;",
            .. Matrix("bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", map.Buses.Select((bus, i) =>
                $"{i + 1} {BusType(i)} {bus.PeakLoadMw} {Math.Round(0.2 * bus.PeakLoadMw, 1)} 0 0 1 1 0 {bus.Kv} 1 1.06 0.94")),
            .. Matrix("gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin", fleet.Select(unit =>
                $"{unit.Bus + 1} 0 0 {unit.CapacityMw / 2} {-unit.CapacityMw / 4} 1 100 1 {typicalEvening.AvailableMw(unit):0} 0")),
            .. Matrix("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", branches.Select(branch =>
                $"{branch.Ends.From + 1} {branch.Ends.To + 1} {branch.Resistance:0.00000} {branch.Reactance:0.00000} 0 {branch.RatingMw} 0 0 "
                + $"{(branch.Ends.LengthKm == 0 ? 1 : 0)} 0 1 -360 360")),
            .. Matrix("gencost", "model startup shutdown n c1 c0", fleet.Select(unit => $"2 0 0 2 {unit.CostPerMwh} 0")),
        ]);
    }

    public static string[] Matrix(string name, string columns, IEnumerable<string> rows) =>
        ["", $"%\t{columns.Replace(' ', '\t')}", $"mpc.{name} = [", .. rows.Select(row => $"\t{row.Replace(' ', '\t')};"), "];"];
}
