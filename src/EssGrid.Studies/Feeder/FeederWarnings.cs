using EssGrid.Studies.Feeder.Search;
using static System.FormattableString;

namespace EssGrid.Studies.Feeder;

/// <summary>What a planner should know before acting on a feeder's plan.</summary>
internal static class FeederWarnings
{
    /// <summary>The typical days are too few where every day gives an NPV that differs by more than this share of the investment.</summary>
    private const double ReductionTolerance = 0.02;

    public static IEnumerable<string> Of(FeederProblem problem, FeederResult result)
    {
        foreach (var outcome in result.Patterns)
        {
            var under = result.Patterns.Length > 1 ? $"Under the pattern '{outcome.Plan.Pattern.Name}', " : "";
            foreach (var warning in Of(problem.Limits, outcome))
            {
                yield return under == "" ? char.ToUpperInvariant(warning[0]) + warning[1..] : under + warning;
            }
        }

        var step = new Catalogue(problem.Battery).Step;
        var totals = result.Best.Plans.Select(plan => plan.Stages[^1].Total).ToList();
        if (totals.Exists(total => total.PowerKw + (0.999 * step.PowerKw) > problem.Battery.Largest.PowerKw))
        {
            yield return "The plan reaches battery.max_power_kw. A larger battery may be better.";
        }

        if (totals.Exists(total => total.EnergyKwh + (0.999 * step.EnergyKwh) > problem.Battery.Largest.EnergyKwh))
        {
            yield return "The plan reaches battery.max_energy_kwh. A larger battery may be better.";
        }
    }

    private static IEnumerable<string> Of(FeederLimits limits, PatternOutcome outcome)
    {
        var (plan, rough) = (outcome.Plan, outcome.OnTypicalDays);
        if (!plan.MeetsLimits)
        {
            yield return $"no plan that was found meets the limits. With the nearest, {Breach(limits, plan)}. "
                + "Try another bus or larger maxima, or reinforce the feeder.";
        }

        if (rough is not null && Math.Abs(rough.Benefits.Npv - plan.Benefits.Npv) > ReductionTolerance * plan.Benefits.Investment)
        {
            yield return Invariant($"the plan's NPV is {plan.Benefits.Npv:N0}, but {rough.Benefits.Npv:N0} on the typical days ")
                + "that chose it. Raise scenarios.clusters.";
        }
    }

    private static string Breach(FeederLimits limits, FeederPlan plan)
    {
        var (share, span) = limits.Over == ConfidenceSpan.Horizon
            ? (plan.VoltageShare, "all hours")
            : (plan.WorstYearVoltageShare, "the worst year's hours");
        return share < limits.Confidence - 1e-10
            ? Invariant($"voltages hold in {100 * share:0.###}% of {span}, and {100 * limits.Confidence:0.###}% is required")
            : limits.SubstationKw is { } mostKw ? Invariant($"the substation carries more than its {mostKw:N0} kW")
            : "the load flow has no solution in some hours in which the battery runs";
    }
}
