using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Microgrid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Microgrid;

/// <summary>The two criteria against capacity and against the market: the paper's Figures 5, 7 and 8 and its Table 2.</summary>
internal sealed class CriteriaExhibits(MicrogridResult result, string currency)
{
    private const int UnitPriceBars = 12;

    private readonly CapacityAppraisal _featured = result.Featured;

    public Table Summary() => Table.OfFacts(
        "Criteria",
        ("Best capacity, not discounted (static)", result.Best.EnergyKwh > 0 ? Kwh(result.Best.EnergyKwh) : "none"),
        ("Best capacity, discounted (dynamic)", result.BestDynamic.EnergyKwh > 0 ? Kwh(result.BestDynamic.EnergyKwh) : "none"),
        ("Largest capacity that pays", result.ProfitBoundaryKwh is { } boundary ? Kwh(boundary) : null),
        ("Break-even unit price", $"{Money(_featured.BreakEvenCostPerKwh, currency)} per kWh"),
        ($"Daily saving of {Kwh(_featured.EnergyKwh)}", Money(_featured.MeanDay.Saving, currency)),
        ("The same, dispatched exactly", result.ExactDailySaving is { } exact ? Money(exact, currency) : null));

    public Table OverLife()
    {
        (string Name, double Amount)[] parts =
        [
            ("Saved on purchases", _featured.LifetimeSaving),
            ("Subsidy", _featured.LifetimeSubsidy),
            ("Investment", -_featured.Investment),
            ("Upkeep", -_featured.LifetimeUpkeep),
        ];
        var scale = MoneyScale.For(parts.Select(part => part.Amount), currency);
        var rows = parts.Where(part => part.Amount != 0).Append((Name: "Profit (static criterion)", Amount: _featured.StaticCriterion));
        return Table.Of(
            $"{Kwh(_featured.EnergyKwh)} over its life",
            rows,
            ("Part", row => row.Name),
            (scale.Unit, row => scale.Format(row.Amount))) with
        { EndsWithTotal = true };
    }

    public Section AgainstCapacity()
    {
        var capacities = result.Candidates.Select(candidate => candidate.EnergyKwh);
        List<Trace> traces =
        [
            new Level("Break-even", 0) { Colour = Colour.Grey },
            new Line("Static criterion", capacities, result.Candidates.Select(candidate => candidate.StaticCriterion)) { Colour = Colour.Blue },
            new Line(
                "Dynamic criterion",
                capacities,
                result.Candidates.Select(candidate => candidate.DynamicCriterion)) { Colour = Colour.Orange },
            new MarkedPoint("Best, static", result.Best.EnergyKwh, result.Best.StaticCriterion) { Colour = Colour.Blue },
            new MarkedPoint("Best, dynamic", result.BestDynamic.EnergyKwh, result.BestDynamic.DynamicCriterion) { Colour = Colour.Orange },
        ];
        if (result.ProfitBoundaryKwh is { } boundary && boundary <= capacities.Last())
        {
            traces.Add(new MarkedPoint("Profit boundary", boundary, 0) { Colour = Colour.Red });
        }

        var point = result.Best.EnergyKwh == 0 ? "Every candidate costs more over its life than it earns."
            : $"The profit is highest at {Kwh(result.Best.EnergyKwh)}"
                + (result.ProfitBoundaryKwh is { } end ? $", and turns into a loss beyond {Kwh(end)}." : ".");
        var economics = result.Problem.Economics;
        return new(
            "Criteria against capacity",
            point,
            new XyChart("Profit by capacity", Axis.EnergyKwh, Axis.Money("Criterion", currency), [.. traces])
            {
                Note = "The static criterion is the profit over one battery's life, not discounted. The dynamic criterion is the present value "
                + $"of {Count(economics.ProjectYears, "year")} at {Percent(economics.Rates.Discount)}, "
                + "with renewals and the last battery's residual value.",
            });
    }

    public Section AgainstUnitPrice()
    {
        var (breakEven, cost) = (_featured.BreakEvenCostPerKwh, result.Problem.Battery.CostPerKwh);
        var step = RoundStep(Math.Max(breakEven, cost) * 1.3 / UnitPriceBars);
        var prices = Enumerable.Range(1, (int)Math.Ceiling(Math.Max(breakEven, cost) * 1.3 / step)).Select(i => i * step).ToList();
        Columns Side(string name, Func<double, bool> holds, Colour colour) =>
            new(name, prices.Where(holds), prices.Where(holds).Select(price => (breakEven - price) * _featured.EnergyKwh)) { Colour = colour };

        return new(
            "Unit price",
            breakEven > 0
                ? $"{Kwh(_featured.EnergyKwh)} pays for itself below {Money(breakEven, currency)} per kWh. "
                    + $"The study's price is {Money(cost, currency)}."
                : "The battery earns no more than its upkeep, so it pays at no price.",
            new XyChart(
                $"Static criterion of {Kwh(_featured.EnergyKwh)} by unit price",
                new("Unit price", $"{currency} per kWh"),
                Axis.Money("Static criterion", currency),
                Side("Profit", price => price <= breakEven, Colour.Green),
                Side("Loss", price => price > breakEven, Colour.Red),
                new MarkedPoint("This study", cost, _featured.StaticCriterion) { Colour = Colour.Black }));
    }

    public Section? Sensitivity()
    {
        if (result.Sensitivity is not [var study, _, ..])
        {
            return null;
        }

        var scale = MoneyScale.For(
            result.Sensitivity.SelectMany(row => new[] { row.Featured.StaticCriterion, row.Best.StaticCriterion }), currency);
        var size = Kwh(_featured.EnergyKwh);
        var paying = result.Sensitivity.Skip(1).Count(row => row.Featured.StaticCriterion > 0);
        return new(
            "Sensitivity",
            $"{size} pays for itself in {paying} of {Count(result.Sensitivity.Length - 1, "other case")}. Each changes one thing.",
            Table.Of(
                "Static criterion by unit price, tariff and subsidy",
                result.Sensitivity,
                ("Case", row => Change(study.Terms, row.Terms)),
                ($"With {size} ({scale.Unit})", row => scale.Format(row.Featured.StaticCriterion)),
                ("Pays?", row => row.Featured.StaticCriterion > 0 ? "yes" : "no"),
                ("Best capacity (kWh)", row => Number(row.Best.EnergyKwh)),
                ($"With the best ({scale.Unit})", row => scale.Format(row.Best.StaticCriterion)),
                ("Profit boundary (kWh)", row => Number(row.ProfitBoundaryKwh ?? double.NaN))));
    }

    /// <summary>The next of 1, 2, 5, 10, 20 and so on.</summary>
    private static double RoundStep(double least)
    {
        var decade = least > 0 ? Math.Pow(10, Math.Floor(Math.Log10(least))) : 1;
        return decade * (least / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private string Change(MarketTerms study, MarketTerms terms) =>
        terms.CostPerKwh != study.CostPerKwh ? $"Unit price {Money(terms.CostPerKwh, currency)} per kWh"
        : terms.PriceScale != study.PriceScale
            ? $"Electricity {Percent(Math.Abs(terms.PriceScale - 1))} {(terms.PriceScale > 1 ? "dearer" : "cheaper")}"
        : terms.Tariff != study.Tariff ? $"Tariff: {result.Problem.Tariffs[terms.Tariff].Name}"
        : terms.SubsidyPerKwh == study.SubsidyPerKwh ? "This study"
        : terms.SubsidyPerKwh == 0 ? "No subsidy"
        : $"Subsidy {Money(terms.SubsidyPerKwh, currency)} per kWh";
}
