using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;

namespace EssGrid.Formats.Series;

/// <summary>Takes a series from a table: with a row for each time, for each time and register, or for each day.</summary>
internal sealed class TableSeries(Table table, SeriesSource source, Diagnostics diagnostics)
{
    private static readonly string[] UnitHeaders =
        ["unit", "units", "uom", "unitofmeasure", "einheit", "eenheid", "unité", "unidad", "enhet"];

    private readonly StampColumns _stamps = new(table);

    public FileSeries Read()
    {
        var reader = new StampReader(table, _stamps, source, diagnostics);
        var series = !reader.HasTimes && DayRows.Columns(table, _stamps) is [_, ..] intervals ? ByDay(reader, intervals) : ByTime(reader);
        var site = ZoneNames.Given(source.TimeZone, "time_zone", source, new(table.Path));
        var items = series.Samples.Items;
        var clock = WeatherFile.ClockOf(table) ?? StatedClock.Of(table, _stamps.InUse(), items, site);
        var isEpwYear = WeatherFile.IsEpw(table.Cells) && items.Length > 0
            && items[^1].Minute - items[0].Minute < 366 * DaySeries.MinutesPerDay;
        return series with
        {
            Samples = series.Samples with { Clock = clock, Label = series.Samples.Label ?? WeatherFile.LabelOf(table) },
            IsTypicalYear = isEpwYear,
            HeightM = series.Names is [var header] ? WeatherFile.WindHeightM(table, header) : null,
        };
    }

    private FileSeries ByDay(StampReader reader, int[] intervals)
    {
        var samples = DayRows.Read(table, intervals, reader, source);
        if (reader.ReadDays().Days is { } days && RegisterRows.Find(table, _stamps, row => days[row]) is { } registers)
        {
            var itemsOfLine = samples.Items.ToLookup(item => item.Line);
            FileSeries Series(string name, IEnumerable<int> rows) => new(
                [name],
                samples with { Items = [.. rows.OrderBy(row => days[row]).SelectMany(row => itemsOfLine[table.At(row).Line])] },
                UnitOf(intervals, rows),
                table.HeaderPlace);
            return registers.Pick(table, source.Columns, Series, source);
        }

        return source.Columns is [] or ["all"]
            ? new([], samples, UnitOf(intervals, Enumerable.Range(0, table.RowCount)), table.HeaderPlace)
            : throw new BadInputException(
                table.HeaderPlace,
                $"The file has a row for each day and a column for each interval. Leave out {source.Setting("column")}.");
    }

    private FileSeries ByTime(StampReader reader)
    {
        var samples = diagnostics.Collect(reader.Read);
        var registers = samples is null ? null : RegisterRows.Find(table, _stamps, row => samples.Items[row].Minute);
        List<string> registerNames = [.. registers?.Rows.Select(register => register.Key) ?? []];
        var namesRegister = source.Columns.ToLookup(name => NamesRegister(name, registerNames));
        var valueColumns = new ValueColumns(table, _stamps, source with { Columns = [.. namesRegister[false]] }, registers?.Columns);
        var columns = valueColumns.Choose();
        var values = valueColumns.Sum(columns);
        if (samples is null)
        {
            throw new BadInputException([]);
        }

        if (table.Cells.IsCodePage)
        {
            CodePages.WarnOfGuess(table.Path, columns.Select(column => (table.HeaderPlace.Line, table.Headers[column])), diagnostics);
        }

        FileSeries Series(ImmutableArray<string> names, IEnumerable<int> rows) => new(
            names,
            samples with { Items = [.. rows.Select(row => samples.Items[row] with { Value = values[row] })] },
            UnitOf(columns, rows),
            table.HeaderPlace);
        return registers?.Pick(table, [.. namesRegister[true]], (name, rows) => Series([name], rows), source)
            ?? Series([.. columns.Select(column => table.Headers[column])], Enumerable.Range(0, table.RowCount));
    }

    /// <summary>A name is a register's, unless it is a whole header.</summary>
    private bool NamesRegister(string name, List<string> registers) =>
        registers.Count > 0 && NameMatch.Whole(table.Headers, name, table.Cells.IsCodePage).Count == 0
        && (Channels.Fitting(registers, name).Count > 0 || NameMatch.ByStart(table.Headers, name, table.Cells.IsCodePage).Count == 0);

    /// <summary>From the headers, the titles or a legend, or else from a column of units.</summary>
    private SeriesUnit? UnitOf(int[] columns, IEnumerable<int> rows)
    {
        var stated = columns.Select(column => table.Headers[column])
            .Select(header => SeriesUnit.InHeader(header) ?? WeatherFile.UnitOf(table, header));
        if (FileSeries.CommonUnit(stated, source, table.HeaderPlace) is { } unit)
        {
            return unit;
        }

        // A column of units speaks for the values beside it, and not for a cost further along.
        var beside = new[] { columns[^1] + 1, columns[0] - 1 }
            .FirstOrDefault(column => UnitHeaders.Contains(HeaderName.Key(table.Headers.ElementAtOrDefault(column))), -1);
        if (beside < 0 || (beside < columns[0] && beside > 0 && new ValueColumns(table, _stamps, source).HoldsValues(beside - 1)))
        {
            return null;
        }

        var units = rows.Select(row => table.Text(row, beside)).Where(text => text.Length > 0).Distinct().ToList();
        return units.Select(text => SeriesUnit.InHeader($"({text})")).Distinct().ToList() is var named && named.Count <= 1
            ? named.FirstOrDefault()
            : throw new BadInputException(table.HeaderPlace, $"The rows are in several units: {Wording.List(units)}. Keep those of one.");
    }
}
