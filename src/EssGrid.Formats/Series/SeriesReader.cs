using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>The one reader of time series, for every study kind.</summary>
public static class SeriesReader
{
    /// <returns>Null after faults, which are in the diagnostics of <paramref name="files"/>.</returns>
    public static SeriesReading? Read(InputFiles files, SeriesSource source, Place? namedAt = null) =>
        files.Read(source.File, namedAt, file => Lay(Open(file, source, files.Diagnostics), source, files.Diagnostics));

    /// <summary>Opens a table from which several series are to be read.</summary>
    internal static Table? ReadTable(InputFiles files, SeriesSource source, Place namedAt) => files.ReadTable(source.File, namedAt, OptionsOf(source));

    /// <exception cref="BadInputException">There were faults.</exception>
    internal static SeriesReading Read(Table table, SeriesSource source, Diagnostics diagnostics) =>
        Lay(new TableSeries(table, source, diagnostics).Read(), source, diagnostics);

    private static TableOptions OptionsOf(SeriesSource source) => new()
    {
        Sheet = source.Sheet,
        DecimalMark = source.DecimalMark,
        ErrorsAreMissing = true,
        DecimalAdvice = $"Set {source.Setting("decimal", "point")} or {source.Setting("decimal", "comma")}.",
        SheetAdvice = $"Set {source.Setting("sheet")} to one of them.",
    };

    private static FileSeries Open(RawFile file, SeriesSource source, Diagnostics diagnostics)
    {
        if (GreenButtonFile.Matches(file.Bytes))
        {
            return GreenButtonFile.Read(file, source);
        }

        var options = OptionsOf(source);
        var cells = file.Cells(options);
        if (Nem12File.Matches(cells))
        {
            return new Nem12File(cells).Read(source);
        }

        var table = WeatherFile.IsEpw(cells) ? WeatherFile.EpwTable(cells, options, diagnostics) : Table.From(cells, options, diagnostics);
        return new TableSeries(table ?? throw new BadInputException([]), source, diagnostics).Read();
    }

    private static SeriesReading Lay(FileSeries series, SeriesSource source, Diagnostics diagnostics)
    {
        var path = series.Place.File;
        source = source with { IsTypicalYear = source.IsTypicalYear || series.IsTypicalYear };
        var unit = UnitOf(series, source, diagnostics);
        var timeline = Intervals(series, unit, source, diagnostics);
        var days = new WholeDays(timeline, unit, source, path, diagnostics);
        if (source.IsTypicalYear && days.Days.Dates.DistinctBy(date => (date.Month, date.Day)).Count() < days.Days.Dates.Length)
        {
            throw new BadInputException(
                new(path), $"The file holds more than a year, so it cannot be a typical one. Leave out {source.Setting("typical_year")}.");
        }

        var items = timeline.Items;
        return new()
        {
            Days = days.Days with { IsTypicalYear = days.Days.IsTypicalYear || source.IsTypicalYear },
            Calendar = source.IsTypicalYear && timeline.Calendar == SeriesCalendar.Dated ? SeriesCalendar.TypicalYear : timeline.Calendar,
            Columns = series.Names,
            Unit = unit,
            Rows = items.Length,
            StepMinutes = timeline.StepMinutes,
            Stamps = timeline.Label,
            Start = Timeline.TimeOf(items[0].Minute),
            End = Timeline.TimeOf(items[^1].Minute + timeline.StepMinutes),
            Min = items.Min(item => item.Value),
            Max = items.Max(item => item.Value),
            Mean = items.Average(item => item.Value),
            Filled = days.FilledCount,
            DroppedDays = days.DroppedCount,
            ClockChanges = days.ClockChangeDates,
            ClockMove = timeline.Move,
            HeightM = series.HeightM,
        };
    }

    private static SeriesUnit? UnitOf(FileSeries series, SeriesSource source, Diagnostics diagnostics)
    {
        if (series.Unit is { } own && source.Unit is { } given && given != own)
        {
            diagnostics.Warn(
                series.Place, $"The header says {own.Name}, but the values are read as {given.Name}, as {source.Setting("unit")} says.");
        }

        return source.Unit ?? series.Unit;
    }

    /// <summary>The intervals that have a value, each with its own value alone.</summary>
    private static Timeline Intervals(FileSeries series, SeriesUnit? unit, SeriesSource source, Diagnostics diagnostics)
    {
        var names = series.Names.IsEmpty ? "" : $" in {Wording.List(series.Names)}";
        if (series.Samples.Items.All(item => double.IsNaN(item.Value)))
        {
            throw new BadInputException(series.Place, $"No row has a value{names}.");
        }

        // Rows with an empty value still show the step and which end is stamped.
        var timeline = Timeline.Of(series.Samples, source, series.Place.File, diagnostics);
        timeline = timeline with { Items = Array.FindAll(timeline.Items, item => !double.IsNaN(item.Value)) };
        var isEnergy = unit?.Dimension == Dimension.Energy;
        if (source.IsRunningTotal == true)
        {
            return unit?.Dimension is null or Dimension.Energy && RunningTotal.Differences(timeline) is [_, ..] differences
                ? timeline with { Items = differences }
                : throw new BadInputException(
                    series.Place, $"The values{names} are not energy that counts up. Leave out {source.Setting("running_total")}.");
        }

        if (source.IsRunningTotal is null && isEnergy && RunningTotal.IsLikely(timeline))
        {
            throw new BadInputException(
                series.Place,
                $"The values{names} all but never fall, so they seem to be a meter's running total. "
                + $"Set {source.Setting("running_total", "true")} to take their differences, "
                + $"or {source.Setting("running_total", "false")} if each is the energy of its interval.");
        }

        return CoarseValues.Spread(timeline, isEnergy, series.Place.File, diagnostics);
    }
}
