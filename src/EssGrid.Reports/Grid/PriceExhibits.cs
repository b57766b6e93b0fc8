using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What power is worth at each bus, and what the batteries earn at those prices.</summary>
internal sealed class PriceExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 10;
    private const double KwPerMw = 1000;

    private string PerMwh => $"{terms.Currency} per MWh";

    public Section? Earnings()
    {
        if (result.Plan.IsEmpty || result.Prices.IsEmpty)
        {
            return null;
        }

        var shown = result.Plan.Take(RowsShown).ToList();
        var holdsReserve = result.Plan.Any(battery => battery.ReserveRevenue > 0);
        Bars PerKw(string name, Func<PlannedBattery, double> amount, Colour colour) =>
            new(name, shown.Select(battery => amount(battery) / (KwPerMw * battery.PowerMw))) { Colour = colour };
        var chart = new BarChart(
            "Revenue against cost, for each kW",
            Axis.Money("Revenue or cost", terms.Currency, "per kW a year"),
            [.. shown.Select(Name)],
            PerKw("Revenue", Revenue, Colour.Green),
            PerKw("Cost", battery => battery.AnnualCost, Colour.Orange))
        {
            Horizontal = true,
        };

        var money = MoneyScale.For(shown.Select(battery => Math.Max(Revenue(battery), battery.AnnualCost)), terms.Currency);
        var table = Table.Of(
            $"What each battery earns ({money.Unit} a year)",
            shown,
            ("Battery", Name),
            ("Power (MW)", battery => Fixed(battery.PowerMw, 1)),
            ("From energy", battery => money.Format(battery.EnergyRevenue)),
            ("From reserve", battery => money.Format(battery.ReserveRevenue)),
            ("Cost", battery => money.Format(battery.AnnualCost)),
            ("Cycles a year", battery => Fixed(battery.CyclesPerYear, 0)));

        var reserve = holdsReserve ? $", {Money(result.Plan.Expected(battery => battery.ReserveRevenue), terms.Currency)} of it from reserve" : "";
        var cycles = result.Plan.Expected(battery => battery.CyclesPerYear * battery.EnergyMwh) / result.Plan.Expected(battery => battery.EnergyMwh);
        var point = $"At the model's prices the batteries earn {Money(result.Plan.Expected(Revenue), terms.Currency)} a year{reserve}, "
            + $"and cost {Money(result.Plan.Expected(battery => battery.AnnualCost), terms.Currency)}. They cycle {Number(cycles)} times a year."
            + (result is { PlanWasGiven: false, Risk: null or { Weight: 0 } } && result.Plan.All(EarnsItsCost)
                ? " In a best plan a battery earns just its cost, or more where its site is full: the rest of the saving goes to the system."
                : "");
        var note = "Revenue from energy is sales less purchases and the operating cost."
            + (result.Plan.Length > shown.Count ? $" These are the {shown.Count} largest; plan.csv lists them all." : "");
        return new("What the batteries earn", point, chart, table with { Note = note });
    }

    public Section? Prices()
    {
        if (result.Prices.IsEmpty)
        {
            return null;
        }

        var ranked = result.Prices.OrderByDescending(price => price.WithPlan.Mean).ToList();
        double[] ranks = [.. ranked.Select((_, index) => index + 1.0)];
        var builds = !result.Plan.IsEmpty;
        Trace[] without = builds && terms.HasBaseline
            ? [new Line("Mean without storage", ranks, ranked.Select(price => price.WithoutStorage.Mean)) { Colour = Colour.Orange, Stroke = Stroke.Dashed }]
            : [];
        var chart = new XyChart(
            "Price by bus",
            Axis.Count("Bus, dearest first"),
            new Axis("Price", PerMwh),
            [
                new Band("5th to 95th percentile", ranks, ranked.Select(price => price.WithPlan.Low), ranked.Select(price => price.WithPlan.High))
                {
                    Colour = Colour.Sky,
                },
                .. without,
                new Line(builds ? "Mean with this plan" : "Mean", ranks, ranked.Select(price => price.WithPlan.Mean)) { Colour = Colour.Blue },
            ]);

        var shown = ranked.Count <= RowsShown ? ranked : [.. ranked.Take(RowsShown / 2), .. ranked.TakeLast(RowsShown / 2)];
        var table = Table.Of(
            $"{(shown.Count < ranked.Count ? "The dearest and the cheapest buses" : "Prices")} ({PerMwh})",
            shown,
            ("Bus", price => Label(price.Bus)),
            ("Mean", price => Fixed(price.WithPlan.Mean, 2)),
            ("5th percentile", price => Fixed(price.WithPlan.Low, 2)),
            ("95th percentile", price => Fixed(price.WithPlan.High, 2)),
            ("Mean without storage", price => Fixed(price.WithoutStorage.Mean, 2)));

        var (dearest, cheapest) = (Number(ranked[0].WithPlan.Mean), Number(ranked[^1].WithPlan.Mean));
        var point = "A bus's price is what one more MWh there would cost the system, penalties included. "
            + (dearest == cheapest
                ? $"Its mean is {dearest} {PerMwh} everywhere."
                : $"Its mean runs from {cheapest} {PerMwh} at bus {Label(ranked[^1].Bus)} to {dearest} at bus {Label(ranked[0].Bus)}.");
        return new("Prices", terms.YearNote + point, chart, table with { Note = "prices.csv has every bus." });
    }

    /// <summary>Not so after a stop, by the extensive form's prices, or where a battery is there only to let the network balance.</summary>
    private static bool EarnsItsCost(PlannedBattery battery) => Revenue(battery) >= 0.99 * battery.AnnualCost;

    private static double Revenue(PlannedBattery battery) => battery.EnergyRevenue + battery.ReserveRevenue;

    private static string Name(PlannedBattery battery) =>
        $"{battery.Technology} at {battery.Site}" + (battery.Year is { } year ? $", {GridTerms.When(year, battery.Node)}" : "");
}
