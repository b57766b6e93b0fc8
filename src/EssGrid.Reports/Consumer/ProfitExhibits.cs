using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Consumer;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Consumer;

/// <summary>Profit by size, by battery type and by scenario: the paper's Figures 5 and 9 and Tables 3 to 6.</summary>
internal sealed class ProfitExhibits(ConsumerResult result, string currency)
{
    // Past these a chart or a table is no longer legible, and the page no longer small.
    private const int MostCurves = 6;
    private const int MostCellsAlong = 80;
    private const int MostScenarioRows = 24;
    private const int MostEnergyColumns = 5;

    private Axis Profit => Axis.Money("Expected profit", currency);

    public Section? BySize()
    {
        var designs = result.Candidates.Where(design => design.Battery is not null && design.Battery == result.Shown?.Battery).ToArray();
        if (result.Shown is not { } shown || designs.Length < 2)
        {
            return null;
        }

        var profits = designs.ToDictionary(design => (design.PowerKw, design.EnergyKwh), design => design.ExpectedProfit);
        double At(double powerKw, double energyKwh) => profits.GetValueOrDefault((powerKw, energyKwh), double.NaN);
        var powers = Thin(designs.Select(design => design.PowerKw), MostCellsAlong, shown.PowerKw);
        var energies = Thin(designs.Select(design => design.EnergyKwh), MostCellsAlong, shown.EnergyKwh);
        var name = ConsumerReport.Name(shown.Battery);
        var mark = result.Best.Battery is null ? "Least loss" : "Best";
        var curves = energies.Length == 1
            ? new XyChart(
                $"Profit at {Kwh(shown.EnergyKwh)}: {name}",
                Axis.PowerKw,
                Profit,
                new Line("Expected profit", powers, powers.Select(powerKw => At(powerKw, shown.EnergyKwh))),
                new MarkedPoint(mark, shown.PowerKw, shown.ExpectedProfit))
            : new XyChart($"Profit against capacity: {name}", Axis.EnergyKwh, Profit,
            [
                .. Thin(powers, MostCurves, shown.PowerKw)
                    .Select(powerKw => new Line(Kw(powerKw), energies, energies.Select(e => At(powerKw, e)))),
                new MarkedPoint(mark, shown.EnergyKwh, shown.ExpectedProfit),
            ]);
        var surface = new HeatMap(
            $"Profit over all sizes: {name}", Axis.EnergyKwh, Axis.PowerKw, Profit, energies, powers,
            [.. powers.Select(p => energies.Select(e => At(p, e)).ToArray())])
        {
            Contours = true,
            Marks = [new(mark, shown.EnergyKwh, shown.PowerKw)],
        };
        var near = designs.Count(design => design.ExpectedProfit >= 0.95 * shown.ExpectedProfit);
        var point = result.Best.Battery is null
            ? "No size earns back its cost."
            : $"{Fixed(designs.Count(design => design.ExpectedProfit > 0), 0)} of {Count(designs.Length, "size")} pay for themselves, "
                + $"and {Fixed(near, 0)} of them {(near == 1 ? "is" : "are")} within 5% of the best profit.";
        return new("Profit by size", point, powers.Length > 1 && energies.Length > 1 ? [curves, surface] : [curves]);
    }

    public Section? ByType()
    {
        if (result.Deterministic is not { } deterministic)
        {
            return null;
        }

        var profits = result.Batteries.SelectMany(type => (double[])[type.Best.ExpectedProfit, type.Deterministic!.MeanDayProfit]);
        var scale = MoneyScale.For(profits, currency);
        var table = Table.Of(
            $"Each type's best size, and its size on the mean day (profits in {scale.Unit})",
            result.Batteries,
            ("Battery", type => ConsumerReport.Name(type.Battery)),
            ("Best size", type => ConsumerReport.Size(type.Best)),
            ("Profit", type => scale.Format(type.Best.ExpectedProfit)),
            ("At any size", type => scale.Format(type.Exact?.ExpectedProfit ?? double.NaN)),
            ("Mean-day size", type => ConsumerReport.Size(type.Deterministic!.Design)),
            ("It promises", type => scale.Format(type.Deterministic!.MeanDayProfit)),
            ("It makes", type => scale.Format(type.Deterministic!.Design.ExpectedProfit)));
        var loss = result.Best.ExpectedProfit - deterministic.Design.ExpectedProfit;
        var point = loss <= 0
            ? "Sizing on the mean day alone would have led to the same choice."
            : $"Sizing on the mean day alone promises {Money(deterministic.MeanDayProfit, currency)}, but on all scenarios that choice makes "
                + $"{Money(deterministic.Design.ExpectedProfit, currency)}: {Money(loss, currency)} less than the best.";
        return new("Battery types, and what the scenarios are worth", point, table);
    }

    public Section? ByScenario()
    {
        if (result.Shown is not { } shown || result.Scenarios.Length < 2)
        {
            return null;
        }

        var at = result.ScenarioEnergiesKwh.IndexOf(shown.EnergyKwh);
        var (lowest, highest) = (result.Scenarios.MinBy(s => s.Profits[at])!, result.Scenarios.MaxBy(s => s.Profits[at])!);
        var point = $"Were its whole life like one scenario, a battery of {KwAndKwh(shown.PowerKw, shown.EnergyKwh)} would make between "
            + $"{Money(lowest.Profits[at], currency)} ({lowest.Name}) and {Money(highest.Profits[at], currency)} ({highest.Name}).";
        return new("Profit by scenario", point, result.Scenarios.Length <= MostScenarioRows ? ScenarioTable(shown) : Distribution(at));
    }

    /// <summary>At most so many of some sizes, evenly spread, one that matters among them.</summary>
    private static double[] Thin(IEnumerable<double> sizes, int most, double kept)
    {
        double[] all = [.. sizes.Distinct().Order()];
        var stride = (all.Length + most - 1) / most;
        return [.. all.Where((_, i) => (i - Array.IndexOf(all, kept)) % stride == 0)];
    }

    private Table ScenarioTable(Design shown)
    {
        var columns =
            result.ScenarioEnergiesKwh.Index().OrderBy(each => Math.Abs(each.Item - shown.EnergyKwh)).Take(MostEnergyColumns).Order().ToArray();
        var scale = MoneyScale.For(result.Scenarios.SelectMany(scenario => scenario.Profits), currency);
        ImmutableArray<string> Row(string name, double probability, Func<int, double> profit) =>
            [name, Percent(probability), .. columns.Select(column => scale.Format(profit(column.Index)))];
        return new(
            $"Profit at {Kw(shown.PowerKw)} ({scale.Unit})",
            ["Scenario", "Probability", .. columns.Select(column => Kwh(column.Item))],
            [
                .. result.Scenarios.Select(scenario => Row(scenario.Name, scenario.Probability, i => scenario.Profits[i])),
                Row("Expected", 1, i => result.Scenarios.Sum(scenario => scenario.Probability * scenario.Profits[i])),
            ])
        {
            EndsWithTotal = true,
        };
    }

    private XyChart Distribution(int at)
    {
        var ranked = result.Scenarios.OrderByDescending(scenario => scenario.Profits[at]).ToArray();
        var shares = new double[ranked.Length + 1];
        for (var i = 0; i < ranked.Length; i++)
        {
            shares[i + 1] = shares[i] + ranked[i].Probability;
        }

        return new(
            "Scenarios from the best to the worst",
            Axis.Percent("Share of the year"),
            Axis.Money("Profit", currency),
            new Line("Profit", shares, ranked.Select(scenario => scenario.Profits[at])) { Steps = true },
            new Level("Expected", result.Shown!.ExpectedProfit));
    }
}
