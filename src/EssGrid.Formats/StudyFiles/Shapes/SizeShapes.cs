using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>The sizes to try, in the kinds that size one battery.</summary>
internal static class SizeShapes
{
    private const int MostSizes = CommonRanges.MostSizes;

    /// <summary>One size, a list, or <c>{from, to, step}</c>: distinct, in rising order, not negative, and not all 0.</summary>
    public static Shape<ImmutableArray<double>> Sizes { get; } = Shape.Either(
        Shape.NonNegative.OneOrList(max: MostSizes).Select(sizes => sizes.Distinct().Order().ToImmutableArray()),
        Shape.Mapping(keys => (
                From: keys.Required("from", Shape.NonNegative, "The smallest size."),
                To: keys.Required("to", Shape.NonNegative, "The largest size. It is tried even where the steps do not land on it."),
                Step: keys.Required("step", Shape.Positive, "The distance between sizes.")))
            .Then((range, key) => Spread(range.From, range.To, range.Step, key)))
        .Check((sizes, key) =>
        {
            if (sizes[^1] == 0)
            {
                key.Fault("has no size above 0. Add one: building nothing is always a candidate.");
            }
        });

    /// <summary>As <see cref="Sizes"/>, without a 0.</summary>
    public static Shape<ImmutableArray<double>> BuiltSizes { get; } = Sizes.Select(sizes => sizes.Remove(0));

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
