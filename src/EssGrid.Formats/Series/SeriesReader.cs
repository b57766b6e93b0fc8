using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>The one reader of time series, for every study kind.</summary>
public static class SeriesReader
{
    /// <returns>Null after faults, which are in the diagnostics of <paramref name="files"/>.</returns>
    public static SeriesReading? Read(InputFiles files, SeriesSource source, Place? namedAt = null)
    {
        var options = new TableOptions
        {
            Sheet = source.Sheet,
            DecimalMark = source.DecimalMark,
            DecimalAdvice = $"Set {source.Setting("decimal", "point")} or {source.Setting("decimal", "comma")}.",
            SheetAdvice = $"Set {source.Setting("sheet")} to one of them.",
        };
        if (files.ReadCells(source.File, namedAt, options) is not { } cells)
        {
            return null;
        }

        var diagnostics = files.Diagnostics;
        var table = WeatherFile.IsEpw(cells) ? WeatherFile.EpwTable(cells, options, diagnostics) : Table.From(cells, options, diagnostics);
        return table is null ? null : Collecting(diagnostics, () => Read(table, source, diagnostics));
    }

    /// <summary>A step stops by throwing, with no faults of its own if it has reported them already.</summary>
    private static T? Collecting<T>(Diagnostics diagnostics, Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (BadInputException error)
        {
            diagnostics.Add(error);
            return null;
        }
    }

    private static SeriesReading? Read(Table table, SeriesSource source, Diagnostics diagnostics)
    {
        var stampColumns = new StampColumns(table);
        var stamps = new StampReader(table, stampColumns, source, diagnostics);
        if (!stamps.HasTimes && DayRows.Columns(table, stampColumns) is [_, ..] intervals)
        {
            return source.Columns is [] or ["all"]
                ? Lay(
                    DayRows.Read(table, intervals, stamps, source),
                    [],
                    UnitOf(table, intervals, source, diagnostics),
                    table,
                    source,
                    diagnostics)
                : throw new BadInputException(
                    table.HeaderPlace,
                    $"The file has a row for each day and a column for each interval. Leave out {source.Setting("column")}.");
        }

        var valueColumns = new ValueColumns(table, stampColumns, source);
        var isEpw = WeatherFile.IsEpw(table.Cells);
        var columns = Collecting(diagnostics, valueColumns.Choose);
        var values = columns is null ? null : Collecting(diagnostics, () => valueColumns.Sum(columns));
        var samples = stamps.Read();
        if (columns is null || values is null)
        {
            return null;
        }

        for (var row = 0; row < values.Length; row++)
        {
            samples.Items[row] = samples.Items[row] with { Value = values[row] };
        }

        if (table.Cells.IsCodePage)
        {
            CodePages.WarnOfGuess(table.Path, columns.Select(column => (table.HeaderPlace.Line, table.Headers[column])), diagnostics);
        }

        var isEpwYear = isEpw && samples.Items[^1].Minute - samples.Items[0].Minute < 366 * DaySeries.MinutesPerDay;
        source = source with { IsTypicalYear = source.IsTypicalYear || isEpwYear };
        return Lay(
            samples,
            [.. columns.Select(column => table.Headers[column])],
            UnitOf(table, columns, source, diagnostics),
            table,
            source,
            diagnostics);
    }

    private static SeriesUnit? UnitOf(Table table, int[] columns, SeriesSource source, Diagnostics diagnostics)
    {
        var stated = columns.Select(
            column => SeriesUnit.InHeader(table.Headers[column]) ?? WeatherFile.NsrdbUnit(table.Cells, table.Headers[column]))
            .OfType<SeriesUnit>().Distinct().ToList();
        if (stated.Count > 1)
        {
            throw new BadInputException(
                table.HeaderPlace,
                $"The columns to add up are in {string.Join(" and ", stated.Select(unit => unit.Name))}. "
                + $"Set {source.Setting("column")} to columns of one unit.");
        }

        if (stated is [var own] && source.Unit is { } given && given != own)
        {
            diagnostics.Warn(
                table.HeaderPlace,
                $"The header says {own.Name}, but the values are read as {given.Name}, as {source.Setting("unit")} says.");
        }

        return source.Unit ?? stated.FirstOrDefault();
    }

    /// <summary>A meter's register is in kWh too, and would pass for an enormous load.</summary>
    private static void RefuseRunningTotal(Sample[] items, int stepMinutes, SeriesUnit? unit, Table table)
    {
        if (unit?.Dimension == Dimension.Energy && (long)items.Length * stepMinutes > DaySeries.MinutesPerDay
            && items[^1].Value > items[0].Value
            && Enumerable.Range(1, items.Length - 1).All(i => items[i].Value >= items[i - 1].Value))
        {
            throw new BadInputException(
                table.HeaderPlace,
                "The values never fall, so they are a meter's running total. Give the energy of each interval: their differences.");
        }
    }

    private static SeriesReading Lay(
        Samples samples, ImmutableArray<string> columns, SeriesUnit? unit, Table table, SeriesSource source, Diagnostics diagnostics)
    {
        if (samples.Items.All(item => double.IsNaN(item.Value)))
        {
            throw new BadInputException(table.HeaderPlace, $"No row has a value{(columns.IsEmpty ? "" : $" in {Wording.List(columns)}")}.");
        }

        // Rows with an empty value still show the step and which end is stamped.
        var timeline = Timeline.Of(samples, source, table.Path, diagnostics);
        var items = Array.FindAll(timeline.Items, item => !double.IsNaN(item.Value));
        RefuseRunningTotal(items, timeline.StepMinutes, unit, table);
        var days = new WholeDays(timeline with { Items = items }, source, table.Path, diagnostics);
        if (source.IsTypicalYear && days.Days.Dates.DistinctBy(date => (date.Month, date.Day)).Count() < days.Days.Dates.Length)
        {
            throw new BadInputException(
                new(table.Path),
                $"The file holds more than a year, so it cannot be a typical one. Leave out {source.Setting("typical_year")}.");
        }

        return new()
        {
            Days = days.Days with { IsTypicalYear = days.Days.IsTypicalYear || source.IsTypicalYear },
            Calendar = source.IsTypicalYear && timeline.Calendar == SeriesCalendar.Dated ? SeriesCalendar.TypicalYear : timeline.Calendar,
            Columns = columns,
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
        };
    }
}
