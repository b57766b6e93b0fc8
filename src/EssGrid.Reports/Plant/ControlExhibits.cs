using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Plant;
using static System.FormattableString;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Plant;

/// <summary>The battery at work: whole days, and the paper's Figs. 5 to 7 and Table 3.</summary>
internal sealed class ControlExhibits(PlantResult result, string currency)
{
    private const int MostScenariosDrawn = 6;

    private static readonly Axis PowerAxis = new("Power", "kW");
    private static readonly Axis SocAxis = Axis.Percent("State of charge") with { Range = (0, 1) };

    public Section? HeldOutDays()
    {
        if (result.BestBuilt is not { } built)
        {
            return null;
        }

        var days = result.Dispatch.GroupBy(step => step.Start.Date)
            .OrderBy(day => day.Sum(step => Math.Max(0, step.ScheduleKw - step.MeasuredKw)))
            .ToArray();
        (string Name, PlantStep[] Steps)[] shown = [("Median shortfall", [.. days[days.Length / 2]]), ("Worst shortfall", [.. days[^1]])];
        ImmutableArray<XyChart> Panels(Axis y, params (string Name, Colour Colour, Func<PlantStep, double> Value)[] lines) =>
        [
            .. shown.DistinctBy(day => day.Steps[0].Start).Select(day => new XyChart(
                Invariant($"{day.Name}, {day.Steps[0].Start:d MMMM yyyy}"),
                Axis.Hours(),
                y,
                [
                    .. lines.Select(line => new Line(
                        line.Name, day.Steps.Select(step => step.Start.TimeOfDay.TotalHours), day.Steps.Select(line.Value))
                    {
                        Colour = line.Colour,
                        Stroke = line.Colour == Colour.Black ? Stroke.Dashed : Stroke.Solid,
                    }),
                ])),
        ];
        return new(
            "On held-out days",
            $"With {PlantReport.Size(built.HeldOut)}, the shortfall is {Kwh(built.HeldOut.ShortfallKwh)} a day, against "
                + $"{Kwh(result.NoBattery.HeldOut.ShortfallKwh)} without a battery. The charge carries over from one held-out day to the "
                + "next, in separate runs of up to 92 days that each begin at soc_start. What a run gains or loses of it is settled.",
            new SmallMultiples("Power", Panels(
                PowerAxis,
                ("Measured PV", Colour.Orange, step => step.MeasuredKw),
                ("Delivered", Colour.Blue, step => step.DeliveredKw),
                ("Schedule", Colour.Black, step => step.ScheduleKw))),
            new SmallMultiples("State of charge", Panels(SocAxis, ("State of charge", Colour.Green, step => step.Soc))));
    }

    public Section? Horizon()
    {
        if (result.Horizon is not { } horizon)
        {
            return null;
        }

        var hours = Enumerable.Range(0, horizon.ScheduleKw.Length + 1)
            .Select(step => horizon.Start.TimeOfDay.TotalHours + (step * result.StepHours)).ToArray();
        var time = new Axis("Time of day", "h");
        var drawn = horizon.Plans[0].Scenarios.Index().OrderByDescending(each => each.Item.Probability).Take(MostScenariosDrawn)
            .OrderBy(each => each.Index);
        IEnumerable<Line> Lines(Func<ScenarioPlan, ImmutableArray<double>> values) =>
            drawn.Select(each => new Line(
                $"Scenario {each.Index + 1} ({Percent(each.Item.Probability)})", hours.Take(values(each.Item).Length), values(each.Item)));
        var schedule = new Line("Schedule", hours[..^1], horizon.ScheduleKw) { Colour = Colour.Black, Stroke = Stroke.Dashed };
        var measured = new Line("Measured later", hours[..^1], horizon.MeasuredKw) { Colour = Colour.Grey };
        return new(
            "One horizon",
            Invariant($"What the controller foresees at {horizon.Start:HH:mm} on {horizon.Start:d MMMM yyyy}, a held-out day. ")
                + "All scenarios share the first step. Only that step is carried out, and then the controller looks again.",
            new XyChart("PV scenarios", time, PowerAxis, [.. Lines(plan => plan.PvKw), schedule, measured]),
            new XyChart("Power delivered in each scenario", time, PowerAxis, [.. Lines(plan => plan.DeliveredKw), schedule]),
            new XyChart("State of charge in each scenario", time, SocAxis, [.. Lines(plan => plan.Soc)]),
            Revenues(horizon));
    }

    private Table Revenues(HorizonExample horizon)
    {
        var scale = MoneyScale.For(horizon.Plans.SelectMany(plans => plans.Scenarios.Select(plan => plan.Revenue)), currency);
        var scenarios = Enumerable.Range(0, horizon.Plans.Max(plans => plans.Scenarios.Length));
        string Cell(ImmutableArray<ScenarioPlan> plans, int scenario) =>
            scenario < plans.Length ? $"{scale.Format(plans[scenario].Revenue)} ({Percent(plans[scenario].Probability)})" : "";
        return new(
            $"Revenue of the horizon ({scale.Unit}), and each scenario's probability",
            ["", .. horizon.Plans.Select(plans => PlantReport.Name(plans.Scheme))],
            [
                .. scenarios.Select(scenario =>
                    ImmutableArray.Create([$"Scenario {scenario + 1}", .. horizon.Plans.Select(plans => Cell(plans.Scenarios, scenario))])),
                ["Expected", .. horizon.Plans.Select(plans => scale.Format(plans.Scenarios.Sum(plan => plan.Probability * plan.Revenue)))],
            ])
        {
            EndsWithTotal = true,
            Note = "Each column is what that scheme believes, so a higher figure is not a better scheme. The held-out days compare them.",
        };
    }
}
