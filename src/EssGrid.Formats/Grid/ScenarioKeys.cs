using EssGrid.Core.Scenarios;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Checking;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>scenarios</c> section of a grid study: paths from a file, cut from a history, or drawn by a model of one.</summary>
internal static class ScenarioKeys
{
    private const int DefaultCount = 30;
    private const int FirstAutoCount = 25;
    private const int DefaultMaxCount = 800;
    private const double DefaultTolerance = 0.005;

    private static readonly Shape<int> Count = Shape.Integer(1, MostPaths);

    /// <summary>Empty for <c>auto</c>.</summary>
    private static readonly Shape<ImmutableArray<int>> Counts = Shape.Either(
        Count.Select(ImmutableArray.Create),
        Count.List(1, MostCounts).Check(RefuseFalling),
        Shape.Word("auto").Select(_ => ImmutableArray<int>.Empty));

    public static Shape<GridScenarios> Of(Profiles profiles) => Shape.Mapping(keys =>
        {
            keys.OneOf("file", "history", "arta");
            var given = keys.Optional(
                "file",
                Shape.File.Then((file, key) => PathsFile.Read(file, key, profiles)!),
                "A table of scenario, period, hour, a column for each series, and optionally probability and period_weight.");
            var cut = keys.Optional("history", HistoryPaths.Of(profiles), "Takes the paths straight from a dated table.");
            var drawn = keys.Optional("arta", Arta(profiles), "Draws paths that behave like the history.");
            var reduceTo = keys.Optional(
                "reduce_to", Shape.Integer(1, MostPathsToReduce), "Plan on this many weighted paths, chosen to stand for all.");
            var draws = keys.Optional(
                "outage_draws", Shape.In(GridRanges.OutageDraws), 0, "Repeats each path with so many draws of the units' forced outages; 0 for none.");
            return (Paths: (given ?? cut ?? drawn)!, ReduceTo: reduceTo, Draws: draws);
        })
        .Then((scenarios, key) =>
        {
            var paths = scenarios.Draws > 0 ? WithOutages(scenarios.Paths, scenarios.Draws, key["outage_draws"]) : scenarios.Paths;
            return scenarios.ReduceTo is { } keep ? Reduced(paths, keep, key["reduce_to"]) : paths;
        });

    private static Shape<GridScenarios> Arta(Profiles profiles) => Shape.Mapping(keys => (
            Counts: keys.Optional(
                "count", Counts, [DefaultCount], "How many paths to draw (30); or several counts to compare; or auto, to meet the tolerance."),
            Tolerance: keys.Optional(
                "tolerance",
                Shape.In(Tolerance),
                DefaultTolerance,
                "With auto: the bound on the optimality gap to reach, as a share of the cost."),
            MaxCount: keys.Optional("max_count", Count, DefaultMaxCount, "With auto: the most paths."),
            Transform: keys.Optional(
                "transform",
                Shape.Choice<ArtaTransform>(),
                ArtaTransform.Levels,
                "Model the values themselves, or their hourly differences as the paper does."),
            Path: keys.Optional("path", Shape.Word("year"), "Set it to year for paths of whole years, with the seasons in order."),
            Periods: keys.Optional("periods", PeriodKeys.Periods, ArtaPeriod.Seasons, "The parts of a path. A day of each season if left out."),
            History: keys.Required("history", HistoryKeys.Of(profiles), "Dated series that cover every period.")))
        .Select(arta => arta.Path is null ? arta : arta with { Periods = PeriodKeys.WholeYear })
        .Check((arta, key) =>
        {
            if (key["path"].IsGiven && key["periods"].IsGiven)
            {
                key["periods"].Fault("cannot be combined with 'path: year', which is one period of all months. Remove one of the two.");
            }
            else if (key["path"].IsGiven && arta.Transform == ArtaTransform.Differences)
            {
                key["transform"].Fault("is differences, which cannot be combined with 'path: year': they know no seasons. Remove one of the two.");
            }

            foreach (var fault in ArtaFit.Faults(arta.History, arta.Periods))
            {
                key.Diagnostics.Fault(key["history"].Place, fault);
            }

            foreach (var unused in new[] { key["tolerance"], key["max_count"] }.Where(each => each.IsGiven && !arta.Counts.IsEmpty))
            {
                unused.Refuse("It goes with 'count: auto'. Set that, or remove it.");
            }

            var (paths, hours) = (arta.Counts.IsEmpty ? arta.MaxCount : arta.Counts[^1], arta.Periods.Sum(period => period.Hours));
            if ((long)paths * hours > MostDrawnHours)
            {
                key[arta.Counts.IsEmpty ? "max_count" : "count"].Fault(
                    Invariant($"asks for {paths:N0} paths of {hours:N0} hours; the limit is {MostDrawnHours:N0} hours in all. ")
                    + Invariant($"Draw at most {MostDrawnHours / hours:N0}, or shorten the periods."));
            }
        })
        .Then((arta, key) =>
        {
            var model = ArtaFit.Fit(arta.History, arta.Periods, arta.Transform);
            foreach (var warning in model.Warnings)
            {
                key.Diagnostics.Warn(key.Place, warning);
            }

            var counts = arta.Counts.IsEmpty ? [.. Doubling(arta.MaxCount)] : arta.Counts;
            return new GridScenarios(model.Layout, [], new(model, counts[^1], key.Study.Seed)
            {
                EarlierCounts = arta.Counts.Length == 1 ? null : counts[..^1],
                Tolerance = arta.Counts.IsEmpty ? arta.Tolerance : null,
            })
            {
                FirstDay = model.Months is null ? null : ArtaYear.DateOf(0, model.Layout.Hours()),
            };
        });

    private static IEnumerable<int> Doubling(int most)
    {
        for (var count = FirstAutoCount; count < most; count *= 2)
        {
            yield return count;
        }

        yield return most;
    }

    private static void RefuseFalling(ImmutableArray<int> counts, StudyKey key)
    {
        if (counts.Zip(counts.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            key.Fault($"is [{string.Join(", ", counts)}]. List the counts in rising order, each once.");
        }
    }

    private static GridScenarios WithOutages(GridScenarios scenarios, int draws, StudyKey key)
    {
        if (GridSize.MostOutageDraws(scenarios) is var most && draws > most)
        {
            throw key.Refusal(Invariant($"is {draws:N0}; with {(long)scenarios.Paths * scenarios.Layout.Hours():N0} hours in the paths, ")
                + Invariant($"the limit is {most:N0}. ") + "Draw fewer. 'analysis: [adequacy]' makes many more draws of its own.");
        }

        return scenarios with { Outages = new(draws, key.Study.Seed) };
    }

    private static GridScenarios Reduced(GridScenarios scenarios, int keep, StudyKey key)
    {
        var count = scenarios.Paths * scenarios.ScenariosPerPath;
        if (scenarios.Drawn?.EarlierCounts is not null)
        {
            key.Fault("cannot be combined with a list of counts or with 'count: auto', which vary the paths that it would fix. Keep one.");
        }
        else if (count > MostPathsToReduce)
        {
            key.Fault(Invariant($"takes at most {MostPathsToReduce:N0} paths, and there are {count:N0}. Give fewer, or plan on them all."));
        }

        return scenarios with { ReduceTo = keep };
    }
}
