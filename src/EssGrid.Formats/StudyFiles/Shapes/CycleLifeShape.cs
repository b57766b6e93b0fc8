using EssGrid.Core.Batteries;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>The value of <c>cycle_life</c>: a named curve, or a datasheet's rows.</summary>
internal static class CycleLifeShape
{
    private static readonly Shape<CyclePoint> Row = Shape.Mapping(keys => new CyclePoint(
        keys.Required("depth", Shape.In(CommonRanges.Depth), "The depth of a cycle, as a share of the rated energy."),
        keys.Required("cycles", Shape.In(CommonRanges.Cycles), "How many such cycles the battery lasts.")));

    public static Shape<CycleLife> NameOrTable { get; } = Shape.Either(
        Shape.Choice(
            ("lead-acid", CycleLife.Of(CycleLifeCurve.LeadAcid)),
            ("lithium", CycleLife.Of(CycleLifeCurve.Lithium)),
            ("liu-2019", CycleLife.Of(CycleLifeCurve.Liu2019))),
        Row.List(1, CommonRanges.MostCycleLifeRows).Then(InOrderOfDepth));

    private static CycleLife InOrderOfDepth(ImmutableArray<CyclePoint> rows, StudyKey key)
    {
        var sorted = rows.Index().OrderBy(row => row.Item.Depth).ToArray();
        foreach (var (shallower, deeper) in sorted.Zip(sorted.Skip(1)))
        {
            if (deeper.Item.Depth == shallower.Item.Depth)
            {
                key[deeper.Index]["depth"].Refuse("Another row has the same depth. Keep one.");
            }
            else if (deeper.Item.Cycles > shallower.Item.Cycles)
            {
                key[deeper.Index]["cycles"].Refuse(
                    "A shallower row has fewer cycles, but deeper cycles wear a battery faster. Check both rows.");
            }
        }

        return new(CycleLifeCurve.Table, [.. sorted.Select(row => row.Item)]);
    }
}
