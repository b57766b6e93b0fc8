using EssGrid.Core.Series;
using EssGrid.Core.Weather;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>Wind and PV output as a value of a study file: a series of power, or the weather and the plant that it drives.</summary>
internal static class WeatherShape
{
    private const double MastHeightM = 10;

    /// <summary>A year of midnight sun puts less than this share of its energy between 22:00 and 04:00.</summary>
    private const double MostAtNight = 0.02;

    /// <param name="quantity">Power in kW or MW, or a share of capacity.</param>
    public static Shape<SeriesInput> Wind(SeriesQuantity quantity) =>
        Shape.Either(
            SeriesShape.NonNegative(quantity),
            Shape.Mapping(keys => DeclareWind(keys, quantity)).Then((farm, key) => WindPower(farm, key, quantity)));

    /// <param name="quantity">Power in kW or MW, or a share of capacity.</param>
    public static Shape<SeriesInput> Solar(SeriesQuantity quantity) =>
        Shape.Either(
            SeriesShape.NonNegative(quantity),
            Shape.Mapping(keys => DeclareSolar(keys, quantity)).Then((farm, key) => SolarPower(farm, key, quantity)))
        .Check(WarnOfNight);

    /// <summary>The usual cause is a file in UTC that does not say so. A constant is meant as it is.</summary>
    private static void WarnOfNight(SeriesInput pv, StudyKey key)
    {
        var days = pv.Days;
        var atNight = days.Values.Where((_, step) => ((step % days.StepsPerDay) + 0.5) * days.StepHours() is < 4 or > 22).Sum();
        if (days.StepsPerDay > 1 && atNight > MostAtNight * days.Values.Sum())
        {
            key.Warn(
                Invariant($"produces {100 * atNight / days.Values.Sum():0}% of its energy at night, from 22:00 to 04:00. ")
                + "If its file is in UTC, set 'time_zone' to the site's zone, and 'stamps_time_zone: UTC' unless the file says so.");
        }
    }

    private static double DeclareRating(Keys keys, SeriesQuantity quantity, string description) =>
        quantity.Unit is null ? 1 : keys.Required($"rated_{quantity.Unit.Name.ToLowerInvariant()}", Shape.Positive, description);

    private static WindFarm DeclareWind(Keys keys, SeriesQuantity quantity)
    {
        var usual = new WindTurbine();
        return new(
            keys.Required("speed", SeriesShape.NonNegative(SeriesQuantity.WindSpeed), "The wind speed, as a series in m/s."),
            DeclareRating(keys, quantity, "The rated power of all turbines together."),
            new(
                keys.Optional("cut_in_m_per_s", Shape.NonNegative, usual.CutInMPerS, "The speed at which output starts."),
                keys.Optional("rated_m_per_s", Shape.Positive, usual.RatedMPerS, "The speed at which output reaches the rated power."),
                keys.Optional("cut_out_m_per_s", Shape.Positive, usual.CutOutMPerS, "The speed at which the turbines stop.")),
            keys.Optional("hub_height_m", Shape.Positive.AtMost(500), "Raises the speed to this height by the one-seventh power law."),
            keys.Optional("measured_height_m", Shape.Positive.AtMost(500), "The height of the speed. Default: its file's, or else 10."));
    }

    private static SeriesInput WindPower(WindFarm farm, StudyKey key, SeriesQuantity quantity)
    {
        var (cutIn, rated, cutOut) = farm.Turbine;
        if (!(cutIn < rated && rated <= cutOut))
        {
            key.Fault(
                Invariant($"has speeds of {cutIn}, {rated} and {cutOut} m/s. ")
                + "They must rise from cut_in_m_per_s through rated_m_per_s to cut_out_m_per_s.");
        }

        if (farm is { HubHeightM: null, MeasuredHeightM: not null })
        {
            key.Fault("has measured_height_m and no hub_height_m. Give both, or neither.");
        }

        var measured = farm.MeasuredHeightM ?? farm.Speed.HeightM ?? MastHeightM;
        if (farm.HubHeightM is null && measured < MastHeightM)
        {
            key.Warn(Invariant($"takes the speed as measured, {measured} m above the ground, where it is low. Set hub_height_m."));
        }

        var shares = farm.Speed.Days.Select(speed => farm.Turbine.Output(WindTurbine.SpeedAtHub(speed, measured, farm.HubHeightM ?? measured)));
        var height = farm.HubHeightM is { } hub ? Invariant($"raised from {measured} to {hub} m") : "as measured";
        key.Study.Fact(
            SeriesShape.Title(key),
            Invariant($"from the speed {height}; {Rating(farm.Rated, quantity)}capacity factor {100 * shares.Values.Average():0.0}%"));
        return new(key, shares.Select(share => share * farm.Rated));
    }

    private static SolarFarm DeclareSolar(Keys keys, SeriesQuantity quantity) => new(
        keys.Required("irradiance", SeriesShape.NonNegative(SeriesQuantity.Irradiance), "The irradiance on the modules, as a series in W/m2."),
        keys.Optional("temperature", SeriesShape.Of(SeriesQuantity.Temperature), "The air temperature, as a series in C. Default: 25."),
        DeclareRating(keys, quantity, "The output at 1,000 W/m2 and 25 C: efficiency times area."));

    private static SeriesInput SolarPower(SolarFarm farm, StudyKey key, SeriesQuantity quantity)
    {
        var air = farm.Temperature ?? new(key, DaySeries.OfAnyDay([PvArray.StandardTemperatureC]));
        var weather = SeriesLineUp.Together(key, [farm.Irradiance, air], null);
        var shares = weather[0].Zip(weather[1], PvArray.Output);
        var temperature = farm.Temperature is null ? "at 25 C" : "and temperature";
        key.Study.Fact(
            SeriesShape.Title(key),
            Invariant($"from irradiance {temperature}; ")
            + Invariant($"{Rating(farm.Rated, quantity)}capacity factor {100 * shares.Values.Average():0.0}%"));

        // A share is of a farm's capacity at the grid, which cold sunshine cannot exceed.
        return new(key, shares.Select(share => quantity.Unit is null ? Math.Min(1, share) : share * farm.Rated));
    }

    private static string Rating(double rated, SeriesQuantity quantity) =>
        quantity.Unit is null ? "" : Invariant($"{rated:#,0.###} {quantity.UnitName} rated; ");

    private sealed record WindFarm(SeriesInput Speed, double Rated, WindTurbine Turbine, double? HubHeightM, double? MeasuredHeightM);

    private sealed record SolarFarm(SeriesInput Irradiance, SeriesInput? Temperature, double Rated);
}
