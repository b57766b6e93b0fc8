using EssGrid.Reports.Content;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Microgrid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Microgrid;

/// <summary>The report of a microgrid study: which capacity pays, up to where, on what terms, and how it runs.</summary>
internal sealed class MicrogridReport : ReportAuthor<MicrogridResult>
{
    protected override ReportContent Describe(StudyHeader header, MicrogridResult result)
    {
        var criteria = new CriteriaExhibits(result, header.Currency);
        var operation = new OperationExhibits(result, header.Currency);
        Section?[] sections =
        [
            criteria.AgainstCapacity(),
            criteria.AgainstUnitPrice(),
            criteria.Sensitivity(),
            operation.OneDay(),
            operation.Life(),
            operation.Profiles(),
        ];
        return new(Headline(result, header.Currency), [criteria.Summary(), criteria.OverLife()], [.. sections.OfType<Section>()]);
    }

    private static string Headline(MicrogridResult result, string currency)
    {
        var (best, stoppedEarly) = (result.Best, result.Status == StudyStatus.Limit);
        if (best.EnergyKwh == 0)
        {
            var (breakEven, cost) = (result.Featured.BreakEvenCostPerKwh, result.Problem.Battery.CostPerKwh);
            return (stoppedEarly ? "No battery tried so far pays for itself." : "Build no battery: no candidate pays for itself.")
                + (breakEven > 0 ? $" The first would at {Money(breakEven, currency)} per kWh, against {Money(cost, currency)} now." : "");
        }

        var project = Count(result.Problem.Economics.ProjectYears, "year");
        var dynamic = result.BestDynamic.EnergyKwh == 0 ? $"Discounted over {project}, however, no battery pays."
            : result.BestDynamic.EnergyKwh == best.EnergyKwh
                ? $"Discounted over {project} it is still the best, and gains {Money(best.DynamicCriterion, currency)}."
            : $"Discounted over {project}, {Kwh(result.BestDynamic.EnergyKwh)} is the best, "
                + $"and gains {Money(result.BestDynamic.DynamicCriterion, currency)}.";
        return $"{(stoppedEarly ? "The best battery so far has" : "Build")} {KwAndKwh(best.PowerKw, best.EnergyKwh)}. "
            + $"Over its life of {Quantity(best.LifeYears, "years")} "
            + $"it earns {Money(best.StaticCriterion, currency)} more than it costs. {dynamic}";
    }
}
