using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Plant;
using static System.FormattableString;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Plant;

/// <summary>The forecast errors: the paper's Fig. 4 and Table 1.</summary>
internal sealed class ErrorExhibits(PlantResult result)
{
    public Section? Densities()
    {
        if (result.Densities.IsEmpty)
        {
            return null;
        }

        var source = result.UsesPersistence ? "clear-sky persistence" : "the forecast";
        return new(
            "Forecast errors",
            $"Measured power less {source}, as a share of capacity. Each time of day has a kernel density of its own.",
            new SmallMultiples("Errors on the fitting days", [.. result.DensityExamples.Select(Histogram)]),
            Bandwidths(),
            Fit());
    }

    private static XyChart Histogram(DensityCurves curves) => new(
        Invariant($"{curves.Time:HH:mm}") + (curves.LeadMinutes is { } minutes ? $", {Lead(minutes)}" : ""),
        Axis.Percent("Error"),
        new("Density", "per unit of capacity"),
        new Columns("Observed", curves.Errors, curves.Histogram) { Colour = Colour.Sky },
        new Line("Kernel", curves.Errors, curves.Kernel) { Colour = Colour.Red },
        new Line("Normal", curves.Errors, curves.Normal) { Colour = Colour.Black, Stroke = Stroke.Dashed },
        new Line("t", curves.Errors, curves.StudentT) { Colour = Colour.Green });

    private static string Lead(int minutes) => $"{(minutes % 60 == 0 ? Quantity(minutes / 60, "h") : Quantity(minutes, "min"))} ahead";

    private XyChart Bandwidths()
    {
        var leads = result.Densities.GroupBy(density => density.LeadMinutes).OrderBy(lead => lead.Key).ToArray();
        var lines = new[] { leads[0], leads[(leads.Length - 1) / 4], leads[^1] }.Distinct().Select(lead => new Line(
            lead.Key is { } minutes ? Lead(minutes) : "Bandwidth",
            lead.Select(density => density.Time.ToTimeSpan().TotalHours),
            lead.Select(density => density.Bandwidth)));
        return new("Bandwidth by time of day", Axis.Hours(), Axis.Percent("Bandwidth") with { FromZero = true }, [.. lines]);
    }

    private Table Fit()
    {
        var fitting = FitErrors.Mean(result.Densities.Select(density => density.Fitting));
        var heldOut = FitErrors.Mean(result.Densities.Select(density => density.HeldOut));
        (string Name, Func<FitErrors, double> Error)[] rows =
            [("Kernel", each => each.Kernel), ("Normal", each => each.Normal), ("t", each => each.StudentT)];
        var table = Table.Of(
            "How far each density is from the histogram (percentage points)",
            rows,
            ("Density", row => row.Name),
            ("Fitting days", row => fitting is null ? None : Fixed(100 * row.Error(fitting), 2)),
            ("Held-out days", row => heldOut is null ? None : Fixed(100 * row.Error(heldOut), 2)));
        return table with
        {
            Note = "Root mean square error of a bin's probability, averaged over the times of day. The fitting days flatter the kernel.",
        };
    }
}
