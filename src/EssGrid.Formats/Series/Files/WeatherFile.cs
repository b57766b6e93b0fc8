using System.Globalization;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>What the weather formats need beyond a plain table: EPW has no header row, and each has its own place for its clock.</summary>
internal static partial class WeatherFile
{
    private const int EpwHeaderRows = 8;

    /// <summary>NSRDB takes its wind from the MERRA-2 reanalysis, at this height.</summary>
    private const double NsrdbWindHeightM = 2;

    /// <summary>The fields of an EPW row, by pvlib's names, and the value from which each counts as missing.</summary>
    private static readonly (string Header, double Missing)[] EpwFields =
    [
        ("year", 1e9), ("month", 1e9), ("day", 1e9), ("hour", 1e9), ("minute", 1e9), ("data_source", 1e9),
        ("temp_air (C)", 99.9), ("temp_dew (C)", 99.9), ("relative_humidity", 999), ("atmospheric_pressure", 999_999),
        ("etr (W/m2)", 9999),
        ("etrn (W/m2)", 9999),
        ("ghi_infrared (W/m2)", 9999),
        ("ghi (W/m2)", 9999),
        ("dni (W/m2)", 9999),
        ("dhi (W/m2)", 9999),
        ("global_hor_illum", 999_900), ("direct_normal_illum", 999_900), ("diffuse_horizontal_illum", 999_900), ("zenith_luminance", 9999),
        ("wind_direction", 999), ("wind_speed (m/s)", 999), ("total_sky_cover", 99), ("opaque_sky_cover", 99),
    ];

    public static bool IsEpw(CellGrid cells) =>
        cells.RowCount > EpwHeaderRows && cells.Cell(0, 0).Equals("LOCATION", StringComparison.OrdinalIgnoreCase) && FirstEpwRow(cells) > 0;

    public static Table EpwTable(CellGrid cells, TableOptions options, Diagnostics diagnostics)
    {
        var first = FirstEpwRow(cells);
        int[] rows = [.. Enumerable.Range(first, cells.RowCount - first)];
        return new(cells, new([.. EpwFields.Select(field => field.Header)], first - 1, rows), options, diagnostics);
    }

    public static bool IsMissingInEpw(int column, double value) => value >= EpwFields[column].Missing;

    /// <summary>The marks of TMY3 and of most loggers.</summary>
    public static bool IsMissingMark(double value) => value is -9900 or -9999 or -9999.9 or -99_999 or -999_999;

    /// <summary>The clock of an EPW, TMY3 or PVGIS file, which no label marks. NSRDB labels its own.</summary>
    public static StatedClock? ClockOf(Table table)
    {
        var first = table.Titles.FirstOrDefault() ?? [];
        if (IsEpw(table.Cells))
        {
            // PVGIS names the place's zone in an EPW file, and writes the hours in UTC all the same.
            var local = ZoneNames.OfHours(first.ElementAtOrDefault(8) ?? "");
            return first is [_, _, _, _, "ECMWF/ERA", ..] ? new(Clock.Utc, local) : local is null ? null : new(local);
        }

        if (first is [_, _, _, var hours, _, _, _] && table.Headers.Contains("ETR (W/m^2)"))
        {
            return ZoneNames.OfHours(hours) is { } standard ? new(standard) : null;
        }

        var isPvgis = first is [var title, ..] && title.StartsWith("Latitude (decimal degrees)", StringComparison.Ordinal);
        return isPvgis && table.Headers[0] == "time" ? new(Clock.Utc) : null;
    }

    /// <summary>Renewables.ninja gives a year of UTC. In central Europe that runs from 01:00 to midnight, as if stamps were ends.</summary>
    public static StampLabel? LabelOf(Table table) =>
        table.Titles.FirstOrDefault() is [var title, ..] && title.Contains("Renewables.ninja", StringComparison.OrdinalIgnoreCase)
            ? StampLabel.Start
            : null;

    /// <summary>NSRDB's first two rows hold <c>GHI Units</c> over <c>w/m2</c>. PVGIS' legend has <c>G(h): Irradiance (W/m2)</c>.</summary>
    public static SeriesUnit? UnitOf(Table table, string header)
    {
        if (!IsNsrdb(table.Cells))
        {
            var legend = table.Notes.FirstOrDefault(note => note.StartsWith($"{header}:", StringComparison.Ordinal));
            return legend is null ? null : SeriesUnit.InHeader(legend[(header.Length + 1)..]);
        }

        var column = Array.FindIndex(
            table.Cells.Texts(0), name => HeaderName.Same(name, $"{header} Units") || HeaderName.Same(name, header));
        return column < 0 ? null : SeriesUnit.Named(table.Cells.Cell(1, column).ToString());
    }

    /// <summary>The height that a header such as <c>WS50M</c> or <c>wind_speed_100m</c> states, or that the format implies.</summary>
    public static double? WindHeightM(Table table, string header) =>
        Height().Match(header) is { Success: true } height ? int.Parse(height.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : IsNsrdb(table.Cells) ? NsrdbWindHeightM
        : null;

    private static bool IsNsrdb(CellGrid cells) =>
        cells.RowCount >= 3 && cells.Cell(0, 0).Equals("Source", StringComparison.OrdinalIgnoreCase)
            && cells.Cell(1, 0).StartsWith("NSRDB");

    private static int FirstEpwRow(CellGrid cells) =>
        Enumerable.Range(0, EpwHeaderRows)
            .FirstOrDefault(row => cells.Cell(row, 0).Equals("DATA PERIODS", StringComparison.OrdinalIgnoreCase), -1) + 1;

    [GeneratedRegex(
        @"(?<![0-9.,])([1-9][0-9]{0,2}) ?m(?![a-z]|\s*/|[ _]per|[ _]s\b)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Height();
}
