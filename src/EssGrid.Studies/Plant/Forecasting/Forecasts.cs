using System.Runtime.InteropServices;

namespace EssGrid.Studies.Plant.Forecasting;

/// <summary>What was forecast and declared for each step, whether the study gave it or not. Leads count from 1.</summary>
internal sealed class Forecasts
{
    private readonly double[][] _byLead;

    public Forecasts(PlantHistory history, int stepsAhead)
    {
        History = history;
        StepsAhead = stepsAhead;
        _byLead = history.ForecastsKw.IsEmpty
            ? ClearSkyPersistence.Forecast(history, stepsAhead)
            : [.. history.ForecastsKw.Select(forecast => ImmutableCollectionsMarshal.AsArray(forecast)!)];
        ScheduleKw = history.ScheduleKw.IsEmpty ? ImmutableCollectionsMarshal.AsImmutableArray(_byLead[^1]) : history.ScheduleKw;
    }

    public PlantHistory History { get; }

    public int StepsAhead { get; }

    /// <summary>How many leads have a forecast of their own: 1, or <see cref="StepsAhead"/>.</summary>
    public int Leads => _byLead.Length;

    public ImmutableArray<double> ScheduleKw { get; }

    /// <summary>The forecast for a step, as it was made some steps before.</summary>
    public double Kw(int step, int lead) => _byLead[Math.Min(lead, Leads) - 1][step];

    /// <summary>Measured less forecast power, as a share of capacity. It is NaN where nothing was forecast, as at night.</summary>
    public double Error(int step, int lead) =>
        Kw(step, lead) is > 0 and var forecastKw ? (History.MeasuredKw[step] - forecastKw) / History.CapacityKw : double.NaN;

    /// <summary>The errors that some days have at one time of day.</summary>
    public double[] Errors(int[] days, int timeOfDay, int lead) =>
        Array.FindAll(Array.ConvertAll(days, day => Error((day * History.StepsPerDay) + timeOfDay, lead)), double.IsFinite);
}
