using EssGrid.Reports.Content;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Feeder;

/// <summary>The report of a feeder study: what to buy and when, why it pays, and what it does to the feeder.</summary>
internal sealed class FeederReport : ReportAuthor<FeederResult>
{
    protected override ReportContent Describe(StudyHeader header, FeederResult result)
    {
        var plan = new StageExhibits(result, header.Currency);
        var feeder = new OperationExhibits(result);
        Section?[] sections =
        [
            plan.Growth(),
            plan.Benefits(),
            plan.Foresight(),
            plan.Sites(),
            feeder.PeakShaving(),
            feeder.PeakDays(),
            feeder.Voltages(),
            feeder.TypicalDays(header.Currency),
        ];
        return new(Headline(result, header.Currency), [plan.Purchases(), plan.Summary()], [.. sections.OfType<Section>()]);
    }

    private static string Headline(FeederResult result, string currency)
    {
        var best = result.Best;
        var buysLater = best.Plans.Any(plan => plan.Stages[^1].Total != best.FirstStage);
        var size = $"{KwAndKwh(best.FirstStage.PowerKw, best.FirstStage.EnergyKwh)} at bus {Label(best.Bus)} in year 1";
        var action = (best.FirstStage == default, buysLater) switch
        {
            (true, false) => "build no storage",
            (true, true) => $"build nothing in year 1, and add storage at bus {Label(best.Bus)} in later stages",
            (false, false) => $"build {size}, and nothing later",
            (false, true) => $"build {size}, and add to it in later stages",
        };
        var lead = (result.Status == StudyStatus.Limit, best.MeetsLimits) switch
        {
            (true, true) => $"The best plan so far is to {action}.",
            (true, false) => $"No plan tried so far meets the feeder's limits. The nearest is to {action}.",
            (false, false) => $"No plan was found that meets the feeder's limits. The nearest is to {action}.",
            (false, true) => $"{char.ToUpperInvariant(action[0])}{action[1..]}.",
        };
        if (best.FirstStage == default && !buysLater)
        {
            return result.Status == StudyStatus.Heuristic ? $"{lead} No size that keeps within the feeder's limits pays for itself." : lead;
        }

        var why = best.Benefits.Npv < 0 && best.MeetsLimits ? ": the cost of keeping within the feeder's limits" : "";
        return $"{lead} The {(best.Plans.Length > 1 ? "expected " : "")}net present value is {Money(best.Benefits.Npv, currency)}{why}.";
    }
}
