using System.Globalization;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;

namespace EssGrid.Formats.Tests.Series;

/// <summary>Writes and reads small series files whose value at step <c>i</c> is <c>i</c>, so that any shift or loss shows.</summary>
internal static class MeterFile
{
    /// <summary>A Tuesday, in a month with no clock change, and a date that is ambiguous until the 13th follows it.</summary>
    public static readonly DateTime FirstDay = new(2024, 6, 11);

    /// <param name="row">A format, in which {0} is the interval's start, {1} its end and {2} its value.</param>
    public static List<string> Rows(string row, int stepMinutes = 60, int days = 3, DateTime? first = null) =>
    [
        .. Enumerable.Range(0, days * 1440 / stepMinutes).Select(step => string.Format(
            CultureInfo.InvariantCulture,
            row,
            (first ?? FirstDay).AddMinutes(step * stepMinutes),
            (first ?? FirstDay).AddMinutes((step + 1) * stepMinutes),
            step)),
    ];

    public static (SeriesReading? Reading, Diagnostics Diagnostics) TryRead(IEnumerable<string> lines, SeriesSource? source = null)
    {
        using var folder = new ScratchFolder();
        var diagnostics = new Diagnostics();
        var path = folder.Write("meter.csv", string.Join('\n', lines));
        return (SeriesReader.Read(new(diagnostics), (source ?? new("")) with { File = path }), diagnostics);
    }

    public static SeriesReading Read(IEnumerable<string> lines, SeriesSource? source = null)
    {
        var (reading, diagnostics) = TryRead(lines, source);
        diagnostics.ThrowIfFaulty();
        return reading!;
    }

    public static string Fault(IEnumerable<string> lines, SeriesSource? source = null)
    {
        var (reading, diagnostics) = TryRead(lines, source);
        Assert.Null(reading);
        return string.Join('\n', diagnostics.Faults);
    }

    public static void AssertCountsUp(SeriesReading reading, int stepMinutes = 60)
    {
        Assert.Equal([new(2024, 6, 11), new(2024, 6, 12), new DateOnly(2024, 6, 13)], reading.Days.Dates.AsEnumerable());
        Assert.Equal(Enumerable.Range(0, 3 * 1440 / stepMinutes).Select(step => (double)step), reading.Days.Values);
        Assert.Equal((0, 0), (reading.Filled, reading.DroppedDays));
    }
}
