using EssGrid.Reports.Content;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Plant;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Plant;

/// <summary>The report of a plant study: what to build, whether it holds on unseen days, and how the controller sees the sun.</summary>
internal sealed class PlantReport : ReportAuthor<PlantResult>
{
    public static string Name(Scheme scheme) => scheme switch
    {
        Scheme.TimeDivided => "Time-divided densities",
        Scheme.Normal => "One normal",
        _ => "No uncertainty",
    };

    public static string Size(PlantOutcome outcome) => outcome.Builds ? $"{Kw(outcome.PowerKw)} and {Kwh(outcome.EnergyKwh)}" : "nothing";

    protected override ReportContent Describe(StudyHeader header, PlantResult result)
    {
        var sizing = new SizingExhibits(result, header.Currency);
        var control = new ControlExhibits(result, header.Currency);
        Section?[] sections =
            [sizing.Sizes(), sizing.Sensitivity(), control.HeldOutDays(), control.Horizon(), new ErrorExhibits(result).Densities()];
        return new(Headline(result, header.Currency), [sizing.Summary(), sizing.MeanDay(), sizing.Schemes()], [.. sections.OfType<Section>()]);
    }

    private static string Headline(PlantResult result, string currency)
    {
        var (fitting, heldOut) = result.Best;
        if (result.BestBuilt?.Fitting is not { } built)
        {
            return "The run stopped before any size was valued.";
        }

        return fitting.Builds
            ? $"Build {Size(fitting)}. After paying for the battery, the plant gains {Money(fitting.Gain, currency)} a day. "
                + $"On the {Count(result.HeldOutDays, "held-out day")} it {(heldOut.Gain < 0 ? "loses" : "gains")} "
                + $"{Money(Math.Abs(heldOut.Gain), currency)} a day."
            : $"Build no battery: no size tried pays for itself. "
                + $"The nearest, {Size(built)}, loses {Money(Math.Abs(built.Gain), currency)} a day.";
    }
}
