using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>The <c>load</c> key, which may be a net meter's: what it counts as negative is export.</summary>
internal static class NetLoad
{
    /// <summary>Less export than this share of the energy bought is a meter's noise.</summary>
    private const double Noise = 1e-3;

    public static Shape<SeriesInput> Shape { get; } = SeriesShape.Of(SeriesQuantity.PowerKw).Check(Check);

    public static bool Exports(this SeriesInput load) => ExportedKw(load) > Noise * BoughtKw(load);

    private static double BoughtKw(SeriesInput load) => load.Days.Values.Average(netKw => Math.Max(0, netKw));

    private static double ExportedKw(SeriesInput load) => load.Days.Values.Average(netKw => Math.Max(0, -netKw));

    private static void Check(SeriesInput load, StudyKey key)
    {
        const string Advice = "If the file counts use as negative, set 'scale: -1'.";
        var boughtKw = BoughtKw(load);
        var exportedKw = ExportedKw(load);
        if (exportedKw == 0)
        {
            return;
        }

        key.Study.Fact("Export", Invariant($"negative load is export, down to {load.Days.Values.Min():G6} kW; it counts as spare PV"));
        if (boughtKw == 0)
        {
            key.Fault($"is never above 0, so the site would only export. {Advice}");
        }
        else if (exportedKw > boughtKw)
        {
            key.Warn($"is mostly negative, so the site exports more than it buys. {Advice}");
        }
    }
}
