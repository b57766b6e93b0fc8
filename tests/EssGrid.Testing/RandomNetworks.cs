using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;

namespace EssGrid.Testing;

public static class RandomNetworks
{
    /// <summary>
    /// Bus <c>i</c> is in island <c>i % islands</c>. Each island is a tree with extra branches, among them transformers and phase shifters,
    /// and the last branch of the trees has a negative reactance.
    /// </summary>
    public static Network Meshed(SeededRandom random, int buses, int islands)
    {
        var branches = new List<Branch>();
        for (var bus = islands; bus < buses; bus++)
        {
            branches.Add(Connect(bus, bus == buses - 1 ? -0.01 : random.NextDouble(0.05, 0.3)));
            if (bus < buses - 1 && random.Next(3) > 0)
            {
                branches.Add(Connect(bus, random.NextDouble(0.05, 0.3)) with
                {
                    Tap = random.Next(3) == 0 ? random.NextDouble(0.9, 1.1) : 1,
                    ShiftDegrees = random.Next(3) == 0 ? random.NextDouble(-1, 1) : 0,
                });
            }
        }

        var nodes = Enumerable.Range(0, buses).Select(bus => new Bus((10 * bus) + 3, random.Next(4) == 0 ? 0 : random.NextDouble(10, 80))
        {
            IsReference = bus == buses / 2,
        });
        return new("random", 100, [.. nodes], [.. branches], []);

        Branch Connect(int bus, double reactancePu) =>
            new(bus, (bus % islands) + (islands * random.Next(bus / islands)), reactancePu)
            {
                RatingMw = random.Next(4) == 0 ? null : random.NextDouble(25, 120),
            };
    }
}
