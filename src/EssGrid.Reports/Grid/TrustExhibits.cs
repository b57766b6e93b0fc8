using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>How the plan fares beyond the paths that it was made for, and in the worst of them.</summary>
internal sealed class TrustExhibits(GridResult result, GridTerms terms)
{
    private static readonly Axis PathsAxis = new("Paths", "") { Logarithmic = true };

    private readonly MoneyScale _money = MoneyScale.For([result.CostWithoutStorage, result.TotalCost], terms.Currency);

    private IEnumerable<double> PathCounts => result.Counts.Select(count => (double)count.Count);

    public Table? ConfidenceSummary() => result.Confidence is not { } bounds ? null : Table.OfFacts(
        $"On {Count(bounds.Paths, "fresh path")}, with {Percent(bounds.Level)} confidence",
        ($"True expected cost {terms.Per}", Amount(bounds.ExpectedCost)),
        ("At least", Amount(bounds.ExpectedCostLow)),
        ("At most", Amount(bounds.ExpectedCostHigh)),
        ("Distance from the true optimum, at most", Percent(bounds.GapHigh)));

    public Table? RiskSummary() => result.Risk is not { } risk ? null : Table.OfFacts(
        $"Operating cost {terms.Per}, with the dearest {Percent(1 - risk.Level)} of years weighing {Percent(risk.Weight)}",
        ("Mean", Amount(risk.Mean)),
        ("Where the dearest years begin (VaR)", Amount(risk.ValueAtRisk)),
        ("Mean of the dearest years (CVaR)", Amount(risk.Cvar)),
        ("CVaR without storage", result.Plan.IsEmpty ? null : Amount(risk.CvarWithoutStorage)));

    /// <summary>Park's Table 5, with the size of each plan and its bounds.</summary>
    public Table? CountsSummary()
    {
        (string Header, Func<CountOutcome, string> Cell)[] columns =
        [
            ("Paths", count => Fixed(count.Count, 0)),
            ("Power (MW)", count => Fixed(count.Plan.PowerMw(), 1)),
            ("Cost", count => _money.Format(count.TotalCost)),
            ("EEV", count => _money.Format(count.Value?.Eev ?? double.NaN)),
            ("VSS", count => _money.Format(count.Value?.Vss ?? double.NaN)),
            ("True cost", count => _money.Format(count.Confidence?.ExpectedCost ?? double.NaN)),
            ("Gap, at most", count => Percent(count.Confidence?.GapHigh ?? double.NaN)),
        ];
        return result.Counts.IsEmpty ? null : Table.Of(
            $"By number of paths (costs in {_money.Unit} {terms.Per})",
            result.Counts,
            [.. columns.Where(column => result.Counts.Any(count => column.Cell(count) != None))]);
    }

    public Section? Confidence()
    {
        if (result.Confidence is not { } bounds)
        {
            return null;
        }

        var (low, high) = (_money.Format(bounds.ExpectedCostLow), Amount(bounds.ExpectedCostHigh));
        var searches = Count(bounds.Replications, "independent search", "independent searches");
        var furtherSaving = terms.Amount(bounds.GapHigh * Math.Abs(bounds.ExpectedCost));
        return new(
            "How far to trust the plan",
            $"On paths that it has not seen, the plan costs between {low} and {high} {terms.Per}. "
            + $"The study's own paths, at {Amount(result.TotalCost)}, are {Compared(result.TotalCost, bounds)}. "
            + $"By {searches}, no plan would save more than a further {furtherSaving} ({Percent(bounds.GapHigh)}). "
            + $"Each statement holds with {Percent(bounds.Level)} confidence, for years that behave like the history.");
    }

    public Section? Reduction() => result.Reduction is not { } reduction ? null : new(
        "Few paths for many",
        $"{Count(reduction.Kept, "weighted path")} stood for {Fixed(reduction.Paths, 0)}. "
        + $"The plan costs {Amount(result.TotalCost)} {terms.Per} on the few, and {Amount(reduction.CostOnAllPaths)} on all. "
        + "Reduction favours typical paths, so a large difference means that it dropped the shortage days.");

    /// <summary>Park's Tables 3 and 4.</summary>
    public Section? Counts()
    {
        if (result.Counts is not [.., var before, var last])
        {
            return null;
        }

        var shortestFirst = result.Counts.SelectMany(count => count.Plan).OrderBy(battery => battery.EnergyMwh / battery.PowerMw);
        string[] technologies = [.. shortestFirst.Select(battery => battery.Technology).Distinct()];
        var annual = MoneyScale.For(result.Counts.Select(count => Sum(count, null, battery => battery.AnnualCost)), terms.Currency);
        return new(
            "How the plan settles",
            $"From {Fixed(before.Count, 0)} paths to {Fixed(last.Count, 0)}, "
            + $"the plan goes from {Mw(PowerMw(before))} to {Mw(PowerMw(last))}. Each sample holds the one before it.",
            PowerByCount(technologies),
            CostByCount(),
            ByTechnology("Power (MW)", technologies, battery => battery.PowerMw, mw => Fixed(mw, 1)),
            ByTechnology($"Cost of the batteries ({annual.Unit} a year)", technologies, battery => battery.AnnualCost, annual.Format));
    }

    private static string Compared(double ownCost, ConfidenceBounds bounds) => ownCost switch
    {
        _ when ownCost < bounds.ExpectedCostLow => "milder than years at large",
        _ when ownCost > bounds.ExpectedCostHigh => "harsher than years at large",
        _ => "in line with that",
    };

    private static double PowerMw(CountOutcome count, string? technology = null) => Sum(count, technology, battery => battery.PowerMw);

    /// <param name="technology">Null for all of them.</param>
    private static double Sum(CountOutcome count, string? technology, Func<PlannedBattery, double> amount) =>
        count.Plan.Where(battery => technology is null || battery.Technology == technology).Expected(amount);

    private XyChart PowerByCount(string[] technologies)
    {
        Line Power(string? technology) =>
            new(technology ?? "Total", PathCounts, result.Counts.Select(count => PowerMw(count, technology))) { Dots = true };
        return new(
            "Power by number of paths",
            PathsAxis,
            new Axis("Power", "MW") { FromZero = true },
            [.. technologies.Length > 1 ? technologies.Select(Power) : [], Power(null) with { Colour = Colour.Black }]);
    }

    private XyChart CostByCount()
    {
        List<Trace> traces = [];
        var bounds = result.Counts.Select(count => count.Confidence).ToList();
        if (bounds.Exists(each => each is not null))
        {
            var low = bounds.Select(each => each?.ExpectedCostLow ?? double.NaN);
            var high = bounds.Select(each => each?.ExpectedCostHigh ?? double.NaN);
            var expected = bounds.Select(each => each?.ExpectedCost ?? double.NaN);
            traces.Add(new Band("Confidence interval", PathCounts, low, high) { Colour = Colour.Blue });
            traces.Add(new Line("On fresh paths", PathCounts, expected) { Dots = true, Colour = Colour.Blue });
        }

        var own = result.Counts.Select(count => count.TotalCost);
        traces.Add(new Line("On its own paths", PathCounts, own) { Dots = true, Colour = Colour.Orange });
        return new("Cost of each plan", PathsAxis, terms.MoneyAxis("Cost"), [.. traces]);
    }

    private Table ByTechnology(string title, string[] technologies, Func<PlannedBattery, double> amount, Func<double, string> format)
    {
        ImmutableArray<string> Row(string? technology) =>
            [technology ?? "Total", .. result.Counts.Select(count => format(Sum(count, technology, amount)))];
        var headers = result.Counts.Select(count => Count(count.Count, "path"));
        return new(title, ["Technology", .. headers], [.. technologies.Select(Row), Row(null)]) { EndsWithTotal = true };
    }

    private string Amount(double amount) => $"{_money.Format(amount)} {_money.Unit}";
}
