using System.Text.Json;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Feeder;
using static EssGrid.Studies.Feeder.FeederRanges;

namespace EssGrid.Formats.Feeder;

/// <summary>The keys <c>pv.growth</c> and <c>stages</c> of a feeder study. A number of years is 0 where the horizon is at fault.</summary>
internal static class GrowthKeys
{
    private const int UsualStages = 3;

    /// <summary>Lets three times 0.333 pass.</summary>
    private const double ProbabilityTolerance = 0.0015;

    /// <summary>The patterns have no stages yet.</summary>
    public static Shape<ImmutableArray<GrowthPattern>> Patterns(int years) => Shape.Mapping(keys =>
        {
            keys.OneOf("pattern", "forecast_kw");
            return new PatternInput(
                keys.Optional("name", Shape.Text, "What the results call it. Default: its pattern, or forecast."),
                keys.Optional("probability", Shape.Positive.AtMost(1), "Give it for all patterns or for none, which makes them equally likely."),
                keys.Optional("pattern", Shape.Choice<GrowthShape>(), "How the PV gets from initial_kw to final_kw."),
                keys.Optional("initial_kw", Shape.NonNegative, "The PV in the first year. Default: 0."),
                keys.Optional("final_kw", Shape.NonNegative, "The PV in the last year."),
                keys.Optional("forecast_kw", Shape.NonNegative.List(max: MostYears), "The PV in service in each year of the horizon."));
        })
        .Check((pattern, key) => CheckPattern(pattern, key, years))
        .OneOrList(max: MostPatterns)
        .Then((patterns, key) => Weigh(patterns, key, years));

    /// <summary>Gives, for a forecast of the PV, the first year of each stage.</summary>
    public static Shape<Segmentation> Stages(int years) => Shape.Either(
        Shape.Integer(1, MostStages).Then((count, key) =>
        {
            if (years > 0 && count > years)
            {
                key.Refuse($"There cannot be more stages than the {years} years of the horizon.");
            }

            return ByGrowth(count);
        }),
        Shape.Integer(1, MostYears).List(max: MostStages).Then((starts, key) =>
        {
            if (starts[0] != 1 || starts.Zip(starts.Skip(1)).Any(pair => pair.First >= pair.Second) || (years > 0 && starts[^1] > years))
            {
                key.Fault($"is [{string.Join(", ", starts)}]. List the first year of each stage, rising from 1, within the horizon.");
            }

            return (Segmentation)(_ => starts);
        }));

    public static Segmentation Usual(int years) => ByGrowth(Math.Min(UsualStages, years));

    private static Segmentation ByGrowth(int count) => installedKw => GrowthCurve.Fit(installedKw).StageYears(count);

    private static void CheckPattern(PatternInput pattern, StudyKey key, int years)
    {
        if (pattern.ForecastKw is not { } forecast)
        {
            if (pattern.FinalKw is null)
            {
                key["final_kw"].Refuse("Add it: the PV in the last year, in kW.");
            }
        }
        else if (pattern.InitialKw is not null || pattern.FinalKw is not null)
        {
            key.Fault("has forecast_kw, which gives every year's PV. Leave out initial_kw and final_kw.");
        }
        else if (years > 0 && forecast.Length != years)
        {
            key["forecast_kw"].Fault($"has {forecast.Length} numbers, and the horizon has {years} years. Give one for each year.");
        }
    }

    private static ImmutableArray<GrowthPattern> Weigh(ImmutableArray<PatternInput> patterns, StudyKey key, int years)
    {
        var total = patterns.Sum(pattern => pattern.Probability ?? 1.0 / patterns.Length);
        if (patterns.Count(pattern => pattern.Probability is null) is > 0 and var lacking && lacking < patterns.Length)
        {
            key.Fault("has a probability for some patterns only. Give one for each, or for none.");
        }
        else if (Math.Abs(total - 1) > ProbabilityTolerance)
        {
            key.Fault($"has probabilities that add up to {Wording.Number(total)}. They must add up to 1.");
        }

        foreach (var name in patterns.CountBy(pattern => pattern.Title).Where(name => name.Value > 1))
        {
            key.Fault($"has {name.Value} patterns called {Wording.Quote(name.Key)}. Give each a name of its own.");
        }

        return
        [
            .. patterns.Select(pattern => new GrowthPattern(
                pattern.Title,
                (pattern.Probability ?? 1.0 / patterns.Length) / total,
                pattern.ForecastKw ?? PvGrowth.Forecast(pattern.Shape!.Value, pattern.InitialKw ?? 0, pattern.FinalKw!.Value, years),
                [])),
        ];
    }

    private sealed record PatternInput(
        string? Name, double? Probability, GrowthShape? Shape, double? InitialKw, double? FinalKw, ImmutableArray<double>? ForecastKw)
    {
        public string Title => Name ?? (Shape is { } shape ? JsonNamingPolicy.KebabCaseLower.ConvertName(shape.ToString()) : "forecast");
    }
}

internal delegate ImmutableArray<int> Segmentation(ImmutableArray<double> installedKw);
