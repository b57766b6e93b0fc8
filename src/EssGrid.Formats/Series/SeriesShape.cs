using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>A series of a study in the unit that the study wants, and the key that gave it.</summary>
internal sealed record SeriesInput(StudyKey Key, DaySeries Days)
{
    /// <summary>For a wind speed, the height at which its file says it was measured.</summary>
    public double? HeightM { get; init; }
}

/// <summary>A series as a value of a study file: a number, a list for one day, or a reference to a file.</summary>
internal static class SeriesShape
{
    /// <summary>An inverter at rest draws a little power, and pyranometers read a little below zero at night.</summary>
    private const double NegativeNoise = 0.05;

    public static Shape<SeriesInput> Of(SeriesQuantity quantity) => Shape.Either(
        Shape.Number.Then((value, key) => FromList([value], key, quantity)),
        Shape.Number.List().Then((values, key) => FromList(values, key, quantity)),
        Shape.Mapping(keys => Declare(keys, quantity)).Then((reference, key) => FromFile(reference, key, quantity)))
        .Check((input, key) => RefuseImpossible(input.Days.Values, key, quantity));

    /// <summary>As <see cref="Of"/>, for what cannot be negative. Slightly negative readings become 0, with a warning.</summary>
    public static Shape<SeriesInput> NonNegative(SeriesQuantity quantity) => Of(quantity).Then((input, key) =>
    {
        var (lowest, highest) = (input.Days.Values.Min(), input.Days.Values.Max());
        if (lowest >= 0)
        {
            return input;
        }

        if (lowest < -NegativeNoise * highest)
        {
            key.Fault(
                Invariant($"falls to {lowest:G6} {quantity.UnitName}, and cannot be negative. ")
                + "If the file counts it as negative, set 'scale: -1'.");
        }
        else
        {
            key.Warn(
                Invariant($"has {input.Days.Values.Count(value => value < 0):N0} slightly negative values, ")
                + Invariant($"down to {lowest:G3} {quantity.UnitName}. They are taken as 0."));
        }

        return input with { Days = input.Days.Select(value => Math.Max(0, value)) };
    });

    /// <summary>A key's last two parts as a reader would say them: <c>pv.irradiance</c> is "PV irradiance".</summary>
    public static string Title(StudyKey key)
    {
        var words = key.Path.Split('.').TakeLast(2).SelectMany(part => part.Split('_')).Select(word => word switch
        {
            "pv" => "PV",
            "buy" => "price",
            "sell" => "sale price",
            _ => SeriesUnit.Named(word)?.Name ?? word,
        });
        var title = string.Join(' ', words).Trim();
        return title.Length == 0 ? key.Path : char.ToUpperInvariant(title[0]) + title[1..];
    }

    private static SeriesInput FromList(ImmutableArray<double> values, StudyKey key, SeriesQuantity quantity)
    {
        if (DaySeries.MinutesPerDay % values.Length != 0)
        {
            throw key.Refusal(
                Invariant($"has {values.Length:N0} values. ")
                + "A list is one day in equal steps of whole minutes, such as 24, 48 or 96 values; put more days in a file.");
        }

        key.Study.Fact(Title(key), values is [var constant]
            ? Invariant($"{constant:G6} {quantity.UnitName} at all times")
            : Invariant($"one day in steps of {DaySeries.MinutesPerDay / values.Length} minutes; {Range(values, quantity)}"));
        return new(key, DaySeries.OfAnyDay(values));
    }

    private static FileReference Declare(Keys keys, SeriesQuantity quantity)
    {
        var source = SeriesSourceKeys.Declare(keys, "A CSV, text, xlsx or Parquet table, or a weather or meter file.") with
        {
            Columns = keys.Optional("column", Shape.Text.OneOrList(), "A header or channel, its start, a list to add up, or all.") ?? [],
            Unit = keys.Optional(
                "unit",
                Shape.Choice([.. quantity.Units.Select(unit => (unit.Name, unit))]),
                "The file's unit, where its header does not state it."),
            IsTypicalYear =
                keys.Optional("typical_year", Shape.Flag, false, "Line the file up with others by month and day, whatever its year."),
            IsRunningTotal = keys.Optional("running_total", Shape.Flag, "Whether the values are a meter's register, which counts up."),
            UsualColumns = quantity.UsualColumns,
        };
        var divisors = Shape.Either(Shape.Positive.Select(number => new Divisor(number)), Shape.Word("peak").Select(_ => new Divisor(null)));
        return new(
            source,
            keys.Optional("per_unit_of", divisors, "Divides every value, by a number or by the peak."),
            keys.Optional("scale", Shape.Number, 1, "Multiplies every value."));
    }

    private static SeriesInput FromFile(FileReference reference, StudyKey key, SeriesQuantity quantity)
    {
        var source = reference.Source with { Site = key.Study.Clock };
        var reading = SeriesReader.Read(key.Files, source, key["file"].Place) ?? throw new BadInputException([]);
        CheckUnit(reading.Unit, reference, key, quantity);
        var days = reading.Days.Select(quantity.From(reading.Unit, reading.StepMinutes));
        if (days.Values.IsEmpty)
        {
            throw key.Refusal(
                Invariant($"has no whole day: each has a gap of over {WholeDays.LongestFilledMinutes / 60} hours. ")
                + "Give a value for every step, night included.");
        }

        if (reading.Calendar == SeriesCalendar.Undated)
        {
            days = days.DayCount() == 1 ? DaySeries.OfAnyDay(days.Values)
                : throw key.Refusal(Invariant($"has {days.DayCount():N0} days and no dates. Set 'start' to the first day, as in 2024-01-01."));
        }

        var divisor = reference.Divisor is null ? 1 : reference.Divisor.Number ?? days.Values.Max();
        days = divisor > 0
            ? days.Select(value => value / divisor * reference.Scale)
            : throw key.Refusal("is never above 0, so it has no peak to divide by.");
        var columns = reading.Columns is [] or [""] ? ""
            : reading.Columns is [var one] ? $"{Wording.Quote(one)} of "
            : Invariant($"the sum of {reading.Columns.Length} columns of ");
        var clock = reading.ClockChanges.IsEmpty ? "" : Invariant($"; days of 23 or 25 hours evened out to 24: {reading.ClockChanges.Length}");
        var move = reading.ClockMove is null ? "" : $"; moved {reading.ClockMove}";
        key.Study.Fact(
            Title(key),
            $"{columns}{Path.GetFileName(reference.Source.File)} ({reading.DescribeUnit()}); steps of {reading.DescribeStep()}; "
            + $"{reading.DescribeSpan()}{move}{clock}; {Range(days.Values, quantity)}");
        return new(key, days) { HeightM = reading.HeightM };
    }

    private static void CheckUnit(SeriesUnit? unit, FileReference reference, StudyKey key, SeriesQuantity quantity)
    {
        var units = Wording.Or([.. quantity.Units.Select(known => known.Name)]);
        if (unit is null && quantity.Unit is not null && reference.Divisor is not { Number: null })
        {
            var hint = quantity.Unit.Dimension == Dimension.Power ? " A unit of energy means the energy in each interval." : "";
            throw key.Refusal($"has no unit in its file's header. Set 'unit' to {units}.{hint}");
        }

        if (unit is not null && !quantity.Accepts(unit))
        {
            var weather = unit.Dimension switch
            {
                Dimension.Speed => " For wind power from speed, put the file under the key 'speed'.",
                Dimension.Irradiance => " For PV power from irradiance, put the file under the key 'irradiance'.",
                _ => "",
            };
            throw key.Refusal($"is in {unit.Name} by its file's header, and must be in {units}. Name another column, or set 'unit'.{weather}");
        }
    }

    private static void RefuseImpossible(ImmutableArray<double> values, StudyKey key, SeriesQuantity quantity)
    {
        foreach (var value in values.Where(value => !double.IsFinite(value) || value < quantity.Lowest || value > quantity.Highest).Take(1))
        {
            key.Fault(
                Invariant($"reaches {value:G6} {quantity.UnitName}, which cannot be. ")
                + "Check its unit and scale, and empty any cell that only marks a missing value.");
        }
    }

    private static string Range(ImmutableArray<double> values, SeriesQuantity quantity) =>
        Invariant($"{values.Min():#,0.###} to {values.Max():#,0.###} {quantity.UnitName}, mean {values.Average():#,0.###}");

    private sealed record FileReference(SeriesSource Source, Divisor? Divisor, double Scale);

    /// <param name="Number">Null for the peak.</param>
    private sealed record Divisor(double? Number);
}
