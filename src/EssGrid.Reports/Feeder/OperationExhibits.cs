using EssGrid.Core.Scenarios.Clustering;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Feeder;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Feeder;

/// <summary>What the plan does to the feeder: the paper's Table 3, and its Figures 10 and 11.</summary>
internal sealed class OperationExhibits(FeederResult result)
{
    private const string Without = "Without storage";
    private const string With = "With storage";

    private readonly PatternOutcome _likeliest = result.Patterns.MaxBy(outcome => outcome.Plan.Pattern.Probability)!;

    private string Under => result.Patterns.Length > 1 ? $" under the pattern '{_likeliest.Plan.Pattern.Name}'" : "";

    public Section PeakShaving()
    {
        var last = _likeliest.Years[^1];
        return new(
            "Peak shaving",
            $"In year {Label(last.Year)}{Under}, the substation's peak is {Kw(last.WithStorage.PeakKw)} with the plan "
            + $"and {Kw(last.WithoutStorage.PeakKw)} without storage.",
            ByYear("Peak power at the substation", Axis.PowerKw with { FromZero = true }, year => year.PeakKw, result.Limits.SubstationKw),
            Table.Of(
                "In the last year of each stage",
                result.Patterns.SelectMany(outcome => EndsOfStages(outcome).Select(year => (outcome.Plan.Pattern.Name, Year: year))),
                ("Pattern", row => row.Name),
                ("Year", row => Label(row.Year.Year)),
                ("Largest shaving (kW)", row => Fixed(row.Year.MaxShavingKw, 1)),
                ("Mean shift (kW)", row => Fixed(row.Year.MeanShiftKw, 1)),
                ("Peak-shaving rate", row => Share(row.Year.PeakShavingRate))) with
            {
                Note = "Shaving is the fall in the substation's power in an hour of discharge, and the shift is its mean. "
                    + "The rate is the fall in the year's peak, and is negative where charging makes a higher one.",
            });
    }

    public Section PeakDays()
    {
        var hours = Axis.StepEdges(24);
        XyChart Power(YearOutcome year) => new(
            $"Year {Label(year.Year)}",
            Axis.Hours(),
            Axis.PowerKw with { FromZero = true },
            new Line("Load alone", hours, year.PeakDay.Select(hour => hour.LoadOnlyKw))
            {
                Steps = true,
                Colour = Colour.Grey,
                Stroke = Stroke.Dashed,
            },
            new Line("With PV", hours, year.PeakDay.Select(hour => hour.WithoutStorageKw)) { Steps = true, Colour = Colour.Orange },
            new Line("With PV and storage", hours, year.PeakDay.Select(hour => hour.WithStorageKw)) { Steps = true, Colour = Colour.Blue });
        XyChart Charge(YearOutcome year) => new(
            $"Year {Label(year.Year)}",
            Axis.Hours(),
            Axis.StateOfCharge,
            new Line("State of charge", hours, year.PeakDay.Append(year.PeakDay[0]).Select(hour => hour.StateOfCharge)));
        return new(
            "The peak day",
            $"The day of the highest load at the substation, in the last year of each stage{Under}. The battery follows the prices. "
            + "Each day is a separate scenario, which ends at the level at which it began: no energy is carried from one day to the next.",
            new SmallMultiples("Power at the substation", [.. EndsOfStages(_likeliest).Select(Power)]),
            new SmallMultiples("State of charge", [.. EndsOfStages(_likeliest).Where(year => year.InService.EnergyKwh > 0).Select(Charge)]));
    }

    public Section Voltages()
    {
        var limits = result.Limits;
        var span = limits.Over == ConfidenceSpan.Horizon ? "all hours" : "each year's hours";
        string Hours(Func<YearOutcome, YearExtremes> pick) => Fixed(_likeliest.Years.Sum(year => pick(year).ViolationHours), 0);
        var risesTooHigh = result.Patterns.SelectMany(outcome => outcome.Years)
            .Any(year => Math.Max(year.WithStorage.MaxVoltagePu, year.WithoutStorage.MaxVoltagePu) > limits.MaxVoltagePu);
        var voltage = new Axis("Voltage", "p.u.");
        List<Exhibit> charts = [];
        if (result.Patterns.Any(outcome => outcome.Plan.VoltageShare < 1 || outcome.WithoutStorage.VoltageShare < 1))
        {
            var time = new Axis("Time", "hours a year") { FromZero = true };
            charts.Add(ByYear("Hours outside the voltage limits", time, year => year.ViolationHours, null));
        }

        charts.Add(ByYear("Lowest voltage", voltage, year => year.MinVoltagePu, limits.MinVoltagePu > 0 ? limits.MinVoltagePu : null));
        if (risesTooHigh)
        {
            charts.Add(ByYear("Highest voltage", voltage, year => year.MaxVoltagePu, limits.MaxVoltagePu));
        }

        return new(
            "Voltages",
            $"Every bus must be from {AsGiven(limits.MinVoltagePu)} to {AsGiven(limits.MaxVoltagePu)} p.u. "
            + $"in {AsGiven(100 * limits.Confidence)}% of {span}. "
            + $"Over the horizon{Under}, some bus is outside in {Hours(year => year.WithStorage)} hours with the plan "
            + $"and in {Hours(year => year.WithoutStorage)} without storage.",
            [.. charts]);
    }

    public Section TypicalDays(string currency)
    {
        var counts = result.Patterns.SelectMany(outcome => outcome.Years).Select(year => year.TypicalDays).ToList();
        var last = _likeliest.Years[^1];
        var knee = last.Adequacy.IsEmpty ? 0 : KMeans.Knee(last.Adequacy);
        var days = counts.Min() == counts.Max() ? Count(counts[0], "day") : $"{Label(counts.Min())} to {Count(counts.Max(), "day")}";
        return new(
            "Typical days",
            $"The search valued each year on {days}. The plan was then priced on all days, which every other figure comes from.",
            new XyChart(
                $"Mean index adequacy in year {Label(last.Year)}",
                Axis.Count("Clusters"),
                new("Mean index adequacy", "kW") { FromZero = true },
                new Line("Adequacy", last.Adequacy.Select((_, i) => i + 1.0), last.Adequacy) { Dots = true },
                new MarkedPoint("Chosen", knee + 1, last.Adequacy.IsEmpty ? double.NaN : last.Adequacy[knee])),
            Table.Of(
                "Typical days against all days",
                result.Patterns.Where(outcome => outcome.OnTypicalDays is not null),
                ("Pattern", outcome => outcome.Plan.Pattern.Name),
                ("NPV, typical days", outcome => Money(outcome.OnTypicalDays!.Benefits.Npv, currency)),
                ("NPV, all days", outcome => Money(outcome.Plan.Benefits.Npv, currency)),
                ("Within limits, all days", outcome => Share(outcome.Plan.VoltageShare))));
    }

    private static IEnumerable<YearOutcome> EndsOfStages(PatternOutcome outcome) =>
        outcome.Plan.Stages.Select(stage => outcome.Years[stage.LastYear - 1]);

    private SmallMultiples ByYear(string title, Axis axis, Func<YearExtremes, double> figure, double? limit) => new(
        title,
        [
            .. result.Patterns.Select(outcome => new XyChart(
                outcome.Plan.Pattern.Name,
                Axis.Count("Year"),
                axis,
                [
                    new Line(Without, outcome.Years.Select(year => (double)year.Year), outcome.Years.Select(year => figure(year.WithoutStorage)))
                    {
                        Colour = Colour.Orange,
                    },
                    new Line(With, outcome.Years.Select(year => (double)year.Year), outcome.Years.Select(year => figure(year.WithStorage)))
                    {
                        Colour = Colour.Blue,
                    },
                    .. limit is { } level ? [new Level("Limit", level) { Colour = Colour.Red }] : (Trace[])[],
                ])),
        ]);
}
