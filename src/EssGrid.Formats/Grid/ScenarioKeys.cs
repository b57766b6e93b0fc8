using EssGrid.Core.Scenarios;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>scenarios</c> section of a grid study: paths from a file, or an ARTA model fitted to history.</summary>
internal static class ScenarioKeys
{
    private const int DefaultCount = 30;

    /// <summary>Metered output passes a nameplate capacity by a little now and then.</summary>
    private const double Overshoot = 1.05;

    /// <param name="farms">Their profiles must be among the series.</param>
    public static Shape<GridScenarios> Of(ImmutableArray<FarmRow> farms) => Shape.Mapping(keys =>
    {
        keys.OneOf("file", "arta");
        var given = keys.Optional(
            "file",
            Shape.File.Then((file, key) => PathsFile.Read(file, key, farms)!),
            "A table of scenario, period, hour, a column for each series, and optionally probability.");
        var drawn = keys.Optional("arta", Arta(farms), "Draws paths of four seasonal days that behave like the history.");
        return (given ?? drawn)!;
    });

    private static Shape<GridScenarios> Arta(ImmutableArray<FarmRow> farms) => Shape.Mapping(keys => (
            Count: keys.Optional("count", Shape.Integer(1, PathsFile.MaxPaths), DefaultCount, "How many paths to draw."),
            Transform: keys.Optional(
                "transform",
                Shape.Choice<ArtaTransform>(),
                ArtaTransform.Levels,
                "Model the values themselves, or their hourly differences as the paper does."),
            History: keys.Required("history", History(farms), "Dated series that cover every season.")))
        .Then((arta, key) =>
        {
            var model = ArtaFit.Fit(arta.History, ArtaPeriod.Seasons, arta.Transform);
            foreach (var warning in model.Warnings)
            {
                key.Diagnostics.Warn(key.Place, warning);
            }

            return new GridScenarios(model.Layout, [], new(model, arta.Count, key.Study.Seed));
        });

    private static Shape<HourlyHistory> History(ImmutableArray<FarmRow> farms) => Shape.Mapping(keys => new (string Name, SeriesInput? Input)[]
        {
            (Profiles.Load, keys.Required(
                Profiles.Load,
                InRange(SeriesShape.NonNegative(SeriesQuantity.PerUnit), Profiles.Load),
                "Load, as a multiple of the network's own.")),
            (Profiles.Wind, keys.Optional(
                Profiles.Wind,
                InRange(WeatherShape.Wind(SeriesQuantity.PerUnit), Profiles.Wind),
                "Wind power as a share of capacity, or wind speed.")),
            (Profiles.Solar, keys.Optional(
                Profiles.Solar,
                InRange(WeatherShape.Solar(SeriesQuantity.PerUnit), Profiles.Solar),
                "Solar power as a share of capacity, or irradiance.")),
        })
        .Then((series, key) => LineUp([.. series.Where(each => each.Input is not null)], farms, key));

    private static Shape<SeriesInput> InRange(Shape<SeriesInput> shape, string series) => shape.Then((input, key) =>
    {
        var (peak, highest) = (input.Days.Values.Max(), Profiles.Highest(series));
        if (peak > Overshoot * highest)
        {
            var divisor = series == Profiles.Load ? "peak" : "the capacity";
            key.Fault(Invariant($"rises to {peak:G6}. {Profiles.Range(series)} Set 'per_unit_of' to {divisor}."));
        }
        else if (peak > highest + 1e-9)
        {
            key.Warn(Invariant($"rises to {peak:G6}. Values above {highest} are taken as {highest}."));
        }

        return input with { Days = input.Days.Select(value => Math.Min(value, highest)) };
    });

    private static HourlyHistory LineUp(List<(string Name, SeriesInput? Input)> series, ImmutableArray<FarmRow> farms, StudyKey key)
    {
        ImmutableArray<string> names = [.. series.Select(each => each.Name)];
        Profiles.Require(farms, names, $"add it under {key.Path}", key.Diagnostics);
        var hourly = SeriesLineUp.Align(key, [.. series.Select(each => each.Input)], HistoryDay.Hours);
        var history = new HourlyHistory(
            names, [.. hourly[0].Dates.Select((date, day) => new HistoryDay(date, [.. hourly.SelectMany(each => each.Day(day).ToArray())]))]);
        if (history.Days.IsEmpty)
        {
            key.Fault("has no dates. Give at least one series as a file that covers every season.");
            return history;
        }

        foreach (var fault in ArtaFit.Faults(history, ArtaPeriod.Seasons))
        {
            key.Diagnostics.Fault(key.Place, fault);
        }

        return history;
    }
}
