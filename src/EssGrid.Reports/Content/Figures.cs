using System.Globalization;

namespace EssGrid.Reports.Content;

/// <summary>Writes quantities as a reader would say them: about three significant digits, and a unit.</summary>
internal static class Figures
{
    /// <summary>Stands for a figure that has no value.</summary>
    public const string None = "n/a";

    private const int MostDecimals = 6;

    /// <summary>3.79 billion USD, 423 million USD, 46,210 USD, 0.125 USD.</summary>
    public static string Money(double amount, string currency) => Math.Abs(amount) switch
    {
        >= 999.5e9 => Quantity(amount / 1e12, $"trillion {currency}"),
        >= 999.5e6 => Quantity(amount / 1e9, $"billion {currency}"),
        >= 999_999.5 => Quantity(amount / 1e6, $"million {currency}"),
        < 0.000_05 => Quantity(0, currency),
        _ => Quantity(amount, currency),
    };

    public static string Kw(double powerKw) => Prefixed(powerKw, "kW", "MW", "GW");

    public static string Mw(double powerMw) => Prefixed(powerMw, "MW", "GW");

    public static string Kwh(double energyKwh) => Prefixed(energyKwh, "kWh", "MWh", "GWh");

    public static string Mwh(double energyMwh) => Mwh(energyMwh, besideMwh: energyMwh);

    /// <summary>One of two figures that are compared, in the unit of the larger.</summary>
    public static string Mwh(double energyMwh, double besideMwh) => Prefixed(energyMwh, Math.Max(energyMwh, besideMwh), "MWh", "GWh", "TWh");

    /// <summary>250 kW and 1,000 kWh.</summary>
    public static string KwAndKwh(double powerKw, double energyKwh) => $"{Kw(powerKw)} and {Kwh(energyKwh)}";

    /// <summary>29.5%, 0.0082%.</summary>
    public static string Percent(double fraction) =>
        double.IsFinite(fraction) ? Significant(100 * fraction, Math.Abs(fraction) < 0.1 ? 2 : 3) + "%" : None;

    /// <summary>99.95%, for shares that differ in their decimals. Nothing short of the whole is written as 100%.</summary>
    public static string Share(double fraction) =>
        fraction is > 0.9999 and < 1 - 1e-9 ? ">99.99%" : double.IsFinite(fraction) ? $"{Fixed(100 * fraction, 2)}%" : None;

    /// <summary>1.045: a figure that the study states, which rounding would misquote.</summary>
    public static string AsGiven(double value) => value.ToString("#,0.########", CultureInfo.InvariantCulture);

    /// <summary>6.02 years.</summary>
    public static string Quantity(double value, string unit) => double.IsFinite(value) ? $"{Number(value)} {unit}" : None;

    /// <summary>1,903, 12.5, 0.0421.</summary>
    public static string Number(double value) => Significant(value, 3);

    /// <summary>The same count of decimals in every row of a column.</summary>
    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? Rounded(value, decimals).ToString($"N{decimals}", CultureInfo.InvariantCulture) : None;

    /// <summary>A number that names something, such as a bus or a year, and so has no separators.</summary>
    public static string Label(long number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>1 site, 1,200 sites.</summary>
    public static string Count(int count, string singular, string? plural = null) =>
        $"{Fixed(count, 0)} {(count == 1 ? singular : plural ?? singular + "s")}";

    private static string Prefixed(double value, params ReadOnlySpan<string> units) => Prefixed(value, value, units);

    private static string Prefixed(double value, double largest, params ReadOnlySpan<string> units) =>
        Math.Abs(largest) >= 100_000 && units.Length > 1 ? Prefixed(value / 1000, largest / 1000, units[1..]) : Quantity(value, units[0]);

    private static string Significant(double value, int digits)
    {
        if (!double.IsFinite(value))
        {
            return None;
        }

        var decimals = value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, MostDecimals);
        return Rounded(value, decimals).ToString("#,0.######", CultureInfo.InvariantCulture);
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    private static double Rounded(double value, int decimals) => Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0;
}
