using System.Text.Json;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Plant;
using static System.FormattableString;

namespace EssGrid.Formats.Plant;

/// <summary>The study file of the plant kind.</summary>
internal sealed class PlantFormat : StudyFormat<PlantInputs>
{
    private const int UsualStepMinutes = 15;

    public override string Kind => "plant";

    protected override PlantInputs Declare(Keys keys) => new(
        keys.Required("plant", PlantKeys.Plant, "The PV plant and its history."),
        keys.Required("market", PlantKeys.Market, "What the plant earns, and what missing its schedule costs."),
        keys.Required("battery", PlantKeys.Battery, "The battery on offer."),
        keys.Required("economics", PlantKeys.Economics, "How an investment becomes a daily cost."),
        keys.Section("candidates", PlantKeys.Candidates, "The sizes to try."),
        keys.Section("controller", PlantKeys.Controller, "How the battery is run."),
        keys.Section("holdout", PlantKeys.Holdout, "The days on which the answer is checked."));

    protected override void CheckAcross(PlantInputs inputs, StudyKey study)
    {
        if (inputs is not { Plant.Measured: { } measured, Controller: { HorizonHours: > 0, StepMinutes: not 0 } controller })
        {
            return;
        }

        var (stepMinutes, steps) = (StepMinutes(inputs), StepsAhead(inputs));
        if (stepMinutes < MinutesOf(measured))
        {
            study["controller"]["step_minutes"].Refuse(
                $"The measured power has steps of {MinutesOf(measured)} minutes, and it cannot be finer.");
        }
        else if (Math.Abs(steps - Math.Round(steps)) > 1e-6 || steps < 0.5)
        {
            study["controller"].Fault(
                $"looks {Wording.Number(controller.HorizonHours)} h ahead. Make horizon_h a whole number of {stepMinutes}-minute steps.");
        }
        else if (inputs.Plant.ForecastsByLead is { IsDefaultOrEmpty: false, Length: var leads } && leads != Math.Round(steps))
        {
            study["plant"]["forecasts_by_lead"].Fault(
                $"has {leads} series, and the horizon has {Wording.Number(steps)} steps of {stepMinutes} minutes. "
                + "Give one for each, or change controller.horizon_h.");
        }
    }

    protected override JsonElement Pack(PlantInputs inputs, StudyKey study)
    {
        var (plant, market) = (inputs.Plant, inputs.Market);
        var forecasts = plant.Forecast is null ? plant.ForecastsByLead : [plant.Forecast];
        var aligned = SeriesLineUp.Align(
            study,
            [plant.Measured, plant.Schedule, market.Price.Series, market.Penalty.Series, .. forecasts],
            DaySeries.MinutesPerDay / StepMinutes(inputs));
        var history = new PlantHistory(
            plant.CapacityKw,
            aligned[0].Dates,
            aligned[0].StepsPerDay,
            aligned[0].Values,
            [.. aligned[4..].Select(forecast => forecast.Values)],
            plant.Schedule is null ? [] : aligned[1].Values);
        if (PlantHistory.FewestDays + history.WarmUpDays() is var needed && history.Dates.Length < needed)
        {
            study["plant"]["measured"].Fault(
                $"has {history.Dates.Length} whole days in common with the other series. Give at least {needed}, and best a year.");
            return default;
        }

        ImmutableArray<double> OrTen(ImmutableArray<double> sizes, int parts) =>
            sizes.IsEmpty ? [.. Enumerable.Range(1, 10).Select(i => i * plant.CapacityKw / parts)] : sizes;
        var problem = new PlantProblem(
            history,
            new(market.Price.Over(aligned[2]).Values, market.Penalty.Over(aligned[3]).Values, market.Surplus),
            inputs.Battery with { Discount = inputs.Discount },
            new(OrTen(inputs.Candidates.PowersKw, 50), OrTen(inputs.Candidates.EnergiesKwh, 10)),
            inputs.Controller.Options with { StepsAhead = (int)Math.Round(StepsAhead(inputs)) },
            inputs.Holdout,
            study.Study.Seed);
        StateFacts(problem, study);
        return PlantKind.Pack(problem);
    }

    private static int MinutesOf(SeriesInput series) => DaySeries.MinutesPerDay / series.Days.StepsPerDay;

    private static int StepMinutes(PlantInputs inputs) =>
        inputs.Controller.StepMinutes ?? Math.Clamp(MinutesOf(inputs.Plant.Measured), UsualStepMinutes, 60);

    private static double StepsAhead(PlantInputs inputs) => 60 * inputs.Controller.HorizonHours / StepMinutes(inputs);

    private static void StateFacts(PlantProblem problem, StudyKey study)
    {
        var (history, controller, battery) = (problem.History, problem.Controller, problem.Battery);
        var (powersKw, energiesKwh) = problem.Candidates;
        var horizon = Invariant($"{controller.StepsAhead * history.StepHours():0.##} h");
        if (history.ForecastsKw.IsEmpty)
        {
            study["plant"].Warn(
                $"has no forecast, so clear-sky persistence stands in, after {history.WarmUpDays()} days of learning the clear sky. "
                + "A real forecast usually errs less, and leaves less for a battery to earn.");
        }

        var split = DaySplit.Of(history, problem.Holdout);
        study.Study.Fact("Schedule", (history.ScheduleKw.IsEmpty ? $"The forecast made {horizon} before" : "As given")
            + $"; surplus is {(problem.Market.Surplus == Surplus.Paid ? "sold" : "curtailed")}");
        study.Study.Fact("Controller", Invariant($"Looks {horizon} ahead at {controller.Scenarios} of {controller.Samples} error paths"));
        study.Study.Fact("Battery", Invariant(
            $"{battery.CostPerKw:#,0.##} per kW and {battery.CostPerKwh:#,0.##} per kWh; ")
            + Invariant($"{battery.LifeYears} years or {battery.CycleLife.Cycles(1):N0} full cycles; ")
            + Invariant($"charge {battery.SocMin:0.#%} to {battery.SocMax:0.#%}; discount rate {battery.Discount:0.##%}"));
        study.Study.Fact("Candidates", Invariant(
            $"{powersKw.Length * energiesKwh.Length:N0}: {powersKw[0]:#,0.#} to {powersKw[^1]:#,0.#} kW, ")
            + Invariant($"{energiesKwh[0]:#,0.#} to {energiesKwh[^1]:#,0.#} kWh"));
        study.Study.Fact("Holdout", Invariant($"{split.Fitting.Length:N0} days fit and size, and {split.HeldOut.Length:N0} check"));
    }
}

internal sealed record PlantInputs(
    PlantInput Plant,
    MarketInput Market,
    PlantBattery Battery,
    double Discount,
    PlantCandidates Candidates,
    ControllerInput Controller,
    Holdout Holdout);
