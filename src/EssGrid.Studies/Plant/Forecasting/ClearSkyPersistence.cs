namespace EssGrid.Studies.Plant.Forecasting;

/// <summary>
/// The forecast that the sky stays as clear as it is: the clear-sky power of the step ahead, times the present ratio of measured
/// to clear-sky power. Both come from past measurements alone, so the plant's position and tilt are not needed.
/// </summary>
internal static class ClearSkyPersistence
{
    /// <summary>A step's clear-sky power is the most that was measured at that time of day on this many days before.</summary>
    private const int ClearSkyDays = 14;

    private const double RecentHours = 1;

    /// <summary>The ratio means little in the dark, so that of the last 24 hours joins in as if it had this share of capacity.</summary>
    private const double DuskShare = 0.02;

    /// <summary>For each lead, nearest first, the forecast for each step that was made that many steps before it.</summary>
    /// <param name="stepsAhead">At most a day's.</param>
    public static double[][] Forecast(PlantHistory history, int stepsAhead)
    {
        var clearKw = ClearSky(history);
        var ratios = Ratios(history, clearKw);
        var forecasts = new double[stepsAhead][];
        for (var lead = 1; lead <= stepsAhead; lead++)
        {
            var forecast = forecasts[lead - 1] = new double[clearKw.Length];
            for (var step = lead; step < forecast.Length; step++)
            {
                forecast[step] = ratios[step - lead] * clearKw[step];
            }
        }

        return forecasts;
    }

    private static double[] ClearSky(PlantHistory history)
    {
        var clearKw = new double[history.MeasuredKw.Length];
        for (var step = 0; step < clearKw.Length; step++)
        {
            for (var days = 1; days <= Math.Min(ClearSkyDays, step / history.StepsPerDay); days++)
            {
                clearKw[step] = Math.Max(clearKw[step], history.MeasuredKw[step - (days * history.StepsPerDay)]);
            }
        }

        return clearKw;
    }

    private static double[] Ratios(PlantHistory history, double[] clearKw)
    {
        var (measuredSums, clearSums) = (RunningSums(history.MeasuredKw.AsSpan()), RunningSums(clearKw));
        var recentSteps = (int)Math.Ceiling(RecentHours / history.StepHours());
        var duskKw = DuskShare * history.CapacityKw * recentSteps;
        var ratios = new double[clearKw.Length];
        for (var step = 0; step < ratios.Length; step++)
        {
            double Last(int steps, double[] sums) => sums[step + 1] - sums[Math.Max(0, step + 1 - steps)];
            var clearDay = Last(history.StepsPerDay, clearSums);
            var daily = clearDay > 0 ? Last(history.StepsPerDay, measuredSums) / clearDay : 1;
            ratios[step] = Math.Clamp((Last(recentSteps, measuredSums) + (daily * duskKw)) / (Last(recentSteps, clearSums) + duskKw), 0, 1);
        }

        return ratios;
    }

    private static double[] RunningSums(ReadOnlySpan<double> values)
    {
        var sums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + values[i];
        }

        return sums;
    }
}
