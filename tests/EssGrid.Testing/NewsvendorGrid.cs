using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid;
using MathNet.Numerics.Distributions;

namespace EssGrid.Testing;

/// <summary>
/// A grid study whose true costs are known. A town with the only generator feeds a load pocket over one line, for a quiet hour and a peak hour.
/// In 3% of peaks the pocket asks for more than the line carries, and a lossless battery there covers that excess up to its size x.
/// So the cost is k x + h (c E[demand] + (V − c) E[(excess − x)⁺]), a newsvendor's, and least where P(excess > x) = k ÷ (h (V − c)).
/// </summary>
/// <param name="townMw">The larger the town, the less the system's peak says about the pocket's.</param>
/// <param name="tail">The chance of a shortage with the best battery.</param>
public sealed class NewsvendorGrid(double townMw, double tail = 0.01)
{
    private const double PocketMw = 100;
    private const double Quiet = 0.3;
    private const double Price = 20;
    private const double LostLoadPrice = 30_000;
    private const double HourWeight = PathLayout.HoursPerYear / 2;
    private const int Observations = 2000;

    /// <summary>Lognormal. ARTA draws along the straight lines between them, the first and the last holding half a share each.</summary>
    private static readonly ImmutableArray<double> Peaks =
        [.. Enumerable.Range(0, Observations).Select(i => 0.7 * Math.Exp(0.15 * Normal.InvCDF(0, 1, (i + 0.5) / Observations)))];

    private static readonly double LineMw = PocketMw * Peaks[(int)(0.97 * Observations)];

    public double BestMw => (PocketMw * (Peaks[Observations - Short - 1] + Peaks[Observations - Short]) / 2) - LineMw;

    private int Short => (int)Math.Round(tail * Observations);

    private double CostPerMw => tail * HourWeight * (LostLoadPrice - Price);

    public GridProblem Problem(int count, long seed)
    {
        // Two independent series: each hour's base values are its own shocks.
        ImmutableArray<double> shocks = [0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1];
        var process = new ArtaProcess([.. new double[16]], [new(shocks, [[Quiet], [Quiet]]), new(shocks, [Peaks, Peaks])]);
        var layout = new PathLayout([new("day", 2)], ["town", "pocket"]);
        ImmutableArray<double> Band(double peak) => [Quiet, peak, Quiet, peak];
        var model = new ArtaModel(layout, new(Band(Peaks[0]), Band(Peaks.Average()), Band(Peaks[^1])), [process], []);
        return new(
            new Network("pocket", 100, [new(1, townMw) { IsReference = true }, new(2, PocketMw)], [new(0, 1, 0.1) { RatingMw = LineMw }], []),
            [new("plant", 0, 2 * (townMw + PocketMw), Price)],
            [],
            new(layout, [], new(model, count, seed)),
            new([new("1h", 1, CostPerMw / 1000)], 50, 1, 0) { Buses = [1] },
            new(0, 0, 0),
            new(LostLoadPrice, 0, 0))
        {
            LoadSeries = [0, 1],
        };
    }

    /// <summary>The expected cost over all paths that there could be.</summary>
    public double TrueCost(double batteryMw)
    {
        var excess = Peaks.Select(peak => (PocketMw * peak) - LineMw - batteryMw).ToArray();
        var between = excess.Zip(excess.Skip(1), (low, high) => low >= 0 ? (low + high) / 2 : high > 0 ? high * high / (2 * (high - low)) : 0);
        var unservedMw = (between.Sum() + (Math.Max(0, excess[^1]) / 2)) / Observations;
        return Cost(batteryMw, (townMw + PocketMw) * Peaks.Average(), unservedMw);
    }

    /// <summary>The cost in a year of one path.</summary>
    public double CostOn(double[] path, double batteryMw) =>
        Cost(batteryMw, (townMw * path[1]) + (PocketMw * path[3]), Math.Max(0, ExcessMw(path) - batteryMw));

    /// <summary>The best battery for some equally likely paths.</summary>
    public double BestMwFor(double[][] paths) => Math.Max(0, paths.Select(ExcessMw).OrderDescending().ElementAt((int)(tail * paths.Length)));

    private static double ExcessMw(double[] path) => (PocketMw * path[3]) - LineMw;

    private double Cost(double batteryMw, double peakMw, double unservedMw) =>
        (CostPerMw * batteryMw) + (HourWeight * ((Price * ((Quiet * (townMw + PocketMw)) + peakMw)) + ((LostLoadPrice - Price) * unservedMw)));
}
