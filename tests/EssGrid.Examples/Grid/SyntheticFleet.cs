using EssGrid.Core.Scenarios;

namespace EssGrid.Examples.Grid;

/// <summary>The 114 units of Park 2021, Table 2, each placed where such a unit would be.</summary>
internal static class SyntheticFleet
{
    private static readonly Point Plains = new(70, 300);
    private static readonly Point Desert = new(110, 30);
    private static readonly Point Mines = new(210, 260);
    private static readonly Point Lake = new(335, 150);

    public static ImmutableArray<Unit> Place(SyntheticMap map, SeededRandom random)
    {
        var units = ImmutableArray.CreateBuilder<Unit>();

        // A bus is the likelier the smaller its score, and the fewer units it already has.
        void Add(string name, string type, int count, double capacityMw, double costPerMwh, int kv, Func<MapBus, double> score)
        {
            for (var number = 1; number <= count; number++)
            {
                var bus = map.Buses.Index().Where(bus => bus.Item.Kv == kv)
                    .MinBy(bus => (score(bus.Item) * random.NextDouble(1, 1.8)) + (170 * units.Count(unit => unit.Bus == bus.Index)));
                units.Add(new($"{name}_{number}", bus.Index, type, capacityMw, costPerMwh));
            }
        }

        Add("nuclear", "thermal", 1, 2000, 9.47, 345, bus => bus.At.To(Lake));
        Add("coal", "thermal", 6, 650, 28.93, 345, bus => bus.At.To(Mines));
        Add("ccgt", "thermal", 15, 600, 39.03, 345, bus => bus.InCity ? 100 : 140);
        Add("ct", "thermal", 8, 300, 45.05, 138, bus => 200 - Math.Min(bus.PeakLoadMw, 120));
        Add("advanced_ct", "thermal", 10, 210, 52.3, 138, bus => 200 - Math.Min(bus.PeakLoadMw, 120));
        Add("wind", "wind", 35, 100, 0, 138, bus => bus.InCity ? 1000 : bus.At.To(Plains));
        Add("solar", "solar", 39, 100, 0, 138, bus => bus.InCity ? 1000 : 0.6 * bus.At.To(Desert));
        return units.ToImmutable();
    }
}

/// <param name="Bus">An index into the buses.</param>
internal sealed record Unit(string Name, int Bus, string Type, double CapacityMw, double CostPerMwh);
