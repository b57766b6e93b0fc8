using EssGrid.Core.Series;
using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Plant;

/// <summary>What a plant's problem may hold.</summary>
internal static class PlantCheck
{
    public const int MostCandidates = 10_000;
    public const double LongestHorizonHours = 12;

    /// <summary>The most that a series of power may reach, as a multiple of the capacity.</summary>
    public const double HighestOutput = 1.25;

    public static WholeRange StepMinutes { get; } = new(5, 60);

    public static WholeRange Samples { get; } = new(1, 2000);

    public static WholeRange Scenarios { get; } = new(1, 50);

    public static Interval Discount { get; } = Interval.NonNegative.Below(1);

    public static Interval HeldOutShare { get; } = Interval.From(0.1, 0.5);

    public static void Check(PlantProblem problem, Field at)
    {
        var history = problem.History;
        at.Part(history, CheckHistory);
        at.Part(problem.Market, (market, at) =>
        {
            at.Numbers(market.PricePerKwh, LengthOf(history), Interval.Any.Computed());
            at.Numbers(market.PenaltyPerKwh, LengthOf(history), Interval.NonNegative.Computed());
        });
        at.Part(problem.Battery, CheckBattery);
        at.Part(problem.Candidates, CheckCandidates);
        at.Part(problem.Controller, (controller, at) => CheckController(controller, history, at));
        at.Part(problem.Holdout, (holdout, at) => at.Number(holdout.Share, HeldOutShare));
        at.Number(problem.Seed, CommonRanges.Seed);
    }

    private static WholeRange LengthOf(PlantHistory history) => CommonChecks.LengthOf(history.Dates.Length, history.StepsPerDay);

    private static void CheckHistory(PlantHistory history, Field at)
    {
        at.Number(history.CapacityKw, Interval.Positive);
        at.Length(history.Dates, new(PlantHistory.FewestDays + history.WarmUpDays(), int.MaxValue));
        at.Rising(history.Dates);
        at.Whole(history.StepsPerDay, new(DaySeries.MinutesPerDay / StepMinutes.Most, DaySeries.MinutesPerDay / StepMinutes.Least));
        at.Require(history.StepsPerDay, history.StepsPerDay % 24 == 0, $"A step must divide an hour.");

        var powerKw = Interval.From(0, HighestOutput * history.CapacityKw).Computed();
        at.Numbers(history.MeasuredKw, LengthOf(history), powerKw);
        at.Each(history.ForecastsKw, WholeRange.Any, (forecast, at) => at.Holds(forecast, LengthOf(history), powerKw));
        at.Numbers(history.ScheduleKw, history.ScheduleKw.IsEmpty ? WholeRange.Any : LengthOf(history), powerKw);
    }

    private static void CheckBattery(PlantBattery battery, Field at)
    {
        at.Number(battery.CostPerKw, Interval.NonNegative);
        at.Number(battery.CostPerKwh, Interval.NonNegative);
        at.Number(battery.UpkeepPerKwYear, Interval.NonNegative);
        at.Cells(battery.ChargeEfficiency, battery.DischargeEfficiency, battery.SocMin, battery.SocMax, battery.SocStart);
        at.Number(battery.LifeYears, CommonRanges.LifeYears);
        at.Part(battery.CycleLife, CommonChecks.CycleLife);
        at.Number(battery.ShallowDepth, CommonRanges.Depth);
        at.Number(battery.Discount, Discount);
    }

    private static void CheckCandidates(PlantCandidates candidates, Field at)
    {
        at.Sizes(candidates.PowersKw, Interval.Positive);
        at.Sizes(candidates.EnergiesKwh, Interval.Positive);
        if (candidates.PowersKw.Length * candidates.EnergiesKwh.Length is > MostCandidates and var count)
        {
            at.Refuse($"has {count:N0} pairs of power and energy. The limit is {MostCandidates:N0}.");
        }
    }

    private static void CheckController(ControllerOptions controller, PlantHistory history, Field at)
    {
        var leads = history.ForecastsKw.Length;
        at.Whole(controller.StepsAhead, new(1, (int)Math.Round(LongestHorizonHours / history.StepHours())));
        at.Require(controller.StepsAhead, leads <= 1 || leads == controller.StepsAhead, $"The history has forecasts for {leads} steps.");
        at.Whole(controller.Samples, Samples);
        at.Whole(controller.Scenarios, Scenarios with { Most = Math.Min(Scenarios.Most, controller.Samples) });
        at.Number(controller.WearCostPerKwh, Interval.NonNegative);
    }
}
