using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Microgrid;

/// <summary>What a microgrid's problem may hold.</summary>
internal static class MicrogridCheck
{
    /// <summary>Of each sort, in the sensitivity analysis.</summary>
    public const int MostCases = 20;
    public const double MostExactSteps = 1e11;
    public const double MostSwarmSteps = 250_000;

    public static Interval PowerPerKwh { get; } = Interval.Positive.AtMost(100);

    public static Interval FloatLifeYears { get; } = Interval.From(0.1, 100);

    public static Interval OperatingDays { get; } = Interval.From(1, 366);

    public static WholeRange ProjectYears { get; } = new(1, 100);

    /// <summary>Steps × candidates × tariffs.</summary>
    public static double Steps(MicrogridProblem problem) =>
        (double)problem.LoadKw.Values.Length * problem.CandidatesKwh.Length * problem.Tariffs.Length;

    public static void Check(MicrogridProblem problem, Field at)
    {
        var (dates, stepsPerDay, _) = problem.LoadKw;
        at[nameof(problem.LoadKw)].Rising(dates);
        at.Series(problem.LoadKw, dates, stepsPerDay, Interval.NonNegative);
        at.Series(problem.WindKw, dates, stepsPerDay, Interval.NonNegative);
        at.Series(problem.PvKw, dates, stepsPerDay, Interval.NonNegative);
        at.Each(problem.Tariffs, new(1, 1 + MostCases), (tariff, at) => at.Series(tariff.BuyPerKwh, dates, stepsPerDay, Interval.Any));
        at.Distinct(problem.Tariffs, tariff => tariff.Name);
        at.Number(problem.SubsidyPerKwh, Interval.NonNegative);
        at.Part(problem.Battery, CheckBattery);
        at.Part(problem.Economics, CheckEconomics);
        at.Sizes(problem.CandidatesKwh, Interval.Positive);
        at.Part(problem.Sensitivity, CheckSensitivity);
        at.Number(problem.Seed, CommonRanges.Seed);

        var mostSteps = problem.Dispatch == MicrogridDispatch.HybridPso ? MostSwarmSteps : MostExactSteps;
        if (Steps(problem) > mostSteps)
        {
            at.Refuse($"has {Steps(problem):N0} steps × candidates × tariffs. The limit of its dispatch is {mostSteps:N0}.");
        }
    }

    private static void CheckBattery(MicrogridBattery battery, Field at)
    {
        at.Number(battery.CostPerKwh, Interval.NonNegative);
        at.Number(battery.RenewalPerKwh, Interval.NonNegative);
        at.Number(battery.UpkeepPerKwhYear, Interval.NonNegative);
        at.Number(battery.PowerPerKwh, PowerPerKwh);
        at.Cells(battery.ChargeEfficiency, battery.DischargeEfficiency, battery.SocMin, battery.SocMax, battery.SocStart);
        at.Number(battery.FloatLifeYears, FloatLifeYears);
        at.Part(battery.CycleLife, CommonChecks.CycleLife);
    }

    private static void CheckEconomics(MicrogridEconomics economics, Field at)
    {
        at.Number(economics.OperatingDays, OperatingDays);
        at.Part(economics.Rates, CommonChecks.Rates);
        at.Whole(economics.ProjectYears, ProjectYears);
    }

    private static void CheckSensitivity(MicrogridSensitivity sensitivity, Field at)
    {
        var cases = new WholeRange(0, MostCases);
        at.Numbers(sensitivity.CostsPerKwh, cases, Interval.NonNegative.Computed());
        at.Numbers(sensitivity.SubsidiesPerKwh, cases, Interval.NonNegative);
        at.Numbers(sensitivity.PriceScales, cases, Interval.Positive);
    }
}
