using EssGrid.Core.Scenarios;
using EssGrid.Examples.Grid;
using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Feeder;

/// <summary>A rural 11 kV feeder of 30 buses, a trunk and three laterals, and a year of its load and sun.</summary>
internal sealed class FeederExample : IExample
{
    private const double BaseMva = 10;
    private const double BaseKv = 11;

    /// <summary>Where each run of buses leaves the ones before it, its last bus, and its conductor in ohms a kilometre.</summary>
    private static readonly (int Tee, int Last, double Resistance, double Reactance)[] Runs =
        [(1, 14, 0.27, 0.35), (4, 19, 0.55, 0.37), (8, 24, 0.55, 0.37), (12, 30, 0.55, 0.37)];

    public string Kind => "feeder";

    public IEnumerable<ExampleFile> Files()
    {
        var weather = new SyntheticWeather(new SyntheticYear(), seed: 4);
        yield return Matpower(new SeededRandom(30));
        yield return weather.Year.Csv(
            "synthetic-history.csv", ("load", SyntheticLoad.Residential(weather, seed: 5), 3), ("pv", weather.Solar(), 3));
    }

    private static ExampleFile Matpower(SeededRandom random)
    {
        List<string> buses = [$"1 3 0 0 0 0 1 1.03 0 {BaseKv} 1 1.05 0.95"], branches = [];
        foreach (var (tee, last, resistance, reactance) in Runs)
        {
            for (var (from, bus) = (tee, buses.Count + 1); bus <= last; (from, bus) = (bus, bus + 1))
            {
                var loadMw = Math.Round(random.NextDouble(0.04, 0.16), 3);
                var perUnitKm = random.NextDouble(0.5, 1.2) * BaseMva / (BaseKv * BaseKv);
                buses.Add($"{bus} 1 {loadMw} {Math.Round(0.3 * loadMw, 3)} 0 0 1 1 0 {BaseKv} 1 1.05 0.95");
                branches.Add($"{from} {bus} {resistance * perUnitKm:0.00000} {reactance * perUnitKm:0.00000} 0 0 0 0 0 0 1 -360 360");
            }
        }

        return ExampleFile.OfLines("synthetic-feeder.m",
        [
            "function mpc = synthetic_feeder",
            "% A synthetic 11 kV feeder, made by tests/EssGrid.Examples. It describes no real system.",
            "% Buses 1 to 14 are the trunk. Laterals leave it at buses 4, 8 and 12. Pd is the year's peak.",
            "mpc.version = '2';",
            $"mpc.baseMVA = {BaseMva};",
            .. GridExample.Matrix("bus", "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin", buses),
            .. GridExample.Matrix("gen", "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin", ["1 0 0 10 -10 1.03 10 1 10 0"]),
            .. GridExample.Matrix("branch", "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax", branches),
            .. GridExample.Matrix("gencost", "model startup shutdown n c1 c0", ["2 0 0 2 90 0"]),
        ]);
    }
}
