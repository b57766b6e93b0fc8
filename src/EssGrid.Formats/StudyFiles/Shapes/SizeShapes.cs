using EssGrid.Core.Economics;

namespace EssGrid.Formats.StudyFiles;

/// <summary>What the kinds that size one battery ask for in the same way.</summary>
internal static class SizeShapes
{
    private const int MostSizes = 10_000;

    /// <summary>One size, a list, or <c>{from, to, step}</c>: distinct, in rising order, and not negative.</summary>
    public static Shape<ImmutableArray<double>> Sizes { get; } = Shape.Either(
        Shape.NonNegative.OneOrList(max: MostSizes).Select(sizes => sizes.Distinct().Order().ToImmutableArray()),
        Shape.Mapping(keys => (
                From: keys.Required("from", Shape.NonNegative, "The smallest size."),
                To: keys.Required("to", Shape.NonNegative, "The largest size. It is tried even where the steps do not land on it."),
                Step: keys.Required("step", Shape.Positive, "The distance between sizes.")))
            .Then((range, key) => Spread(range.From, range.To, range.Step, key)));

    /// <summary>A yearly rate as a fraction.</summary>
    public static NumberShape Rate { get; } = Shape.Number.Above(-0.5).Below(1);

    /// <summary>The keys <c>inflation</c> and <c>discount</c>.</summary>
    public static Rates DeclareRates(Keys keys) => new(
        keys.Optional("inflation", Rate, 0, "The yearly rise of prices and upkeep, as a fraction."),
        keys.Required("discount", Rate, "The yearly discount rate, as a fraction."));

    private static ImmutableArray<double> Spread(double from, double to, double step, StudyKey key)
    {
        var steps = Math.Ceiling(((to - from) / step) - 1e-9);
        if (to < from)
        {
            key["to"].Refuse($"It must be no less than from, {Wording.Number(from)}.");
            return [];
        }

        if (steps >= MostSizes)
        {
            key["step"].Refuse($"That gives more than the limit of {MostSizes} sizes. Take a larger step.");
            return [];
        }

        // In decimal, so that steps of 0.1 reach 0.3 and not 0.30000000000000004.
        return [.. Enumerable.Range(0, (int)steps).Select(i => (double)((decimal)from + (i * (decimal)step))).Append(to).Distinct()];
    }
}
