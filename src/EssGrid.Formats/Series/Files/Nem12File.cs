using System.Globalization;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>
/// Australia's format for interval meters (AEMO's NEM12). A 200 record opens a channel, each 300 record holds a day of it, and
/// 400 records qualify some of that day's intervals.
/// </summary>
internal sealed class Nem12File(CellGrid cells)
{
    /// <summary>The market's time, in every state and all year.</summary>
    private const int UtcOffsetMinutes = 600;

    private const int FirstValue = 2;

    private readonly OrderedDictionary<(string Meter, string Suffix), Channel> _channels = [];
    private Channel? _channel;
    private int _stepMinutes;
    private double[] _lastValues = [];

    /// <summary>Retailers' downloads often lack the 100 record.</summary>
    public static bool Matches(CellGrid cells) =>
        cells.RowCount > 1 && cells.Cell(0, 0) switch
        {
            "100" => cells.Cell(0, 1).StartsWith("NEM1", StringComparison.OrdinalIgnoreCase),
            "200" => cells.Cell(1, 0) is "300" && cells.Width(0) >= 9 && cells.Width(1) >= 26,
            _ => false,
        };

    public FileSeries Read(SeriesSource source)
    {
        for (var row = 0; row < cells.RowCount; row++)
        {
            ReadRecord(row);
        }

        var channels = _channels.Where(channel => channel.Value.Days.Count > 0).ToList();
        var hasOneMeter = channels.DistinctBy(channel => channel.Key.Meter).Count() == 1;
        var series = channels.ConvertAll(
            channel => channel.Value.Series(hasOneMeter ? channel.Key.Suffix : $"{channel.Key.Suffix} {channel.Key.Meter}"));
        return series.Count > 0
            ? Channels.Pick(series, source.Columns, "NEM12 channels (E is import, and B export)", source)
            : throw new BadInputException(new(cells.Path), "The NEM12 file has no 300 record, so no readings. Download it again.");
    }

    private void ReadRecord(int row)
    {
        switch (cells.Cell(row, 0))
        {
            case "100" when !cells.Cell(row, 1).Equals("NEM12", StringComparison.OrdinalIgnoreCase):
                throw Fault(row, $"The file is {Wording.Quote(cells.Cell(row, 1))}, which has no intervals. Ask for NEM12.");
            case "200":
                OpenChannel(row);
                break;
            case "300":
                ReadDay(row);
                break;
            case "400" when cells.Cell(row, 3).StartsWith('N'):
                MarkMissing(row);
                break;
            case not ("100" or "400" or "500" or "900"):
                throw Fault(row, $"{Wording.Quote(cells.Cell(row, 0))} starts no NEM12 record. Remove the row.");
        }
    }

    private void OpenChannel(int row)
    {
        _stepMinutes = Whole(row, 8) is > 0 and <= 60 and var minutes && 60 % minutes == 0
            ? minutes
            : throw Fault(row, $"The interval length is {Wording.Quote(cells.Cell(row, 8))}. NEM12 has 5, 15 or 30 minutes.");
        var key = (cells.Cell(row, 1).ToString(), cells.Cell(row, 4).ToString());
        var unit = SeriesUnit.Named(cells.Cell(row, 7).ToString());
        _channels.TryAdd(key, new(unit, new(cells.Path, cells.Line(row))));
        _channel = _channels[key].Unit == unit
            ? _channels[key]
            : throw Fault(row, $"The channel {Wording.Quote(key.Item2)} changes its unit here. Keep the records of one unit.");
    }

    private void ReadDay(int row)
    {
        if (_channel is null || !DateOnly.TryParseExact(cells.Cell(row, 1), "yyyyMMdd", CultureInfo.InvariantCulture, default, out var date)
            || date.Year is < 1900 or > 2400)
        {
            throw Fault(row, "A 300 record follows a 200 record, and starts with its date, as in 20240131. Correct this one.");
        }

        var count = DaySeries.MinutesPerDay / _stepMinutes;
        var quality = cells.Cell(row, FirstValue + count);
        var letterAt = Enumerable.Range(FirstValue, cells.Width(row) - FirstValue)
            .FirstOrDefault(column => cells.Cell(row, column) is ['A' or 'E' or 'F' or 'N' or 'S' or 'V', ..], cells.Width(row));
        if (letterAt != FirstValue + count)
        {
            throw Fault(row, Invariant($"A day of {_stepMinutes}-minute intervals has {count} values, then a letter. Correct this one."));
        }

        var isNull = quality.StartsWith('N');
        _lastValues = [.. Enumerable.Range(FirstValue, count).Select(column => isNull ? double.NaN : Value(row, column))];

        // A day that is sent again replaces the one that was updated before it.
        var day = new Day(_lastValues, cells.Cell(row, FirstValue + count + 3).ToString(), cells.Line(row));
        if (!_channel.Days.TryGetValue(date, out var earlier) || string.CompareOrdinal(earlier.Updated, day.Updated) <= 0)
        {
            _channel.Days[date] = day;
        }
    }

    private void MarkMissing(int row)
    {
        var (first, last) = (Whole(row, 1), Whole(row, 2));
        if (first < 1 || last < first || last > _lastValues.Length)
        {
            throw Fault(row, "A 400 record names intervals of the day above it, counted from 1. Correct this one.");
        }

        _lastValues.AsSpan((first - 1)..last).Fill(double.NaN);
    }

    private double Value(int row, int column)
    {
        var cell = cells.Cell(row, column);
        return cell.IsEmpty ? double.NaN
            : (NumberText.TryParse(cell, DecimalMark.Point, out var value) && !cell.Contains(',')
                || NumberText.TryParse(cell, DecimalMark.Comma, out value)) && Math.Abs(value) <= InputLimits.LargestNumber ? value
            : throw Fault(row, Invariant($"Interval {column - FirstValue + 1} is {Wording.Quote(cell)}. Write a number there."));
    }

    private int Whole(int row, int column) =>
        int.TryParse(cells.Cell(row, column), CultureInfo.InvariantCulture, out var number) ? number : 0;

    private BadInputException Fault(int row, string message) => new(new(cells.Path, cells.Line(row)), message);

    private sealed record Day(double[] Values, string Updated, int Line);

    private sealed record Channel(SeriesUnit? Unit, Place Place)
    {
        public SortedDictionary<DateOnly, Day> Days { get; } = [];

        public FileSeries Series(string name)
        {
            var intervals =
                from day in Days
                let minutes = DaySeries.MinutesPerDay / day.Value.Values.Length
                from value in day.Value.Values.Index()
                let start = ((long)day.Key.DayNumber * DaySeries.MinutesPerDay) + (value.Index * minutes)
                select (new Sample(start, null, value.Item, day.Value.Line), minutes);
            var samples = new Samples(Channels.AtOneStep([.. intervals], Unit), SeriesCalendar.Dated)
            {
                AreIntervals = true,
                Clock = new(Clock.Fixed(UtcOffsetMinutes)),
            };
            return new([name], samples, Unit, Place);
        }
    }
}
