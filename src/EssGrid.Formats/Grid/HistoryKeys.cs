using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>The history that ARTA is fitted to.</summary>
internal static class HistoryKeys
{
    public static Shape<HourlyHistory> Of(Profiles profiles) => Shape.Mapping(keys =>
        {
            var load = SeriesShape.NonNegative(SeriesQuantity.PerUnit);
            var (wind, solar) = (WeatherShape.Wind(SeriesQuantity.PerUnit), WeatherShape.Solar(SeriesQuantity.PerUnit));
            SeriesInput? Usual(string name, Shape<SeriesInput> shape, string description) =>
                keys.Optional(name, shape.Select(input => InRange(input, name, profiles)), description);
            return (
                File: keys.Optional("file", Shape.File, "A dated table with a column for each profile, in place of the keys below."),
                Load: Usual(Profiles.Load, load, "The load of buses in no zone, as a multiple of their own."),
                Wind: Usual(Profiles.Wind, wind, "Wind power as a share of capacity, or wind speed."),
                Solar: Usual(Profiles.Solar, solar, "Solar power as a share of capacity, or irradiance."),
                Named: keys.Optional(
                    "profiles",
                    Shape.Either(wind, solar).Named(name => profiles.RangeOf(name).Lowest < 0 ? SeriesShape.Of(SeriesQuantity.PerUnit) : null),
                    [],
                    "More series, under the names that zones and units give as their profile."));
        })
        .Then((history, key) =>
        {
            if (history.File is { } file)
            {
                foreach (var name in new[] { Profiles.Load, Profiles.Wind, Profiles.Solar, "profiles" }.Where(name => key[name].IsGiven))
                {
                    key[name].Fault("cannot be combined with 'file', which holds every series. Remove one of the two.");
                }

                return HistoryTable.Read(new(file), from: null, to: null, profiles, key);
            }

            if (history.Load is null && profiles.NeedsLoad)
            {
                key[Profiles.Load].Refuse("Add it: the load of every bus that is in no zone follows it.");
            }

            (string Name, SeriesInput? Input)[] series =
            [
                (Profiles.Load, history.Load),
                (Profiles.Wind, history.Wind),
                (Profiles.Solar, history.Solar),
                .. history.Named.Select(each => (each.Key, (SeriesInput?)InRange(each.Value, each.Key, profiles))),
            ];
            RefuseTakenNames(history.Named);
            return LineUp([.. series.Where(each => each.Input is not null)], profiles, key);
        });

    private static void RefuseTakenNames(ImmutableArray<KeyValuePair<string, SeriesInput>> named)
    {
        List<string> taken = [Profiles.Load, Profiles.Wind, Profiles.Solar, .. PathsFile.KeyColumns];
        foreach (var (name, input) in named)
        {
            if (Profiles.IndexOf(taken, name) >= 0)
            {
                input.Key.Fault("has a name that is already in use, whatever its case and punctuation. Give it another.");
            }

            taken.Add(name);
        }
    }

    private static SeriesInput InRange(SeriesInput input, string series, Profiles profiles)
    {
        var (peak, range) = (input.Days.Values.Max(), profiles.RangeOf(series));
        if (peak > range.Highest && !range.NearlyHolds(peak))
        {
            input.Key.Fault(Invariant($"rises to {peak:G6}. {range.Rule} Set 'per_unit_of' to {range.Base}."));
        }
        else if (peak > range.Highest + 1e-9)
        {
            input.Key.Warn(Invariant($"rises to {peak:G6}. Values above {range.Highest} are taken as {range.Highest}."));
        }

        return input with { Days = input.Days.Select(value => Math.Min(value, range.Highest)) };
    }

    private static HourlyHistory LineUp(List<(string Name, SeriesInput? Input)> series, Profiles profiles, StudyKey key)
    {
        if (series.Count == 0)
        {
            throw new BadInputException(key.Place, $"{key.Subject} has no series. Give the history of the load, at least.");
        }

        ImmutableArray<string> names = [.. series.Select(each => each.Name)];
        profiles.Require(names, $"add it under {key.Path} (any but wind and solar under its key 'profiles')", key.Diagnostics);
        var hourly = SeriesLineUp.Align(key, [.. series.Select(each => each.Input)], HistoryDay.Hours);
        if (hourly[0].Dates.IsEmpty)
        {
            key.Fault("has no dates. Give at least one series as a file that covers every season.");
        }

        HistoryDay DayOf(DateOnly date, int day) => new(date, [.. hourly.SelectMany(each => each.Day(day).ToArray())]);
        return new(names, [.. hourly[0].Dates.Select(DayOf)]);
    }
}
