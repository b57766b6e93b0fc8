using System.Numerics.Tensors;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Each bus's price in the last year: its mean, and how low and high it goes.</summary>
internal static class PriceTable
{
    private const double Tail = 0.05;
    private const int BusesAtOnce = 32;

    public static ImmutableArray<BusPrice> Of(GridModel model, PlanOperation with, PlanOperation without)
    {
        var withPlan = Spreads(model, with);
        var withoutStorage = with == without ? withPlan : Spreads(model, without);
        return [.. withPlan.Select((spread, bus) => new BusPrice(model.BusNumber(bus), spread, withoutStorage[bus]))];
    }

    /// <summary>The price at the loads, weighted by their size, that is passed in each of some evenly spread shares of the year.</summary>
    public static double[] Durations(GridModel model, PlanOperation operation, int points)
    {
        var (kept, weights) = KeptHours(model, operation);
        double[] loadsMw = [.. model.Grids[^1].LoadMw.Select(mw => Math.Max(0, mw))];
        if (operation.Obstacle is not null || loadsMw.Sum() is not (> 0 and var totalMw))
        {
            return [];
        }

        var setters = new PriceSetters(model);
        var (factors, prices) = (new double?[setters.Count], new double[weights.Length]);
        foreach (var (index, path) in kept.Index())
        {
            foreach (var (hour, setter, price) in path)
            {
                factors[setter] ??= TensorPrimitives.Dot<double>(setters.FactorsOf(setter), loadsMw) / totalMw;
                prices[(index * model.PathHours) + hour] += factors[setter]!.Value * price;
            }
        }

        Array.Sort(prices, weights);
        var (at, below, all) = (0, 0.0, weights.Sum());
        var durations = new double[points];
        for (var point = 0; point < points; point++)
        {
            for (; at < prices.Length - 1 && below + weights[at] <= all * point / (points - 1); at++)
            {
                below += weights[at];
            }

            durations[^(point + 1)] = prices[at];
        }

        return durations;
    }

    /// <summary>The hourly prices of the paths for which they came back, leaf after leaf, and what each of their hours weighs.</summary>
    private static (PricePoint[][] Paths, double[] Weights) KeptHours(GridModel model, PlanOperation operation)
    {
        var hourWeights = model.Layout.Periods.SelectMany((period, index) => Enumerable.Repeat(model.HourWeights[index], period.Hours)).ToList();
        var kept = operation.Final
            .SelectMany(leaf => leaf.Paths.Zip(operation.Sample.Probabilities, (path, odds) => (path.Prices, Probability: odds * leaf.Epoch.Probability)))
            .Where(path => path.Prices is not null)
            .ToList();
        return ([.. kept.Select(path => path.Prices!)], [.. kept.SelectMany(path => hourWeights.Select(weight => weight * path.Probability))]);
    }

    private static PriceSpread[] Spreads(GridModel model, PlanOperation operation)
    {
        var spreads = new PriceSpread[model.Problem.Network.Buses.Length];
        if (operation.Obstacle is not null)
        {
            Array.Fill(spreads, new PriceSpread(double.NaN, double.NaN, double.NaN));
            return spreads;
        }

        var year = operation.LastYear;
        var setters = new PriceSetters(model);
        var (kept, weights) = KeptHours(model, operation);
        var means = new double[spreads.Length];
        foreach (var setter in Enumerable.Range(0, setters.Count).Where(setter => year.MeanPrices[setter] != 0))
        {
            TensorPrimitives.MultiplyAdd(setters.FactorsOf(setter), year.MeanPrices[setter], means, means);
        }

        var tail = Tail * weights.Sum() * (1 - 1e-9);
        Parallel.ForEach(Enumerable.Range(0, spreads.Length).Chunk(BusesAtOnce), buses =>
        {
            var prices = new double[weights.Length * buses.Length];
            for (var path = 0; path < kept.Length; path++)
            {
                foreach (var (hour, setter, price) in kept[path])
                {
                    var ofHour = prices.AsSpan(((path * model.PathHours) + hour) * buses.Length, buses.Length);
                    TensorPrimitives.MultiplyAdd(setters.FactorsOf(setter).AsSpan(buses[0], buses.Length), price, ofHour, ofHour);
                }
            }

            foreach (var (index, bus) in buses.Index())
            {
                var ofBus = prices.AsSpan(index);
                spreads[bus] = new(means[bus], EndOfTail(ofBus, buses.Length, 1, weights, tail), -EndOfTail(ofBus, buses.Length, -1, weights, tail));
            }
        });
        return spreads;
    }

    /// <summary>The least of sign × price at or below which the hours weigh so much. A heap holds the lowest that suffice.</summary>
    /// <param name="stride">The distance in <paramref name="prices"/> from one hour to the next.</param>
    private static double EndOfTail(ReadOnlySpan<double> prices, int stride, double sign, double[] weights, double tail)
    {
        var lowest = new PriorityQueue<double, double>();
        var held = 0.0;
        var end = double.PositiveInfinity;
        for (var hour = 0; hour < weights.Length; hour++)
        {
            if (sign * prices[hour * stride] is var price && price < end)
            {
                lowest.Enqueue(weights[hour], -price);
                for (held += weights[hour]; held - lowest.Peek() >= tail;)
                {
                    held -= lowest.Dequeue();
                }

                end = held >= tail && lowest.TryPeek(out _, out var negated) ? -negated : end;
            }
        }

        return end;
    }
}
