using EssGrid.Studies.Plant.Control;
using EssGrid.Studies.Plant.Forecasting;

namespace EssGrid.Studies.Plant;

/// <summary>What follows from a problem before any battery is tried: its forecasts, its days, and what each scheme expects.</summary>
internal sealed class PlantModel
{
    private readonly Lazy<TimeDividedDensities> _densities;
    private readonly Lazy<ErrorScenarios> _timeDivided;
    private readonly Lazy<ErrorScenarios> _normal;
    private readonly ErrorPaths _noErrors;
    private readonly double[] _meanPricesPerKwh;

    public PlantModel(PlantProblem problem)
    {
        Problem = problem;
        Forecasts = new(problem.History, problem.Controller.StepsAhead);
        Days = DaySplit.Of(problem.History, problem.Holdout);
        _densities = new(() => new(Forecasts, Days.Fitting));
        _timeDivided = new(() => new(Forecasts, Densities, Days.Fitting, problem.Controller, problem.Seed));
        _normal = new(() => new(Forecasts, new OneNormal(Forecasts, Days.Fitting), Days.Fitting, problem.Controller, problem.Seed));
        _noErrors = ErrorPaths.None(problem.Controller.StepsAhead);
        _meanPricesPerKwh = [.. problem.Market.PricePerKwh.Chunk(problem.History.StepsPerDay).Select(day => day.Average())];
    }

    public PlantProblem Problem { get; }

    public Forecasts Forecasts { get; }

    public DaySplit Days { get; }

    public TimeDividedDensities Densities => _densities.Value;

    public StorageTerms Terms(double wearCostPerKwh) =>
        new(Problem.History.StepHours(), Problem.Battery.ChargeEfficiency, Problem.Battery.DischargeEfficiency, wearCostPerKwh);

    public DateTime Start(int step)
    {
        var (day, time) = Math.DivRem(step, Problem.History.StepsPerDay);
        return Problem.History.Dates[day].ToDateTime(TimeOnly.MinValue).AddSeconds(Math.Round(3600 * time * Problem.History.StepHours()));
    }

    public Horizon NewHorizon() => new(Problem.Controller.StepsAhead, Problem.Controller.Scenarios);

    /// <summary>Fills in what is known at a step. Of the measured power that is the present and the past alone.</summary>
    public void Look(int step, Scheme scheme, Horizon horizon)
    {
        var (history, market) = (Problem.History, Problem.Market);
        var paths = scheme switch
        {
            Scheme.TimeDivided => _timeDivided.Value.After(step),
            Scheme.Normal => _normal.Value.After(step),
            _ => _noErrors,
        };
        horizon.StepsAhead = StepsAhead(step);
        horizon.Probabilities = paths.Probabilities;
        horizon.MeanPricePerKwh = _meanPricesPerKwh[step / history.StepsPerDay];
        for (var lead = 0; lead <= horizon.StepsAhead; lead++)
        {
            var then = step + lead;
            horizon.Market[lead] = new(Forecasts.ScheduleKw[then], market.PricePerKwh[then], market.PenaltyPerKwh[then], market.Surplus);
            var forecastKw = lead == 0 ? history.MeasuredKw[step] : Forecasts.Kw(then, lead);
            for (var scenario = 0; scenario < paths.Errors.Length; scenario++)
            {
                horizon.PvKw[scenario][lead] = lead == 0 || forecastKw == 0
                    ? forecastKw
                    : Math.Clamp(
                        forecastKw + (history.CapacityKw * paths.Errors[scenario][lead - 1]), 0, Math.Max(history.CapacityKw, forecastKw));
            }
        }
    }

    /// <summary>A horizon ends at midnight where the history lacks the next day.</summary>
    private int StepsAhead(int step)
    {
        var (dates, stepsPerDay) = (Problem.History.Dates, Problem.History.StepsPerDay);
        var (day, time) = Math.DivRem(step, stepsPerDay);
        var goesOn = day + 1 < dates.Length && dates[day + 1].DayNumber == dates[day].DayNumber + 1;
        return goesOn ? Problem.Controller.StepsAhead : Math.Min(Problem.Controller.StepsAhead, stepsPerDay - 1 - time);
    }
}
