using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Feeder;
using static EssGrid.Studies.Feeder.FeederRanges;

namespace EssGrid.Formats.Feeder;

/// <summary>The <c>load</c> and <c>pv</c> sections of a feeder study.</summary>
internal static class ProfileKeys
{
    private const int Months = 12;
    private const int Hours = 24;

    private static readonly Shape<LoadGenerator> LoadGeneratorShape = Shape.Mapping(keys => new LoadGenerator(
        keys.Optional(
            "monthly",
            Shape.In(LoadFactor).List(Months, Months),
            [.. Enumerable.Repeat(1.0, Months)],
            "A factor for each month."),
        keys.Required("hourly", Shape.In(LoadFactor).List(Hours, Hours), "A factor for each hour of the day, from midnight."),
        keys.Optional("variation", Shape.In(LoadVariation), 0.05, "The standard deviation of each day's random factor.")));

    private static readonly Shape<PvGenerator> PvGeneratorShape = Shape.Mapping(keys =>
    {
        var degrees = Shape.In(PanelTemperatureC);
        var byMonth = Shape.Either(
            degrees.Select(celsius => Enumerable.Repeat(celsius, Months).ToImmutableArray()), degrees.List(Months, Months));
        return new PvGenerator(
            keys.Required("latitude", Shape.In(Latitude), "In degrees, negative in the south."),
            keys.Optional("variation", Shape.Fraction, 0.8, "Each day's random factor is uniform within this of 1."),
            keys.Optional("temperature_c", byMonth, [.. Enumerable.Repeat(25.0, Months)], "Of the panels: one number, or one for each month."));
    });

    public static Shape<double> PowerFactor { get; } = Shape.In(FeederRanges.PowerFactor).Check((factor, key) =>
    {
        if (Math.Abs(factor) < LeastPowerFactor)
        {
            key.Refuse("It must be from 0.5 to 1, or from -0.5 to -1 to absorb reactive power while feeding in.");
        }
    });

    public static Shape<LoadInput> Load { get; } = Shape.Mapping(keys =>
    {
        keys.OneOf("profile", "generator");
        return new LoadInput(
            keys.Optional("growth", CommonKeys.Rate, 0, "The yearly growth of every load, as a fraction."),
            keys.Optional(
                "profile",
                PerUnit(SeriesShape.NonNegative(SeriesQuantity.PerUnit), HighestLoad, "peak"),
                "A series, per unit of the network file's loads."),
            keys.Optional("generator", LoadGeneratorShape, "Draws each year's days in place of a profile."));
    });

    public static Shape<PvInput> Pv(NetworkFile? network, int years) => Shape.Mapping(keys =>
        {
            keys.OneOf("profile", "generator");
            return new PvInput(
                keys.Required("buses", FeederNetworkKeys.Buses(network, MostPvBuses), "Where the PV is connected."),
                keys.Optional(
                    "shares",
                    Shape.Positive.List(max: MostPvBuses),
                    [],
                    "For each of those buses, its part of the PV, in any unit. Default: equal."),
                keys.Optional("power_factor", PowerFactor, 1, "Positive to supply reactive power, negative to absorb it."),
                keys.Optional(
                    "profile",
                    PerUnit(WeatherShape.Solar(SeriesQuantity.PerUnit), HighestPv, "the plant's rating"),
                    "A series, per unit of the installed power."),
                keys.Optional("generator", PvGeneratorShape, "Draws each year's days in place of a profile."),
                keys.Required("growth", GrowthKeys.Patterns(years), "How the installed PV grows: one pattern, or several that may come."));
        })
        .Check((pv, key) =>
        {
            if (!pv.Shares.IsEmpty && pv.Shares.Length != pv.Buses.Length)
            {
                key["shares"].Fault($"has {pv.Shares.Length} numbers for {pv.Buses.Length} buses. Give one for each.");
            }
        });

    private static Shape<SeriesInput> PerUnit(Shape<SeriesInput> series, double highest, string divisor) => series.Check((input, key) =>
    {
        if (input.Days.Values.Max() is var peak && peak > highest)
        {
            key.Fault($"reaches {Wording.Number(peak)}, and must be per unit, at most {Wording.Number(highest)}. "
                + $"For a file, set 'per_unit_of' to {divisor}.");
        }
    });
}

internal sealed record LoadInput(double Growth, SeriesInput? Profile, LoadGenerator? Generator);

internal sealed record PvInput(
    ImmutableArray<int> Buses,
    ImmutableArray<double> Shares,
    double PowerFactor,
    SeriesInput? Profile,
    PvGenerator? Generator,
    ImmutableArray<GrowthPattern> Patterns)
{
    public ImmutableArray<PvSite> Sites()
    {
        var shares = Shares.IsEmpty ? [.. Buses.Select(_ => 1.0)] : Shares;
        return [.. Buses.Zip(shares, (bus, share) => new PvSite(bus, share / shares.Sum()))];
    }
}
