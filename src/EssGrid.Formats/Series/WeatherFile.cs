using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>What the weather formats need beyond a plain table: EPW has no header row, and NSRDB states its units elsewhere.</summary>
internal static class WeatherFile
{
    private const int EpwHeaderRows = 8;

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

    public static Table EpwTable(CellGrid cells, TableOptions options, Diagnostics diagnostics) =>
        new(
            cells,
            new([.. EpwFields.Select(field => field.Header)], FirstEpwRow(cells) - 1, FirstEpwRow(cells), cells.RowCount),
            options,
            diagnostics);

    public static bool IsMissingInEpw(int column, double value) => value >= EpwFields[column].Missing;

    /// <summary>The marks of TMY3 and of most loggers.</summary>
    public static bool IsMissingMark(double value) => value is -9900 or -9999 or -9999.9 or -99_999 or -999_999;

    /// <summary>An NSRDB file's first two rows hold <c>GHI Units</c> over <c>w/m2</c>, and so on.</summary>
    public static SeriesUnit? NsrdbUnit(CellGrid cells, string header)
    {
        if (cells.RowCount < 3 || !cells.Cell(0, 0).Equals("Source", StringComparison.OrdinalIgnoreCase)
            || !cells.Cell(1, 0).StartsWith("NSRDB"))
        {
            return null;
        }

        var column = Array.FindIndex(cells.Texts(0), name => HeaderName.Same(name, $"{header} Units") || HeaderName.Same(name, header));
        return column < 0 ? null : SeriesUnit.Named(cells.Cell(1, column).ToString());
    }

    private static int FirstEpwRow(CellGrid cells) =>
        Enumerable.Range(0, EpwHeaderRows)
            .FirstOrDefault(row => cells.Cell(row, 0).Equals("DATA PERIODS", StringComparison.OrdinalIgnoreCase), -1) + 1;
}
