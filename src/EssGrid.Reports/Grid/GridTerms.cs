using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;

namespace EssGrid.Reports.Grid;

/// <summary>How a grid report speaks of money: by the year or as a present value, expected or weighted for risk.</summary>
internal sealed class GridTerms(GridResult result, string currency)
{
    public string Currency => currency;

    public bool HasStages => !result.Years.IsEmpty;

    public bool HasTree => !result.Tree.IsEmpty;

    /// <summary>Ends the title of an exhibit that adds up what several nodes of a tree buy.</summary>
    public string OfBranches => HasTree ? ", expected over the branches" : "";

    /// <summary>False where the network cannot balance without storage, so that there is nothing to compare a plan with.</summary>
    public bool HasBaseline => !double.IsNaN(result.CostWithoutStorage);

    /// <summary>What follows an amount.</summary>
    public string Per => HasStages ? "in present value" : "a year";

    public string Cost => result.Risk is { Weight: > 0 } ? "risk-weighted cost" : "expected cost";

    /// <summary>The year that the figures of operation describe.</summary>
    public string Year => HasStages ? Figures.Label(result.Years[^1].LastYear) : "a year";

    /// <summary>The batteries that serve in that year.</summary>
    public IEnumerable<PlannedBattery> InService => result.Plan.Where(battery => battery.LastYear == result.Years.LastOrDefault()?.LastYear);

    /// <summary>Opens a text about operation.</summary>
    public string YearNote => HasStages ? $"These figures are for {Year}, the last year{OfBranches}. " : "";

    /// <summary>Ends a note on values that are averaged.</summary>
    public string OfScenarios => result.Scenarios.Length > 1 ? ", averaged over the scenarios." : ".";

    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Span(int? first, int? last) =>
        first == last ? Figures.Label(first ?? 0) : $"{Figures.Label(first ?? 0)} to {Figures.Label(last ?? 0)}";

    /// <summary>A year, and in a tree its node.</summary>
    public static string When(int year, string? node) => Figures.Label(year) + (node is null ? "" : $", {node}");

    public string Amount(double amount) => $"{Figures.Money(amount, currency)} {Per}";

    public Axis MoneyAxis(string title) => Axis.Money(title, currency, Per);
}
