using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Reliability;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>What a scenario grain is asked for. Checkpoints hold these numbers, and 4 and 5 for whole paths.</summary>
internal enum Measure
{
    /// <summary>Keeps the operating cost, and sums its <see cref="Cut"/>; under risk, also the cut of the excess over the threshold.</summary>
    Cut = 0,

    /// <summary>Solves the whole study for this path alone.</summary>
    OwnOptimum = 2,

    ExtensiveForm = 3,

    /// <summary>Keeps a cheap sign of how costly the path may be.</summary>
    Stress = 6,

    /// <summary>Everything that the result says about operation. The number 1 stands for that in the layout of version 0.1.0.</summary>
    Operation = 7,

    /// <summary>Solves the whole study for the mean of the <see cref="Sample"/> that the candidate holds.</summary>
    MeanOptimum = 8,

    /// <summary>Sums the shortages in a block of fresh draws: see <see cref="ShortageRequest"/>.</summary>
    Shortages = 9,
}

/// <summary>A plan to be valued in every epoch.</summary>
/// <param name="Thresholds">For each epoch, the operating cost above which a path counts as tail; empty without risk.</param>
internal sealed record Trial(double[] Plan, double[] Thresholds)
{
    public Trial(double[] plan)
        : this(plan, [])
    {
    }

    /// <summary>Over long periods: the nearest plan that has been valued, whose basis is the best start.</summary>
    public double[]? Near { get; init; }

    public static Trial From(FinishedRound round) =>
        new(Read(round.Candidates[0][0]).Plan, [.. round.Candidates.Select(epoch => Read(epoch[0]).Threshold).OfType<double>()]);

    public static (int Epoch, double? Threshold, double[] Plan) Read(double[] candidate) =>
        ((int)candidate[0], double.IsNaN(candidate[1]) ? null : candidate[1], candidate[2..]);

    public Valuation[] Valuations(GridModel model, Measure measure, Sample sample, int groups = 1) =>
        [.. model.Schedule.Epochs.Select((_, epoch) => Valuation(model, epoch, measure, sample) with { Groups = groups })];

    public Valuation Valuation(GridModel model, int epoch, Measure measure, Sample sample) => new(
        model.Schedule.Epochs[epoch].Stage,
        (int)measure,
        sample.Paths,
        sample.Probabilities,
        [[epoch, Thresholds.Length > 0 ? Thresholds[epoch] : double.NaN, .. Plan], .. Near is null ? [] : new[] { Near }]);
}
