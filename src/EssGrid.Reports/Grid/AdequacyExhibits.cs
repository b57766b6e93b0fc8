using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>Where the grid still falls short: of energy, of reserve and of line capacity.</summary>
internal sealed class AdequacyExhibits(GridResult result, GridTerms terms)
{
    private const int RowsShown = 10;

    private (string Name, Func<Adequacy, string> Of)[] Measures =>
    [
        ("Unserved load", Energy(adequacy => adequacy.UnservedMwh)),
        ("Hours with unserved load", adequacy => Quantity(Math.Round(adequacy.LossOfLoadHours, 2), "h")),
        ("Unmet reserve", Energy(adequacy => adequacy.UnmetReserveMwh)),
        ("Renewable shortfall", Energy(adequacy => adequacy.RenewableShortfallMwh)),
        ("Curtailed renewable energy", Energy(adequacy => adequacy.CurtailedMwh)),
        ("Renewable share", adequacy => Percent(adequacy.RenewableShare)),
    ];

    public Table Summary()
    {
        var (without, with) = (result.AdequacyWithoutStorage, result.Adequacy);
        var title = $"Expected in {terms.Year}";
        var rows = Measures.Select(measure => (measure.Name, Without: measure.Of(without), With: measure.Of(with))).ToList();
        if (result.Co2T != 0 || Math.Abs(result.Co2WithoutStorageT) > 0)
        {
            rows.Add(("CO2", Quantity(result.Co2WithoutStorageT, "t"), Quantity(result.Co2T, "t")));
        }

        return result.Plan.IsEmpty || !terms.HasBaseline
            ? Table.OfFacts(title, rows.Select(row => (row.Name, (string?)row.With)))
            : Table.Of(title, rows, ("Measure", row => row.Name), ("Without storage", row => row.Without), ("With this plan", row => row.With));
    }

    public Section Shortages()
    {
        var (without, with) = (terms.HasBaseline ? result.AdequacyWithoutStorage : result.Adequacy, result.Adequacy);
        var (unserved, unmetReserve) = (Energy(adequacy => adequacy.UnservedMwh), Energy(adequacy => adequacy.UnmetReserveMwh));
        var (before, after) = (unserved(without), unserved(with));
        var point = (before == after, Math.Round(with.UnservedMwh, 2) == 0) switch
        {
            (true, true) => "All load is served in every scenario.",
            (true, false) => $"An expected {after} of load a year goes unserved{(result.Plan.IsEmpty || !terms.HasBaseline ? "" : ", with or without this plan")}.",
            (false, true) => $"With this plan all load is served; without it an expected {before} a year is not.",
            (false, false) => $"An expected {after} of load a year goes unserved with this plan, against {before} without it.",
        };
        if (unmetReserve(with) != unmetReserve(without))
        {
            point += $" The plan takes unmet reserve from {unmetReserve(without)} to {unmetReserve(with)} a year.";
        }

        return new(
            "Reliability and renewables",
            terms.YearNote + point,
            result.PlanWasGiven ? [LargestShortages()] : [Summary(), LargestShortages()]);
    }

    public Section Congestion()
    {
        const string Title = "Congested lines";
        if (result.Congestion.IsEmpty)
        {
            return new(Title, terms.YearNote + "No line reaches its limit in any scenario.");
        }

        var shown = result.Congestion.Take(RowsShown).ToArray();
        var chart = new BarChart(
            "Time at the limit",
            new Axis("Expected time", "h a year"),
            [.. shown.Select(Name)],
            [
                new Bars("At the limit", shown.Select(line => line.HoursPerYear)),
                .. result.Security is null ? [] : new[] { new Bars("Kept free for an outage", shown.Select(line => line.HoursAfterOutages)) },
            ])
        {
            Horizontal = true,
        };
        var money = MoneyScale.For(shown.Select(line => line.ValuePerMwYear), terms.Currency);
        (string, Func<CongestedLine, string>)[] kept = result.Security is null ? [] : [("Kept free (h a year)", line => Fixed(line.HoursAfterOutages, 0))];
        var table = Table.Of(
            "What a higher rating would save",
            shown,
            [
                ("Line", Name),
                ("Limit (MW)", line => Number(line.LimitMw)),
                ("At the limit (h a year)", line => Fixed(line.HoursPerYear, 0)),
                .. kept,
                ($"One more MW saves ({money.Unit} a year)", line => money.Format(line.ValuePerMwYear)),
            ]);

        var dearest = result.Congestion.MaxBy(line => line.ValuePerMwYear)!;
        var point = $"{Count(result.Congestion.Length, "line reaches its limit", "lines reach their limit")} at some time. "
            + $"One more MW is worth most between buses {Label(dearest.FromBus)} and {Label(dearest.ToBus)}: "
            + $"{Money(dearest.ValuePerMwYear, terms.Currency)} a year.";
        var note = result.Congestion.Length > shown.Length
            ? $"The {shown.Length} most often at their limit; congestion.csv lists them all."
            : null;
        return new(Title, terms.YearNote + point, chart, table with { Note = note });
    }

    /// <summary>Writes a measure in one unit, with the plan and without. It rounds, since solvers leave traces of a millionth of a MWh.</summary>
    private Func<Adequacy, string> Energy(Func<Adequacy, double> energyMwh) => adequacy =>
        Mwh(Math.Round(energyMwh(adequacy), 2), double.MaxNumber(energyMwh(result.Adequacy), energyMwh(result.AdequacyWithoutStorage)));

    private static string Name(CongestedLine line) => $"Bus {Label(line.FromBus)} to {Label(line.ToBus)}";

    private static string What(Shortage shortage) => shortage.Kind switch
    {
        ShortageKind.UnservedLoad => shortage.Bus is { } bus ? $"Load at bus {Label(bus)}" : "Load",
        ShortageKind.UnmetReserve => "Reserve",
        _ => "Renewable energy",
    };

    private static string When(Shortage shortage)
    {
        var time = shortage.Hour is { } hour ? $"{shortage.Period}, hour {Label(hour)}" : "Whole year";
        return shortage.Year is { } year ? $"{time}, {GridTerms.When(year, shortage.Node)}" : time;
    }

    /// <summary>The largest few of each kind, since their energies differ by orders of magnitude and unserved load matters most.</summary>
    private Table LargestShortages()
    {
        var kinds = result.Shortages.GroupBy(shortage => shortage.Kind).OrderBy(kind => kind.Key).ToList();
        var shown = kinds.SelectMany(kind => kind.OrderByDescending(shortage => shortage.MwhPerYear).Take(RowsShown / kinds.Count)).ToList();
        var table = Table.Of(
            "Largest shortages that remain",
            shown,
            ("Scenario", shortage => shortage.Scenario),
            ("Short of", What),
            ("When", When),
            ("Amount", shortage => shortage.Mw is { } mw ? Mw(mw) : Mwh(shortage.MwhPerYear)));
        return table with
        {
            Note = result.Shortages.Length > shown.Count ? $"shortages.csv lists all {Fixed(result.Shortages.Length, 0)}." : null,
        };
    }
}
