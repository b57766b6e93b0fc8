using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Plant;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Plant;

/// <summary>The size and its money: the paper's Table 4 and Fig. 9.</summary>
internal sealed class SizingExhibits(PlantResult result, string currency)
{
    private static readonly Axis PowerAxis = new("Power", "kW");
    private static readonly Axis EnergyAxis = new("Energy", "kWh");

    private readonly Axis _gainAxis = Axis.Money("Gain", currency, "a day");

    public Table Summary()
    {
        if (result.BestBuilt?.Fitting is not { } built)
        {
            return Table.OfFacts("The battery");
        }

        var alone = result.NoBattery.Fitting;
        var limit = built.CycleLifeYears > built.LifeYears ? "set by age" : "set by cycles";
        return Table.OfFacts(
            result.Best.Fitting.Builds ? "The battery" : "The battery that comes nearest to paying",
            ("Size", PlantReport.Size(built)),
            ("Investment", Money(built.Investment, currency)),
            ("Expected life", $"{Quantity(built.LifeYears, "years")}, {limit}; {Quantity(built.LifeCycles, "full cycles")}"),
            ("Shortfall a day", $"{Kwh(built.ShortfallKwh)}, against {Kwh(alone.ShortfallKwh)} without it"),
            ("Curtailed a day", $"{Kwh(built.CurtailedKwh)}, against {Kwh(alone.CurtailedKwh)} without it"));
    }

    public Table MeanDay()
    {
        var (alone, built) = (result.NoBattery.Fitting, result.BestBuilt?.Fitting ?? result.NoBattery.Fitting);
        (string Name, Func<PlantOutcome, double> Amount)[] parts =
        [
            ("Sales", outcome => outcome.Sales),
            ("Penalties", outcome => -outcome.Penalties),
            ("Cells", outcome => -outcome.CellCost),
            ("Converter and upkeep", outcome => -outcome.ConverterCost - outcome.Upkeep),
            ("Net revenue", outcome => outcome.NetRevenue),
        ];
        var scale = MoneyScale.For([alone.Sales, alone.Penalties], currency);
        var table = Table.Of(
            $"A mean day of the {Count(result.FittingDays, "fitting day")} ({scale.Unit})",
            built.Builds ? parts : [],
            ("", part => part.Name),
            ("Without", part => scale.Format(part.Amount(alone))),
            ("With the battery", part => scale.Format(part.Amount(built))),
            ("Change", part => scale.Format(part.Amount(built) - part.Amount(alone))));
        return table with { EndsWithTotal = true };
    }

    public Table Schemes()
    {
        var table = Table.Of(
            $"Each scheme's best size, on the {Count(result.HeldOutDays, "held-out day")} ({currency} a day)",
            result.Schemes.Select(row => (Name: PlantReport.Name(row.Scheme), row.Design.HeldOut))
                .Append((Name: "No battery", result.NoBattery.HeldOut)),
            ("Scheme", row => row.Name),
            ("kW", row => Number(row.HeldOut.PowerKw)),
            ("kWh", row => Number(row.HeldOut.EnergyKwh)),
            ("Net revenue", row => Fixed(row.HeldOut.NetRevenue, 2)),
            ("Gain", row => Fixed(row.HeldOut.Gain, 2)));
        var tied = result.Schemes.Length > 1 && result.Best.Fitting.Builds
            && result.Schemes.All(row => Math.Abs(row.Design.HeldOut.Gain - result.Best.HeldOut.Gain) < 0.005);
        return table with { Note = tied ? "The schemes tie: at these prices the best step does not depend on what is forecast." : null };
    }

    public Section? Sizes()
    {
        if (result.BestBuilt?.Fitting is not { } built)
        {
            return null;
        }

        var byPower = result.Candidates.GroupBy(outcome => outcome.PowerKw).ToArray();
        double[] energies = [.. byPower[0].Select(outcome => outcome.EnergyKwh)];
        var point = $"The gain of each size after its own cost, on the fitting days. "
            + $"{Count(result.Candidates.Count(outcome => outcome.Gain > 0), "size")} "
            + $"of {Number(result.Candidates.Length)} would pay.";
        Func<PlantOutcome, double> along = energies.Length > 1 ? outcome => outcome.EnergyKwh : outcome => outcome.PowerKw;
        var slice = result.Candidates.Where(outcome => energies.Length == 1 || outcome.PowerKw == built.PowerKw).ToArray();
        var curve = new XyChart(
            energies.Length > 1 ? $"Gain at {Kw(built.PowerKw)}" : $"Gain at {Kwh(built.EnergyKwh)}",
            energies.Length > 1 ? EnergyAxis : PowerAxis,
            _gainAxis,
            new Line("Gain", slice.Select(along), slice.Select(outcome => outcome.Gain)) { Dots = true },
            new MarkedPoint("Best", along(built), built.Gain));
        if (energies.Length == 1 || byPower.Length == 1)
        {
            return new("Gain by size", point, curve);
        }

        var map = new HeatMap(
            "Gain by power and energy",
            EnergyAxis,
            PowerAxis,
            _gainAxis,
            energies,
            [.. byPower.Select(row => row.Key)],
            [.. byPower.Select(row => row.Select(outcome => outcome.Gain).ToArray())]);
        return new("Gain by size", point, map with { Contours = true, Marks = [new("Best", built.EnergyKwh, built.PowerKw)] }, curve);
    }

    public Section? Sensitivity()
    {
        var rows = result.Sensitivity.DistinctBy(row => row.CostPerKwh).ToArray();
        if (rows.Length < 2)
        {
            return null;
        }

        var point = rows.LastOrDefault(row => row.Best.Builds) is { } dearest
            ? $"The highest cost tried at which a battery pays is {Money(dearest.CostPerKwh, currency)} per kWh of cells."
            : $"No battery pays, even at {Money(rows[0].CostPerKwh, currency)} per kWh of cells.";
        var costs = rows.Select(row => row.CostPerKwh);
        return new(
            "If cells cost more or less",
            $"{point} The size is chosen again at each cost.",
            new XyChart(
                "Net revenue by the cost of cells",
                Axis.Money("Cost of cells", currency, "per kWh"),
                Axis.Money("Net revenue", currency, "a day"),
                new Line("Best size", costs, rows.Select(row => row.Best.NetRevenue)) { Dots = true },
                new Level("No battery", result.NoBattery.Fitting.NetRevenue)),
            Table.Of(
                "The best size at each cost",
                rows,
                ($"Cells ({currency} per kWh)", row => Number(row.CostPerKwh)),
                ("Power (kW)", row => Number(row.Best.PowerKw)),
                ("Energy (kWh)", row => Number(row.Best.EnergyKwh)),
                ($"Gain ({currency} a day)", row => Fixed(row.Best.Gain, 2))));
    }
}
