using EssGrid.Core.Scenarios;

namespace EssGrid.Examples.Synthetic;

/// <summary>A year of demand, over its own peak, that follows the clock, the week and the weather.</summary>
internal static class SyntheticLoad
{
    /// <summary>Homes: a small morning peak and a large evening one.</summary>
    public static double[] Residential(SyntheticWeather weather, int seed) => Make(
        weather, seed, weekend: 0.6, weatherShare: 1, ripple: 0.015,
        (hour, activity) => 0.5 + (0.18 * activity * Bump(hour, 7.5, 1.3)) + (0.15 * Bump(hour, 13, 4)) + (0.5 * Bump(hour, 19.5, 2.3)));

    /// <summary>Offices and shops: a plateau over working hours.</summary>
    public static double[] Commercial(SyntheticWeather weather, int seed) => Make(
        weather, seed, weekend: 0.6, weatherShare: 0.6, ripple: 0.02,
        (hour, activity) => 0.42 + (0.58 * activity * Plateau(hour, 7.5, 18.5)));

    /// <summary>A factory on two shifts, with a midday break.</summary>
    public static double[] Industrial(SyntheticWeather weather, int seed) => Make(
        weather, seed, weekend: 0.35, weatherShare: 0.15, ripple: 0.05,
        (hour, activity) => 0.35 + (0.65 * activity * (Plateau(hour, 6.5, 22) - (0.25 * Bump(hour, 12.5, 0.6)))));

    /// <summary>A whole power system, which peaks on summer evenings.</summary>
    public static double[] PowerSystem(SyntheticWeather weather, int seed)
    {
        var (homes, offices, factories) = (Residential(weather, seed), Commercial(weather, seed + 1), Industrial(weather, seed + 2));
        return OverPeak(weather.Year.Series(step => 0.1 + (0.62 * homes[step]) + (0.16 * offices[step]) + (0.12 * factories[step])));
    }

    /// <param name="shape">Takes the hour, and the day's activity: 1, or <paramref name="weekend"/>.</param>
    private static double[] Make(
        SyntheticWeather weather, int seed, double weekend, double weatherShare, double ripple, Func<double, double, double> shape)
    {
        var (year, random) = (weather.Year, new SeededRandom(seed));
        var (slow, fast) = (year.Noise(random, 30), year.Noise(random, 1.5));
        var indoorsC = weather.TemperatureC[0];
        return OverPeak(year.Series(step =>
        {
            // Buildings follow the air some hours late.
            indoorsC += (weather.TemperatureC[step] - indoorsC) * (1 - Math.Exp(-year.StepHours / 4));
            var heatingAndCooling = (0.036 * Math.Max(0, indoorsC - 20)) + (0.016 * Math.Max(0, 13 - indoorsC));
            var activity = year.Start(step).DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? weekend : 1;
            return (shape(year.Hour(step), activity) + (weatherShare * heatingAndCooling)) * Math.Exp(ripple * (slow[step] + fast[step]));
        }));
    }

    private static double Bump(double hour, double centre, double width) =>
        Math.Exp(-0.5 * Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2));

    private static double Plateau(double hour, double from, double to) => (Math.Tanh(1.2 * (hour - from)) - Math.Tanh(1.2 * (hour - to))) / 2;

    private static double[] OverPeak(double[] values)
    {
        var peak = values.Max();
        return Array.ConvertAll(values, value => value / peak);
    }
}
