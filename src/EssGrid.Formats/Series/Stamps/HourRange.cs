using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Core.Series;

namespace EssGrid.Formats.Series.Stamps;

/// <summary>An interval written with no colon, as in <c>00-01</c>, <c>2023-06-01 Kl. 00-01</c> or <c>00.15-00.30</c>.</summary>
internal static partial class HourRange
{
    /// <summary>Only a whole column tells this form from others: <c>14-15</c> alone may be a quarter past two.</summary>
    public static bool Fills(List<string> cells) => cells.Count(cell => TryParse(cell, out _, out _)) > 0.9 * cells.Count;

    public static bool TryParse(ReadOnlySpan<char> cell, out WrittenDate? date, out WrittenTime? time)
    {
        (date, time) = (null, null);
        if (!cell.ContainsAny('-', '–') || cell.Contains(':') || Range().Match(cell.ToString()) is not { Success: true } range)
        {
            return false;
        }

        int Number(int group) => range.Groups[group].Success ? int.Parse(range.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (start, end) = ((60 * Number(1)) + Number(2), (60 * Number(3)) + Number(4));

        // In the night when the clock changes, an hour runs from 01 to 03, or from 02 to 02.
        var minutes = (end - start + DaySeries.MinutesPerDay) % DaySeries.MinutesPerDay;
        var isInterval = start < DaySeries.MinutesPerDay && (minutes is > 0 and <= 60 || (start is >= 60 and <= 180 && minutes <= 120));
        time = new(60 * start, IsRange: true);
        return isInterval && (range.Index == 0 || (StampText.TryParse(cell[..range.Index], out date, out var other) && other is null));
    }

    [GeneratedRegex(
        @"(?:^|,?\s+|T)(?:klo?\.?\s*)?([0-9]{1,2})(?:[.h]?([0-5][0-9]))?h?\s*[-–]\s*([0-9]{1,2})(?:[.h]?([0-5][0-9]))?\s*(?:h|uhr)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Range();
}
