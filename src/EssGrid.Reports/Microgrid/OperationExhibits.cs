using EssGrid.Core.Series;
using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Microgrid;
using static System.FormattableString;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Microgrid;

/// <summary>The microgrid's day and the battery's wear: the paper's Figures 1 to 4 and 6.</summary>
internal sealed class OperationExhibits(MicrogridResult result, string currency)
{
    private readonly MicrogridProblem _problem = result.Problem;
    private readonly DaySchedule _schedule = result.Schedule;

    private double[] Edges => Axis.StepEdges(_problem.LoadKw.StepsPerDay);

    private bool HasManyDays => _problem.LoadKw.DayCount() > 1;

    private Axis Price => Axis.Money("Price", currency, "per kWh") with { FromZero = true };

    public Section OneDay()
    {
        var middles = Edges.Skip(1).Select(hour => hour - (_problem.LoadKw.StepHours() / 2));
        var netLoadKw = Enumerable.Range(0, _schedule.BatteryKw.Length)
            .Select(t => _schedule.PurchaseKw[t] - _schedule.CurtailedKw[t] - _schedule.BatteryKw[t]);
        var date = HasManyDays
            ? Invariant($"On {_problem.LoadKw.Dates[_schedule.Day]:d MMMM}, the day whose saving is nearest to the mean, ")
            : "";
        var discharges = _schedule.Depths switch
        {
            [] => "stays at rest",
            [var depth] => $"discharges once, by {Percent(depth)} of its capacity,",
            var depths => $"discharges {depths.Length} times, by up to {Percent(depths.Max())} of its capacity,",
        };
        return new(
            "A day's operation",
            $"{date}{(HasManyDays ? "a" : "A")} battery of {Kwh(result.Featured.EnergyKwh)} {discharges} "
            + $"and saves {Money(result.Days[_schedule.Day].Saving, currency)}. "
            + "Each day is a separate scenario, which starts and ends at soc_start: no energy is carried from one day to the next.",
            new XyChart(
                "Charge and discharge",
                Axis.Hours(),
                Axis.PowerKw,
                new Columns("Charge", middles, _schedule.BatteryKw.Select(kw => Math.Max(0, kw))) { Colour = Colour.Sky },
                new Columns("Discharge", middles, _schedule.BatteryKw.Select(kw => Math.Min(0, kw))) { Colour = Colour.Orange },
                new Line("Load less wind and PV", Edges, netLoadKw) { Steps = true, Stroke = Stroke.Dashed, Colour = Colour.Grey },
                new Line("Bought", Edges, _schedule.PurchaseKw) { Steps = true, Colour = Colour.Black }),
            new XyChart(
                "State of charge",
                Axis.Hours(),
                Axis.StateOfCharge,
                new Line("State of charge", Edges, _schedule.StateOfCharge)),
            new XyChart(
                "Price",
                Axis.Hours(),
                Price,
                new Line("Price", Edges, _problem.Tariffs[0].BuyPerKwh.Day(_schedule.Day).ToArray()) { Steps = true }));
    }

    public Section Life()
    {
        var (battery, featured) = (_problem.Battery, result.Featured);
        var depths = Enumerable.Range(5, 96).Select(percent => percent / 100.0);
        var worn = result.Candidates.Where(candidate => double.IsFinite(candidate.CycleLifeYears));
        var cycling = double.IsFinite(featured.CycleLifeYears)
            ? $"would wear out in {Quantity(featured.CycleLifeYears, "years")} of cycling"
            : "never cycles";
        return new(
            "Battery life",
            $"{Kwh(featured.EnergyKwh)} {cycling}, and its float life is {Quantity(battery.FloatLifeYears, "years")}. The shorter counts.",
            new XyChart(
                "Life by capacity",
                Axis.EnergyKwh,
                new("Life", "years") { FromZero = true },
                new Line("Cycle life", worn.Select(candidate => candidate.EnergyKwh), worn.Select(candidate => candidate.CycleLifeYears)),
                new Level("Float life", battery.FloatLifeYears)),
            new XyChart(
                "Cycle life by depth of discharge",
                Axis.Percent("Depth of discharge"),
                new("Life", "cycles") { FromZero = true },
                new Line("Cycles", depths, depths.Select(battery.CycleLife.Cycles))));
    }

    public Section Profiles()
    {
        var (loadKwh, renewableKwh) = (_problem.LoadKw.Values.Sum(), _problem.WindKw.Values.Sum() + _problem.PvKw.Values.Sum());
        (string Name, DaySeries Series, Colour Colour)[] powers =
            [("Load", _problem.LoadKw, Colour.Black), ("Wind", _problem.WindKw, Colour.Blue), ("PV", _problem.PvKw, Colour.Yellow)];
        var mean = HasManyDays ? $", mean of {Count(_problem.LoadKw.DayCount(), "day")}" : "";
        return new(
            "Load, wind, sun and prices",
            renewableKwh > 0 && loadKwh > 0
                ? $"Wind and PV make {Percent(renewableKwh / loadKwh)} as much energy as the load uses."
                : "The profiles that the study was given.",
            new XyChart(
                $"Load, wind and PV{mean}",
                Axis.Hours(),
                Axis.PowerKw with { FromZero = true },
                [.. powers.Where(power => power.Series.Values.Any(kw => kw != 0)).Select(
                    power => MeanDay(power.Name, power.Series) with { Colour = power.Colour })]),
            new XyChart(
                $"Tariffs{mean}",
                Axis.Hours(),
                Price,
                HasManyDays || _problem.Tariffs.Length > 1
                    ? [.. _problem.Tariffs.Select((tariff, i) => MeanDay(i == 0 ? "This study" : tariff.Name, tariff.BuyPerKwh))]
                    : []));
    }

    private Line MeanDay(string name, DaySeries series) =>
        new(name, Edges, DaySeries.MeanOf(series.Values.Chunk(series.StepsPerDay))) { Steps = true };
}
