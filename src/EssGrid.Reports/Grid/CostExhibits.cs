using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What the plan costs and saves, and how close to the optimum it is.</summary>
internal sealed class CostExhibits(GridResult result, GridTerms terms)
{
    /// <summary>Below this a gap is within the solver's tolerances, and says nothing.</summary>
    private const double SmallestGap = 1e-7;

    private const string PenaltyNote = "Unserved load, unmet reserve and renewable shortfall are valued at the study's penalties.";

    /// <summary>A part that only some studies have is left out of the others.</summary>
    private static readonly (string Name, Func<CostParts, double> Of, bool IsUsual)[] Parts =
    [
        ("Batteries", costs => costs.Investment, true),
        ("Sites", costs => costs.Sites, false),
        ("Added generation and lines", costs => costs.Additions, false),
        ("Battery operation", costs => costs.StorageOperation, true),
        ("Generation", costs => costs.Generation, true),
        ("CO2", costs => costs.Co2, false),
        ("Starts", costs => costs.Starts, false),
        ("No-load running", costs => costs.NoLoad, false),
        ("Reserve", costs => costs.Reserve, true),
        ("Unserved load", costs => costs.UnservedLoad, true),
        ("Unmet reserve", costs => costs.UnmetReserve, true),
        ("Renewable shortfall", costs => costs.UnmetRenewable, true),
        ("Risk premium", costs => costs.RiskPremium, false),
    ];

    private bool Builds => !result.Plan.IsEmpty;

    private string CostTitle => GridTerms.Capitalised(terms.Cost);

    public Table Summary()
    {
        var money = MoneyScale.For([result.CostWithoutStorage, result.TotalCost], terms.Currency);
        string? Scaled(double? amount) => amount is { } known && double.IsFinite(known) ? $"{money.Format(known)} {money.Unit}" : null;
        return Table.OfFacts(
            $"{CostTitle} {terms.Per}, over {Count(result.Scenarios.Length, "scenario")}",
            (result.AdditionsWithoutStorage.IsEmpty ? "Without storage" : "With the alternatives alone", Scaled(result.CostWithoutStorage)),
            ("With this plan", Builds ? Scaled(result.TotalCost) : null),
            ("Saving", Builds ? Scaled(result.CostWithoutStorage - result.TotalCost) : null),
            (result.Reduction is { } all ? $"On all {Count(all.Paths, "path")}" : "", Scaled(result.Reduction?.CostOnAllPaths)),
            ("Value of adapting to the branches", Scaled(result.FixedSchedule?.TotalCost - result.TotalCost)),
            ("Value of planning for uncertainty (VSS)", Scaled(result.Value?.Vss)),
            ("Value of perfect foresight (EVPI)", Scaled(result.Value?.Evpi)),
            (result.Confidence is null ? "Distance from the optimum, at most" : "Distance from their optimum, at most",
                double.IsFinite(result.Gap) ? GapText(result.Gap) : null));
    }

    public Section Split()
    {
        CostRow[] parts =
        [
            .. Parts.Where(part => part.IsUsual || part.Of(result.Costs) != 0 || Math.Abs(part.Of(result.CostsWithoutStorage)) > 0)
                .Select(part => new CostRow(part.Name, part.Of(result.CostsWithoutStorage), part.Of(result.Costs))),
        ];
        var total = new CostRow("Total", result.CostWithoutStorage, result.TotalCost);
        return Builds && terms.HasBaseline ? SplitOfSaving(parts, total) : SplitOfCost([.. parts.Where(part => part.With != 0)], total);
    }

    public Section? ByScenario()
    {
        if (result.Scenarios.Length < 2)
        {
            return null;
        }

        var without = Duration("Without storage", CostWithout) with { Colour = Colour.Orange };
        var with = Duration("With this plan", CostWith) with { Colour = Colour.Blue };
        var compares = Builds && terms.HasBaseline;
        var costs = new XyChart(
            "Total cost by scenario, dearest first",
            Axis.Percent("Probability of this cost or more") with { Range = (0, 1) },
            terms.MoneyAxis("Cost"),
            compares ? [without, with] : [Builds ? with : without]);
        var savings = new XyChart(
            "Saving after paying for the batteries, largest first",
            Axis.Percent("Probability of this saving or more") with { Range = (0, 1) },
            terms.MoneyAxis("Saving") with { FromZero = true },
            Duration("Saving", scenario => CostWithout(scenario) - CostWith(scenario)));

        return compares
            ? new("Good years and bad", $"{HowOftenItPays()} {Worst(with, without)}", costs, savings)
            : new("Good years and bad", Spread(with), costs);
    }

    public Section? Uncertainty()
    {
        if (result.Value is not { } value || (value.Vss ?? value.Evpi) is null)
        {
            return null;
        }

        (string Name, double? Cost)[] costs =
        [
            ("Best plan for the average scenario, in that scenario (EV)", value.Ev),
            ("Best plan for the average scenario, over all scenarios (EEV)", value.Eev),
            ("This plan, over all scenarios", result.TotalCost),
            ("A plan for each scenario, with perfect foresight", value.WaitAndSee),
        ];
        var money = MoneyScale.For(costs.Select(row => row.Cost ?? 0), terms.Currency);
        var table = Table.Of(
            $"{CostTitle} by way of planning",
            costs.Where(row => row.Cost is not null),
            ("Way of planning", row => row.Name),
            ($"Cost ({money.Unit} {terms.Per})", row => money.Format(row.Cost!.Value)));

        var vss = value.Vss switch
        {
            null => "",
            > 0 => $"A plan made for the average scenario alone would cost {Amount(value.Vss)} {terms.Per} more than this one (VSS). ",
            _ => "A plan made for the average scenario alone would do no worse than this one (VSS). ",
        };
        var evpi = value.Evpi is null ? "" : $"Knowing the scenario before building would save {Amount(value.Evpi)} {terms.Per} (EVPI).";
        return new("What uncertainty costs", (vss + evpi).TrimEnd(), table);
    }

    public Section? Convergence()
    {
        if (result.PlanWasGiven)
        {
            return null;
        }

        const string Title = "How close to the optimum";
        var point = double.IsFinite(result.LowerBound) && result.Gap < 1
            ? $"On these scenarios no plan can be cheaper than this one by more than {GapText(result.Gap)}."
            : "The search stopped before it had a useful bound on the cost of the best plan.";
        var iterations = result.Iterations.RemoveAll(iteration => !double.IsFinite(iteration.UpperBound));
        if (iterations.Length < 2)
        {
            return new(Title, point);
        }

        var (x, numbers) = (Axis.Count("Iteration"), iterations.Select(iteration => (double)iteration.Number));
        var bounds = new XyChart(
            "Bounds on the total cost",
            x,
            terms.MoneyAxis("Cost"),
            new Line("Best plan so far", numbers, iterations.Select(iteration => iteration.UpperBound)),
            new Line("Lower bound", numbers, iterations.Select(iteration => iteration.LowerBound)));
        var gap = new XyChart(
            "Gap between the bounds, on a logarithmic scale",
            x,
            Axis.Percent("Gap") with { Logarithmic = true },
            new Line("Gap", numbers, iterations.Select(iteration => Math.Max(iteration.Gap, SmallestGap))));
        return new(Title, $"{point} The search took {Count(result.Iterations.Length, "iteration")}.", bounds, gap);
    }

    private static string GapText(double gap) => Percent(Math.Max(gap, SmallestGap));

    private double CostWith(ScenarioOutcome scenario) => scenario.OperatingCost + result.Costs.Investment + result.Costs.Sites + result.Costs.Additions;

    private double CostWithout(ScenarioOutcome scenario) => scenario.OperatingCostWithoutStorage + result.CostsWithoutStorage.Additions;

    private string HowOftenItPays()
    {
        var all = result.Scenarios;
        var paying = all.Where(scenario => CostWith(scenario) < CostWithout(scenario)).ToList();
        var weight = all.All(scenario => scenario.Probability == all[0].Probability)
            ? ""
            : $" ({Percent(paying.Sum(scenario => scenario.Probability))} by probability)";
        return $"The plan pays for itself in {Fixed(paying.Count, 0)} of the {Count(all.Length, "scenario")}{weight}.";
    }

    private string Worst(Line with, Line without)
    {
        var subject = terms.HasStages ? "The worst scenario, in every year," : "The worst year";
        return $"{subject} costs {Amount(with.Y.Max())} with it, and {Amount(without.Y.Max())} without.";
    }

    private string Spread(Line costs)
    {
        var subject = terms.HasStages ? "The horizon" : "A year";
        return $"{subject} costs between {Amount(costs.Y.Min())} and {Amount(costs.Y.Max())}, depending on the scenario.";
    }

    private Section SplitOfSaving(CostRow[] parts, CostRow total)
    {
        var money = MoneyScale.For([total.Without, total.With], terms.Currency);
        var table = Table.Of(
            $"{CostTitle} ({money.Unit} {terms.Per})",
            parts.Append(total),
            ("Part", row => row.Name),
            ("Without storage", row => money.Format(row.Without)),
            ("With this plan", row => money.Format(row.With)),
            ("Saving", row => money.Format(row.Saving)));
        var chart = new BarChart(
            "Saving by part of the cost",
            terms.MoneyAxis("Saving"),
            [.. parts.Select(part => part.Name)],
            new Bars("Saves", parts.Select(part => part.Saving > 0 ? part.Saving : double.NaN)) { Colour = Colour.Green },
            new Bars("Costs", parts.Select(part => part.Saving < 0 ? part.Saving : double.NaN)) { Colour = Colour.Orange })
        {
            Horizontal = true,
            Stacked = true,
        };

        var main = parts.MaxBy(part => part.Saving)!;
        var point = $"The batteries cost {Amount(result.Costs.Investment)} {terms.Per}."
            + (main.Saving > 0 ? $" The largest saving is on {(main.Name == "CO2" ? main.Name : main.Name.ToLowerInvariant())}: {Amount(main.Saving)} {terms.Per}." : "");
        return new("Where the saving comes from", point, chart, table with { EndsWithTotal = true, Note = PenaltyNote });
    }

    private Section SplitOfCost(CostRow[] parts, CostRow total)
    {
        var chart = new BarChart(
            $"{CostTitle} by part",
            terms.MoneyAxis("Cost"),
            [.. parts.Select(part => part.Name)],
            new Bars("Cost", parts.Select(part => part.With)))
        {
            Horizontal = true,
            Note = PenaltyNote,
        };
        var point = parts.MaxBy(part => part.With) is { } main
            ? $"{main.Name} is the largest part: {Amount(main.With)} of {Amount(total.With)} {terms.Per}."
            : "Running this grid costs nothing.";
        return new("What the cost is made of", point, chart);
    }

    /// <summary>A duration curve: each scenario is a step as wide as its probability.</summary>
    private Line Duration(string name, Func<ScenarioOutcome, double> cost)
    {
        var dearestFirst = result.Scenarios.OrderByDescending(cost).ToList();
        List<double> edges = [0];
        foreach (var scenario in dearestFirst)
        {
            edges.Add(edges[^1] + scenario.Probability);
        }

        return new(name, edges, [.. dearestFirst.Select(cost)]) { Steps = true };
    }

    private string? Amount(double? amount) => amount is { } known ? Money(known, terms.Currency) : null;

    private sealed record CostRow(string Name, double Without, double With)
    {
        public double Saving => Without - With;
    }
}
