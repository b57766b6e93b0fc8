using EssGrid.Reports.Content;
using EssGrid.Studies.Consumer;
using EssGrid.Studies.Engine;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Consumer;

/// <summary>The report of a consumer study: which battery, what it does to the bill, how it runs, and what the scenarios are.</summary>
internal sealed class ConsumerReport : ReportAuthor<ConsumerResult>
{
    internal static string Size(Design design) => design.Battery is null ? "nothing" : $"{Kw(design.PowerKw)}, {Kwh(design.EnergyKwh)}";

    /// <summary>A preset's key in words; a user's own name as it is.</summary>
    internal static string Name(string? battery) => battery switch
    {
        "li-ion" => "lithium-ion",
        "nas" => "sodium-sulphur",
        "vrb" => "vanadium redox flow",
        "psb" => "polysulphide-bromine flow",
        "vrla" => "valve-regulated lead-acid",
        _ => battery ?? "nothing",
    };

    protected override ReportContent Describe(StudyHeader header, ConsumerResult result)
    {
        var profit = new ProfitExhibits(result, header.Currency);
        var bill = new BillExhibits(result, header.Currency);
        var days = new DayExhibits(result, header.Currency);
        Section?[] sections =
        [
            profit.BySize(),
            bill.ByPart(),
            bill.Payback(),
            days.Operation(),
            profit.ByType(),
            profit.ByScenario(),
            days.Clusters(),
        ];
        return new(Headline(result, header.Currency), [Summary(result, header.Currency), bill.Table()], [.. sections.OfType<Section>()]);
    }

    private static string Headline(ConsumerResult result, string currency)
    {
        var (best, stoppedEarly) = (result.Best, result.Status == StudyStatus.Limit);
        if (result.Finance is not { } finance)
        {
            return stoppedEarly || result.Shown is not { } nearest
                ? "No battery tried so far pays for itself."
                : $"Build no battery: no candidate pays for itself. The nearest, {Size(nearest)} of {Name(nearest.Battery)} storage, "
                    + $"loses {Money(-nearest.ExpectedProfit, currency)} over its life.";
        }

        return $"{(stoppedEarly ? "The best so far is" : "Build")} {KwAndKwh(best.PowerKw, best.EnergyKwh)} of {Name(best.Battery)} storage. "
            + $"It lowers the bill by {Money(finance.SavingPerYear, currency)} a year, for an expected profit of "
            + $"{Money(best.ExpectedProfit, currency)} over its life.";
    }

    private static Table Summary(ConsumerResult result, string currency)
    {
        var finance = result.Finance;
        string? Of(Func<Finance, string> text) => finance is null ? null : text(finance);
        string? Priced(Design? design) => design switch
        {
            null => null,
            { Battery: null } => "build nothing",
            _ => (design.Battery == result.Best.Battery ? "" : $"{Name(design.Battery)}, ")
                + $"{Size(design)}: {Money(design.ExpectedProfit, currency)}",
        };
        return Table.OfFacts(
            "The investment",
            ("Investment", Of(f => Money(f.Investment, currency))),
            ("Net present value", Of(f => Money(f.NetPresentValue, currency))),
            ("The same, on real days", finance is not null && result.RealDaysProfit is { } real ? Money(real, currency) : null),
            ("Payback", Of(f => Quantity(f.PaybackYears ?? double.NaN, "years"))),
            ("Internal rate of return", Of(f => Percent(f.InternalRateOfReturn ?? double.NaN))),
            ("Full cycles a year", Of(f => Number(f.CyclesPerYear))),
            ("Best of any size", Priced(result.Exact)),
            ("Sized on the mean day", Priced(result.Deterministic?.Design)));
    }
}
