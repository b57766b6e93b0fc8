using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Consumer;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Consumer;

/// <summary>The bill by part, the peaks behind its demand charges, and how the savings repay the battery.</summary>
internal sealed class BillExhibits(ConsumerResult result, string currency)
{
    private const int MostMonths = 24;
    private const int MostCharges = 4;

    private readonly (string Name, double Before, double After)[] _parts =
    [
        .. result.Bill.Where(part => part.Item == BillItem.Energy || part.Before != 0 || part.After != 0)
            .Select(part => (Name(part), part.Before, part.After)),
    ];

    private bool Builds => result.Best.Battery is not null;

    public Table Table()
    {
        (string Name, double Before, double After)[] rows =
            [.. _parts, ("Total", _parts.Sum(part => part.Before), _parts.Sum(part => part.After))];
        var scale = MoneyScale.For(rows.SelectMany(row => (double[])[row.Before, row.After]), currency);
        var table = Content.Table.Of(
            $"The bill for a year of real days ({scale.Unit})",
            rows,
            [
                ("Part", row => row.Name),
                ("Without", row => scale.Format(row.Before)),
                .. Builds
                    ? ((string, Func<(string Name, double Before, double After), string>)[])
                        [("With battery", row => scale.Format(row.After)), ("Saving", row => scale.Format(row.Before - row.After))]
                    : [],
            ]);
        return table with { EndsWithTotal = true, Note = MonthsUsed() };
    }

    public Section? ByPart()
    {
        if (!Builds)
        {
            return null;
        }

        var chart = new BarChart(
            "The bill by part",
            Axis.Money("Amount", currency, "a year"),
            [.. _parts.Select(part => part.Name)],
            new Bars("Without", _parts.Select(part => part.Before)) { Colour = Colour.Grey },
            new Bars("With battery", _parts.Select(part => part.After)) { Colour = Colour.Blue })
        {
            Horizontal = true,
        };
        double Saved(params BillItem[] items) => result.Bill.Where(part => items.Contains(part.Item)).Sum(part => part.Before - part.After);
        string Change(double saving) => $"{(saving < 0 ? "rise" : "fall")} by {Money(Math.Abs(saving), currency)}";
        var point = $"On the real days, energy costs, net of PV sales, {Change(Saved(BillItem.Energy, BillItem.PvSales))} a year"
            + (result.Peaks.IsEmpty
                ? "."
                : $", and demand charges {Change(Saved(BillItem.Demand))}. That takes a controller that foresees each peak.");
        return new("The bill", point, [chart, .. result.Peaks.GroupBy(peak => peak.Charge).Take(MostCharges).Select(PeakChart)]);
    }

    public Section? Payback()
    {
        if (result.Finance is not { } finance)
        {
            return null;
        }

        var chart = new XyChart(
            "Investment and savings so far, at present value",
            Axis.Count("Year"),
            Axis.Money("Balance", currency),
            new Columns("Balance", finance.PresentValueByYear.Select((_, year) => (double)year), finance.PresentValueByYear));
        var point = $"The savings repay the investment in {Quantity(finance.PaybackYears ?? double.NaN, "years")}, "
            + $"or {Quantity(finance.DiscountedPaybackYears ?? double.NaN, "years")} when they are discounted.";
        return new("Payback", point, chart);
    }

    private string? MonthsUsed()
    {
        var metered = result.Months.Where(month => month.BorrowedFrom is null).ToArray();
        if (metered.Length == 0)
        {
            return null;
        }

        var span = metered.Length == 1
            ? metered[0].Month
            : $"{Label(metered.Length)} months from {metered[0].Month} to {metered[^1].Month}";
        var calendarMonths = metered.DistinctBy(month => month.Month[^2..]).Count();
        return $"The year is made of {span}."
            + (calendarMonths < metered.Length ? " A calendar month that comes more than once counts once, as the mean of its years." : "")
            + (metered.Length < result.Months.Length ? " The other months repeat the days of the nearest, under their own tariff."
                : calendarMonths < 12 ? " That stands for the other months too."
                : "");
    }

    private static string Name(BillPart part) => part.Item switch
    {
        BillItem.Energy => "Energy bought",
        BillItem.Demand => $"Demand: {part.Charge}",
        BillItem.Fixed => "Fixed charge",
        _ => "PV sold",
    };

    private static BarChart PeakChart(IGrouping<string, MonthlyPeak> charge)
    {
        var months = charge.TakeLast(MostMonths).ToArray();
        return new(
            $"Monthly peak under the demand charge: {charge.Key}",
            new("Peak", "kW"),
            [.. months.Select(peak => peak.Month)],
            new Bars("Without", months.Select(peak => peak.BeforeKw)) { Colour = Colour.Grey },
            new Bars("With battery", months.Select(peak => peak.AfterKw)) { Colour = Colour.Blue });
    }
}
