using EssGrid.Core.Scenarios;

namespace EssGrid.Examples.Grid;

/// <summary>
/// The buses and branches of an imaginary region of 520 by 340 km: cities in the east, windy plains in the north-west and desert
/// in the south-west. A 138 kV network joins 250 substations, and 50 of them also have a bus of the 345 kV backbone.
/// </summary>
internal sealed class SyntheticMap
{
    public const int Substations = 250;
    private const int Hubs = 50;
    private const int BackboneLines = 76;
    private const int LocalLines = 285;

    private static readonly (Point Centre, double RadiusKm, int Substations)[] Cities =
        [(new(420, 230), 32, 48), (new(400, 70), 27, 36), (new(270, 150), 22, 24), (new(290, 290), 16, 12), (new(110, 150), 14, 10)];

    public SyntheticMap(SeededRandom random, double peakLoadMw)
    {
        var places = Scatter(random);
        var weights = places.ConvertAll(place => (place.InCity ? 4 : 1) * Math.Exp(0.4 * random.NextNormal()));
        var hubs = SpreadHubs(places, weights);
        Buses =
        [
            .. places.Select((place, i) => new MapBus(place.At, 138, Math.Round(peakLoadMw * weights[i] / weights.Sum(), 1), place.InCity)),
            .. hubs.Select(hub => new MapBus(places[hub].At, 345, 0, places[hub].InCity)),
        ];
        Branches =
        [
            .. Mesh(0, Substations, LocalLines),
            .. Mesh(Substations, Hubs, BackboneLines),
            .. hubs.Select((hub, i) => new MapBranch(Substations + i, hub, 0)),
        ];
    }

    public ImmutableArray<MapBus> Buses { get; }

    public ImmutableArray<MapBranch> Branches { get; }

    private static List<(Point At, bool InCity)> Scatter(SeededRandom random)
    {
        var places = new List<(Point At, bool InCity)>();
        void Add(int count, double spacingKm, bool inCity, Func<Point> draw)
        {
            for (var wanted = places.Count + count; places.Count < wanted;)
            {
                var point = draw();
                if (places.TrueForAll(place => place.At.To(point) >= spacingKm))
                {
                    places.Add((point, inCity));
                }
            }
        }

        foreach (var (centre, radius, count) in Cities)
        {
            Add(count, 6, inCity: true, () => new(centre.X + (radius * random.NextNormal()), centre.Y + (radius * random.NextNormal())));
        }

        Add(Substations - places.Count, 24, inCity: false, () => new(random.NextDouble(0, 520), random.NextDouble(0, 340)));
        return places;
    }

    /// <summary>Each new hub goes where load is large and the backbone is far.</summary>
    private static List<int> SpreadHubs(List<(Point At, bool InCity)> places, List<double> weights)
    {
        List<int> hubs = [0];
        while (hubs.Count < Hubs)
        {
            hubs.Add(Enumerable.Range(0, places.Count).MaxBy(i => Math.Sqrt(weights[i]) * hubs.Min(hub => places[hub].At.To(places[i].At))));
        }

        hubs.Sort();
        return hubs;
    }

    /// <summary>Joins neighbours: first the shortest tree, then the links that save the longest detours.</summary>
    private List<MapBranch> Mesh(int first, int count, int lines)
    {
        var buses = Enumerable.Range(first, count).ToArray();
        var candidates = buses
            .SelectMany(from => buses.Where(to => to > from).Select(to => new MapBranch(from, to, Buses[from].At.To(Buses[to].At))))
            .Where(link => !buses.Any(other => Buses[other].At.To(Buses[link.From].At.Towards(Buses[link.To].At)) < 0.499 * link.LengthKm))
            .OrderBy(link => link.LengthKm)
            .ToList();
        var chosen = new List<MapBranch>();
        foreach (var link in candidates.Where(link => Hops(chosen, link) == int.MaxValue))
        {
            chosen.Add(link);
        }

        while (chosen.Count < lines)
        {
            chosen.Add(candidates.Except(chosen).MaxBy(link => Hops(chosen, link) / Math.Sqrt(link.LengthKm))!);
        }

        return [.. chosen.OrderBy(link => (link.From, link.To))];
    }

    /// <summary>The fewest branches between the two ends of a link.</summary>
    private static int Hops(List<MapBranch> branches, MapBranch link)
    {
        var neighbours =
            branches.Concat(branches.Select(branch => branch with { From = branch.To, To = branch.From })).ToLookup(b => b.From, b => b.To);
        HashSet<int> seen = [link.From];
        int[] frontier = [link.From];
        for (var hops = 1; frontier.Length > 0; hops++)
        {
            frontier = [.. frontier.SelectMany(bus => neighbours[bus]).Where(seen.Add)];
            if (seen.Contains(link.To))
            {
                return hops;
            }
        }

        return int.MaxValue;
    }
}

internal readonly record struct Point(double X, double Y)
{
    public double To(Point other) => double.Hypot(X - other.X, Y - other.Y);

    /// <summary>The point half way.</summary>
    public Point Towards(Point other) => new((X + other.X) / 2, (Y + other.Y) / 2);
}

internal sealed record MapBus(Point At, int Kv, double PeakLoadMw, bool InCity);

/// <param name="From">An index into the buses, as is <paramref name="To"/>.</param>
/// <param name="LengthKm">0 for a transformer.</param>
internal sealed record MapBranch(int From, int To, double LengthKm);
