using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Feeder;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Feeder;

/// <summary>The plan and its money: the paper's Table 2, and its Figures 7 and 9.</summary>
internal sealed class StageExhibits(FeederResult result, string currency)
{
    private static readonly (string Name, Func<BenefitSplit, double> Amount)[] Parts =
    [
        ("Arbitrage", split => split.Arbitrage),
        ("Fuel saving", split => split.FuelSaving),
        ("Reliability", split => split.Reliability),
        ("Deferred upgrade", split => split.Deferral),
        ("Surplus value", split => split.SurplusValue),
        ("Investment", split => -split.Investment),
    ];

    private bool HasPatterns => result.Patterns.Length > 1;

    public Table Purchases() => Sizes("Purchases", result.Best.Plans);

    public Table Summary()
    {
        var (best, once) = (result.Best, result.OneStage);
        var isStaged = best.Plans[0].Stages.Length > 1;
        var onceSize = once.FirstStage == default ? "nothing" : $"{Kw(once.FirstStage.PowerKw)}, {Kwh(once.FirstStage.EnergyKwh)}";
        var onceBus = once.FirstStage == default || once.Bus == best.Bus ? "" : $", bus {Label(once.Bus)}";

        // The share to which the limit applies: a whole horizon's would hide a year that breaks a yearly one.
        var byYear = result.Limits.Over == ConfidenceSpan.EachYear;
        string Within(Func<PatternOutcome, FeederPlan> pick) =>
            Share(result.Patterns.Select(pick).Min(plan => byYear ? plan.WorstYearVoltageShare : plan.VoltageShare));
        var worst = byYear ? ", worst year" : HasPatterns ? ", worst pattern" : "";
        return Table.OfFacts(
            HasPatterns ? "Expected outcome" : "Outcome",
            ("Net present value", Money(best.Benefits.Npv, currency)),
            ("Investment, present value", Money(best.Benefits.Investment, currency)),
            ("Best one-stage plan", !isStaged ? null : once.MeetsLimits ? onceSize + onceBus : "none meets the limits"),
            ("Value of staging", isStaged && once.MeetsLimits ? Money(best.Benefits.Npv - once.Benefits.Npv, currency) : null),
            ($"Hours within voltage limits{worst}", Within(outcome => outcome.Plan)),
            ("The same without storage", Within(outcome => outcome.WithoutStorage)));
    }

    public Section Growth() => new(
        "Growth and stages",
        "Storage is bought at the start of each stage. "
        + "Unless the study gives their years, the stages cut the span of fastest PV growth into equal parts.",
        new SmallMultiples("PV in service", [.. result.Patterns.Select(PvPanel)]),
        new SmallMultiples("Storage in service", [.. result.Patterns.Select(StoragePanel)]));

    public Section? Benefits()
    {
        if (result.Best.Benefits == default)
        {
            return null;
        }

        var rows = Rows(result.Best.Plans).Select(row => (Name: StageName(row.Plan, row.Stage), row.Stage.Benefits)).ToList();
        rows.Add((HasPatterns ? "Expected total" : "Total", result.Best.Benefits));
        var parts = Array.FindAll(Parts, part => rows.Exists(row => part.Amount(row.Benefits) != 0));
        var scale = MoneyScale.For(rows.SelectMany(row => parts.Select(part => part.Amount(row.Benefits))), currency);
        var largest = Parts[..^1].MaxBy(part => part.Amount(result.Best.Benefits));
        return new(
            "Where the value comes from",
            $"The largest benefit is {largest.Name.ToLowerInvariant()}, at {Money(largest.Amount(result.Best.Benefits), currency)}. "
            + "Every benefit is measured against the same PV without storage.",
            new BarChart(
                "Benefits and investment",
                Axis.Money("Present value", currency),
                [.. parts.Select(part => part.Name)],
                [.. result.Best.Plans.Select(plan => new Bars(plan.Pattern.Name, parts.Select(part => part.Amount(plan.Benefits))))])
            {
                Horizontal = true,
            },
            Table.Of<(string Name, BenefitSplit Benefits)>(
                $"Present values by stage ({scale.Unit})",
                rows,
                [
                    ("Stage", row => row.Name),
                    .. parts.Select(
                        part => (part.Name, (Func<(string, BenefitSplit Benefits), string>)(row => scale.Format(part.Amount(row.Benefits))))),
                    ("Net", row => scale.Format(row.Benefits.Npv)),
                ]) with
            {
                EndsWithTotal = true,
                Note = "A stage has the earnings of its own years, and the investment and surplus value of what it buys.",
            });
    }

    public Section? Foresight()
    {
        var gain = result.Patterns.Sum(
            outcome => outcome.Plan.Pattern.Probability * (outcome.Foresight.Benefits.Npv - outcome.Plan.Benefits.Npv));
        return !HasPatterns ? null : new(
            "If the growth were known",
            "The plan's first stage has to suit every pattern. "
            + (result.Best.MeetsLimits
                ? $"Knowing beforehand which will come would add {Money(gain, currency)} in expectation."
                : "Alone, each would be planned as below."),
            Sizes("The best plan for each pattern alone", result.Patterns.Select(outcome => outcome.Foresight)),
            Table.Of(
                "Net present value",
                result.Patterns,
                ("Pattern", outcome => outcome.Plan.Pattern.Name),
                ("Probability", outcome => Percent(outcome.Plan.Pattern.Probability)),
                ("The plan", outcome => Money(outcome.Plan.Benefits.Npv, currency)),
                ("With foresight", outcome => Money(outcome.Foresight.Benefits.Npv, currency))));
    }

    public Section? Sites() => result.Sites.Length < 2 ? null : new(
        "The choice of bus",
        "Each bus on offer was planned in full. Meeting the limits comes first, and then the net present value.",
        Table.Of(
            "The best plan at each bus",
            result.Sites,
            ("Bus", site => Label(site.Bus)),
            ("First stage (kW)", site => Number(site.FirstStage.PowerKw)),
            ("First stage (kWh)", site => Number(site.FirstStage.EnergyKwh)),
            ("Net present value", site => Money(site.Benefits.Npv, currency)),
            ("Meets the limits", site => site.MeetsLimits ? "yes" : "no")));

    private static IEnumerable<(FeederPlan Plan, PlanStage Stage)> Rows(IEnumerable<FeederPlan> plans) =>
        plans.SelectMany(plan => plan.Stages.Select(stage => (plan, stage)));

    private string StageName(FeederPlan plan, PlanStage stage) =>
        HasPatterns ? $"{plan.Pattern.Name}, {Label(stage.Number)}" : Label(stage.Number);

    private Table Sizes(string title, IEnumerable<FeederPlan> plans) => Table.Of(
        title,
        Rows(plans),
        (HasPatterns ? "PV growth, stage" : "Stage", row => StageName(row.Plan, row.Stage)),
        ("Years", row => Label(row.Stage.FirstYear) + (row.Stage.LastYear > row.Stage.FirstYear ? $"-{Label(row.Stage.LastYear)}" : "")),
        ("Bus", row => Label(row.Plan.Bus)),
        ("Buy (kW)", row => Number(row.Stage.Bought.PowerKw)),
        ("Buy (kWh)", row => Number(row.Stage.Bought.EnergyKwh)),
        ("Total (kW)", row => Number(row.Stage.Total.PowerKw)),
        ("Total (kWh)", row => Number(row.Stage.Total.EnergyKwh)));

    private static XyChart PvPanel(PatternOutcome outcome)
    {
        var pattern = outcome.Plan.Pattern;
        var years = outcome.Years.Select(year => (double)year.Year);
        return new(
            pattern.Name,
            Axis.Count("Year"),
            new("PV", "kW") { FromZero = true },
            new Line("Forecast", years, pattern.InstalledKw) { Colour = Colour.Yellow, Dots = true },
            new Line("Fitted curve", years, outcome.Years.Select(year => outcome.Curve.InstalledKw(year.Year)))
            {
                Colour = Colour.Grey,
                Stroke = Stroke.Dashed,
            },
            new Points(
                "Start of a stage",
                pattern.StageYears.Select(year => (double)year),
                pattern.StageYears.Select(year => pattern.InstalledKw[year - 1]))
            {
                Colour = Colour.Black,
            });
    }

    private static XyChart StoragePanel(PatternOutcome outcome) => new(
        outcome.Plan.Pattern.Name,
        Axis.Count("Year"),
        Axis.EnergyKwh,
        new Columns("Storage", outcome.Years.Select(year => (double)year.Year), outcome.Years.Select(year => year.InService.EnergyKwh)));
}
