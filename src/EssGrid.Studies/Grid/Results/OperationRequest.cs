using System.Numerics.Tensors;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Asks how the grid runs with a plan in one epoch, and at what prices.</summary>
/// <param name="Paths">The sample's paths; empty where they are the first so many.</param>
/// <param name="KeptShare">The share of the paths whose hourly prices are to come back.</param>
internal sealed record OperationRequest(int Epoch, double[] Plan, int[] Paths, double KeptShare, PriceMix Mix)
{
    /// <summary>Percentiles of prices are taken over about so many hours at most. Means are over all.</summary>
    public const int MostHoursOfPrices = 20_000;

    /// <summary>Its multiples spread more evenly than those of any other number, and follow no week or season.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>Only the last year's prices are reported.</summary>
    public static Valuation[] Valuations(GridModel model, double[] plan, Sample sample, PriceMix mix)
    {
        var epochs = model.Schedule.Epochs;
        var paths = sample.Paths.SequenceEqual(Enumerable.Range(0, sample.Count)) ? [] : sample.Paths;
        var share = Math.Min(1, MostHoursOfPrices / ((double)sample.Count * model.PathHours * model.Timeline.Final.Length));
        return [.. epochs.Select((epoch, index) => new Valuation(epoch.Stage, (int)Measure.Operation, sample.Paths, sample.Probabilities, Pack(index)))];

        double[][] Pack(int epoch) =>
        [
            [epoch, mix.Groups, model.Timeline.Final.Contains(epoch) ? share : 0, .. paths.Select(path => (double)path)],
            plan,
            .. mix.Sources.Where(source => source.Epoch == epoch)
                .Select(source => (double[])[.. source.Weights, .. source.Capacities, .. source.Profits]),
        ];
    }

    public static OperationRequest Unpack(IReadOnlyList<double[]> candidates, int units)
    {
        var head = candidates[0];
        var (epoch, groups) = ((int)head[0], (int)head[1]);
        var sources = candidates.Skip(2)
            .Select(source => new PriceSource(epoch, source[groups..(groups + units)], source[..groups], source[(groups + units)..]));
        return new(epoch, candidates[1], [.. head[3..].Select(path => (int)path)], KeptShare: head[2], new(groups, [.. sources]));
    }

    public bool KeepsPrices(int path) => PositionOf(path) * GoldenRatio % 1 < KeptShare;

    public bool IsFirst(int path) => PositionOf(path) == 0;

    /// <summary>The nearest to some capacities first, since each is solved from the basis of the one before.</summary>
    public IEnumerable<(double[] Capacities, double Weight, double[]? Profits)> PriceSources(int path, double[] near)
    {
        var group = PositionOf(path) % Mix.Groups;
        return Mix.Sources.Where(source => source.Weights[group] > 0)
            .OrderBy(source => TensorPrimitives.Distance<double>(source.Capacities, near))
            .Select(source => (source.Capacities, source.Weights[group], source.ProfitsOf(group)));
    }

    private int PositionOf(int path) => Paths.Length == 0 ? path : Array.IndexOf(Paths, path);
}
