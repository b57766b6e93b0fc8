using EssGrid.Core.Networks;
using EssGrid.Studies.Checking;
using static EssGrid.Studies.Feeder.FeederRanges;

namespace EssGrid.Studies.Feeder;

/// <summary>Checks a feeder's problem against <see cref="FeederRanges"/>, and its parts against each other.</summary>
internal static class FeederCheck
{
    private const int Hours = 24;

    private static readonly WholeRange Months = WholeRange.Exactly(12);

    public static void Check(FeederProblem problem, Field at)
    {
        var (buses, dates) = (problem.Network.Buses.Length, problem.Days.Dates.Length);
        at.Part(problem.Network, CheckNetwork);
        at.Whole(problem.Years, new(1, MostYears));
        at.Part(problem.Days, (days, at) => CheckDays(days, problem, at));
        at.Part(problem.Load, (load, at) => CheckLoad(load, dates, at));
        at.Part(problem.Pv, (pv, at) => CheckPv(pv, buses, dates, at));
        at.Each(problem.Patterns, new(1, MostPatterns), (pattern, at) => CheckPattern(pattern, problem.Years, at));
        at.Distinct(problem.Patterns, pattern => pattern.Name);
        at.AddUpToOne(problem.Patterns, pattern => pattern.Probability);
        at.Part(problem.Battery, (battery, at) => CheckBattery(battery, buses, at));
        at.Part(problem.Economics, (economics, at) => CheckEconomics(economics, problem.Load, at));
        at.Part(problem.Limits, CheckLimits);
        at.Part(problem.Method, CheckMethod);
    }

    /// <summary>One day that all days share, or every day.</summary>
    private static WholeRange LengthOf(ImmutableArray<double> values, int dates) =>
        CommonChecks.LengthOf(values.Length == Hours ? 1 : Math.Max(1, dates), Hours);

    private static void CheckNetwork(Network network, Field at)
    {
        NetworkCheck.Check(network, at);
        if (!RadialNetwork.TryCreate(network, out _, out var obstacle))
        {
            at.Refuse($"is no radial feeder. {obstacle}");
        }
    }

    private static void CheckDays(FeederDays days, FeederProblem problem, Field at)
    {
        var isDrawn = problem.Load.Generator is not null || problem.Pv.Generator is not null;
        at.Length(days.Dates, new(isDrawn ? 1 : 0, MostDays));
        at.Rising(days.Dates);
        at.Numbers(days.ChargePerKwh, LengthOf(days.ChargePerKwh, days.Dates.Length), Interval.Any.Computed());
        at.Numbers(days.DischargePerKwh, LengthOf(days.DischargePerKwh, days.Dates.Length), Interval.Any.Computed());
    }

    private static void CheckLoad(FeederLoad load, int dates, Field at)
    {
        at.Number(load.Scale, CommonRanges.NetworkScale);
        at.Number(load.Growth, CommonRanges.Rate);
        at.Numbers(load.Profile, load.Generator is null ? LengthOf(load.Profile, dates) : WholeRange.Exactly(0), LoadFactor.Computed());
        at.Part(load.Generator, (generator, at) =>
        {
            at.Numbers(generator.Monthly, Months, LoadFactor);
            at.Numbers(generator.Hourly, WholeRange.Exactly(Hours), LoadFactor);
            at.Number(generator.Variation, LoadVariation);
        });
    }

    private static void CheckPv(FeederPv pv, int buses, int dates, Field at)
    {
        at.Each(pv.Sites, new(0, MostPvBuses), (site, at) =>
        {
            at.Index(site.Bus, buses, "buses");
            at.Number(site.Share, Interval.Fraction);
        });
        at.Distinct(pv.Sites, site => site.Bus);
        at.AddUpToOne(pv.Sites, site => site.Share);
        CheckPowerFactor(pv.PowerFactor, at);
        var length = pv.Generator is null ? LengthOf(pv.Profile, dates) : WholeRange.Exactly(0);
        at.Numbers(pv.Profile, length, Interval.From(0, HighestPv).Computed());
        at.Part(pv.Generator, (generator, at) =>
        {
            at.Number(generator.LatitudeDegrees, Latitude);
            at.Number(generator.Variation, Interval.Fraction);
            at.Numbers(generator.PanelTemperatureC, Months, PanelTemperatureC);
        });
    }

    private static void CheckPowerFactor(double powerFactor, Field at)
    {
        at.Number(powerFactor, PowerFactor);
        at.Require(powerFactor, Math.Abs(powerFactor) >= LeastPowerFactor, $"Its size must be at least {LeastPowerFactor}.");
    }

    private static void CheckPattern(GrowthPattern pattern, int years, Field at)
    {
        at.Number(pattern.Probability, Interval.Positive.AtMost(1).Computed());
        at.Numbers(pattern.InstalledKw, WholeRange.Exactly(years), Interval.NonNegative.Computed());
        at.Each(pattern.StageYears, new(1, MostStages), (year, at) => at.Holds(year, new(1, years)));
        at.Rising(pattern.StageYears);
        at[nameof(pattern.StageYears)][0].Holds(pattern.StageYears[0], WholeRange.Exactly(1));
    }

    private static void CheckBattery(FeederBattery battery, int buses, Field at)
    {
        at.Indices(battery.Buses, new(1, MostBatteryBuses), buses, "buses");
        at.Distinct(battery.Buses, bus => bus);
        at.Number(battery.CostPerKw, Interval.NonNegative);
        at.Number(battery.CostPerKwh, Interval.NonNegative);
        at.Number(battery.CostDecline, CommonRanges.Rate);
        at.Number(battery.CycleLife, CycleLife);
        at.Cells(battery.ChargeEfficiency, battery.DischargeEfficiency, battery.SocMin, battery.SocMax);
        CheckPowerFactor(battery.PowerFactor, at);

        var (powerKw, energyKwh) = battery.Largest;
        at[nameof(battery.Largest)].Number(powerKw, LargestSize);
        at[nameof(battery.Largest)].Number(energyKwh, LargestSize);
        at.Number(battery.PowerStepKw, SizeStep.AtMost(Math.Min(powerKw, energyKwh)));
        at.Number(battery.MinPowerKw, Interval.From(0, Math.Min(powerKw, energyKwh)));
        at.Number(battery.EnergyStepKwh, SizeStep.AtMost(energyKwh));
    }

    private static void CheckEconomics(FeederEconomics economics, FeederLoad load, Field at)
    {
        at.Part(economics.Rates, CommonChecks.Rates);
        at.Part(economics.Fuel, (fuel, at) =>
        {
            at.Number(fuel.PerMwh, Interval.NonNegative);
            at.Number(fuel.PerMwSquaredHour, Interval.NonNegative);
        });
        at.Number(economics.OutageCostPerKwh, Interval.NonNegative);
        at.Each(economics.Outages, new(0, MostOutages), (outage, at) =>
        {
            at.Number(outage.RatePerYear, OutagesPerYear);
            at.Number(outage.RepairHours, RepairHours);
            at.Number(outage.LoadShare, Interval.Fraction);
        });
        at.Number(economics.UpgradeCost, Interval.NonNegative);
        at.Require(economics.UpgradeCost, economics.UpgradeCost == 0 || load.Growth > 0, $"It must be 0 unless the load grows.");
    }

    private static void CheckLimits(FeederLimits limits, Field at)
    {
        at.Number(limits.MinVoltagePu, MinVoltagePu);
        at.Number(limits.MaxVoltagePu, MaxVoltagePu.Above(limits.MinVoltagePu));
        at.Number(limits.Confidence, Interval.Fraction);
        at.Number(limits.SubstationKw, Interval.Positive);
    }

    private static void CheckMethod(FeederMethod method, Field at)
    {
        at.Whole(method.Clusters, Clusters);
        at.Whole(method.Particles, Particles);
        at.Whole(method.Generations, Generations);
        at.Number(method.Seed, CommonRanges.Seed);
    }
}
