using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Reliability;
using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Results;

/// <summary>What a planner must know before trusting a grid study's answer.</summary>
internal static class GridWarnings
{
    public static IEnumerable<string> OfSearch(Answer answer, bool unmetGap, bool unmetTolerance)
    {
        if (answer.AreAlternativesOpen)
        {
            yield return "The run stopped before the best alternatives were found. The cost without storage may be far too high, so do not quote the saving.";
        }
        else if (answer is { Stopped: true, Sizing: null or { Stopped: false } })
        {
            yield return "The plan and its cost are complete, but the run stopped before its analyses were.";
        }

        if (unmetGap && !answer.Stopped)
        {
            yield return "The bounds stopped closing before they met solver.gap. The plan and its lower bound hold; ask for a wider gap.";
        }

        if (unmetTolerance)
        {
            var (paths, gapHigh) = (answer.Operation.Sample.Count, answer.Confidence!.GapHigh);
            yield return Invariant($"With {paths} paths, the most allowed, the bound on the optimality gap is {gapHigh:0.###%}. ")
                + "Allow more paths, or a wider tolerance.";
        }
    }

    /// <summary>Where the model, or its sample, is a poor guide to the real grid.</summary>
    public static IEnumerable<string> OfModel(GridModel model, Answer answer)
    {
        var (years, paths) = (answer.Operation.Epochs.Select(epoch => epoch.Expected).ToArray(), answer.Operation.Sample.Count);
        if (answer.Operation.Parts().MainPenalty is var (name, share))
        {
            yield return Invariant($"Penalties are {share:0.#%} of the cost, so they decide the plan. ")
                + $"shortages.csv shows where {name} falls: check the inputs there, and the penalties.";
        }

        if (answer.WithoutStorage.Obstacle is { } obstacle)
        {
            var range = model.Problem.Analyses.Contains(GridAnalysis.Range) ? ", and so no range" : "";
            yield return $"There is no cost without storage to compare with{range}, since the network then cannot balance "
                + obstacle.Explain(model, answer.WithoutStorage.Sample);
        }

        if (answer.FixedSchedule is { TotalCost: double.NaN })
        {
            yield return "No one schedule lets the network balance in every branch, so the worth of adapting has no figure.";
        }

        if (years.Max(year => year.PassedThroughMwh / Math.Max(1, year[Tally.Discharge])) is > 0.01 and var passed)
        {
            yield return Invariant($"{passed:0%} of the batteries' output is charged and discharged within the same hour. ")
                + "The model allows that at a solar farm, to spare the reserve margin; a real battery cannot do it, so its value is overstated.";
        }

        if (years.Max(year => year.SwitchedMwh / Math.Max(1, year[Tally.Discharge])) is > 0.01 and var switched)
        {
            yield return Invariant($"{switched:0%} of the batteries' output is charged and discharged within the same hour, ")
                + "by turns, to use up surplus power. A real battery can do that, but it wears for it: check the operating cost.";
        }

        if (model.Grids[0].Units.Any(unit => unit is { Type: UnitType.Thermal, Options.IsCommitted: true }))
        {
            yield return "Commitment is relaxed: a unit may be partly on. That understates the cost of starts, and what storage saves of it.";
        }

        if (years.Any(year => year.AngleBreach > 0))
        {
            yield return "Some bus angles are more than 180° from the reference bus's. DC power flow is a poor guide at such loadings.";
        }

        if (model.Problem.Risk is { Weight: > 0 } risk && paths * (1 - risk.Level) < 5 - 1e-9)
        {
            yield return Invariant($"The worst {1 - risk.Level:0.#%} of {paths} paths is fewer than five of them, ")
                + "so the CVaR rests on very few. Use more paths, or a lower risk.level.";
        }
    }

    public static IEnumerable<string> OfReliability(ReliabilityOutcome reliability)
    {
        var (with, without) = (reliability.WithPlan.UnservedMwh, reliability.WithoutStorage.UnservedMwh);
        if (double.IsNaN(with.Mean + without.Mean))
        {
            yield return $"The adequacy analysis has no figures {(double.IsNaN(with.Mean) ? "with the plan" : "without storage")}, and no capacity credit: "
                + "in some draw the network cannot balance, even with load shed. Look for output that must run, and for loads that cannot be shed.";
        }
        else if (without.Mean == 0)
        {
            yield return Invariant($"No load went unserved in {reliability.Draws:N0} draws, even without the plan, so it has no capacity credit to measure. ")
                + "Give the units a forced_outage_rate, or raise the load.";
        }
        else if (!reliability.IsPrecise)
        {
            var worst = new[] { with, without }.Where(each => each.Mean > 0).Max(each => each.Error / each.Mean);
            yield return Invariant($"After {reliability.Draws:N0} draws, the most allowed, the standard error of the unserved energy is {worst:0.#%} of it")
                + $"{(with.Mean == 0 ? ", and none was short with the plan" : "")}. Raise adequacy.max_draws for a closer figure.";
        }
    }

    /// <summary>A few full sites are usual. These limits shape the whole plan.</summary>
    public static IEnumerable<string> OfBindingLimits(GridModel model, double[] plan)
    {
        var (storage, sites) = (model.Problem.Storage, model.Fleet.Sites.Length);
        var mostFull = model.Schedule.Epochs.Select((_, epoch) => PlanTables.FullSitesIn(epoch, model, plan).Count()).Max();
        if (mostFull > 0 && (mostFull == storage.SiteRules?.MaxSites || PlanTables.FullSites(model, plan) == sites))
        {
            var which = mostFull < sites && storage.SiteRules?.MaxSites is not null ? " that may be used" : "";
            yield return $"Every site{which} is at storage.site_limit_mw, so that limit sets the size of the plan. "
                + "More storage may pay, if there is room for it.";
        }

        foreach (var batteries in model.Schedule.Purchases(plan).GroupBy(purchase => purchase.Technology))
        {
            var technology = model.Problem.Storage.Technologies[batteries.Key];
            var hours = batteries.Sum(battery => battery.EnergyMwh) / batteries.Sum(battery => battery.PowerMw);
            if (technology.LongestDurationHours > technology.DurationHours && hours > 0.99 * technology.LongestDurationHours)
            {
                yield return $"The batteries of '{technology.Name}' are as long as max_duration_h allows. Longer ones may pay.";
            }
        }
    }
}
