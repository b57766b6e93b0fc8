using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>How the grid ran through a year: on one path, or as the mean of many. Everything in it can be averaged.</summary>
internal sealed record YearTotals
{
    public required double Cost { get; init; }

    public required double RenewableShortfallMwh { get; init; }

    public required double LossOfLoadHours { get; init; }

    /// <summary>What batteries at farms take in and give out within one hour.</summary>
    public required double PassedThroughMwh { get; init; }

    /// <summary>The same for batteries with one converter, which switch within the hour.</summary>
    public required double SwitchedMwh { get; init; }

    /// <summary>1 where some angle is past 180°, against (18).</summary>
    public required double AngleBreach { get; init; }

    public required Dictionary<Tally, double> Yearly { get; init; }

    /// <summary>For the tallies that are hourly, by hour of the path.</summary>
    public required Dictionary<Tally, double[]> Hourly { get; init; }

    /// <summary>By branch.</summary>
    public required LineTotals[] Lines { get; init; }

    /// <summary>By branch; empty without security.</summary>
    public required OutageTotals[] Outages { get; init; }

    /// <summary>By <see cref="PriceSetters">price setter</see>, over the year's hours.</summary>
    public double[] MeanPrices { get; init; } = [];

    /// <summary>By capacity.</summary>
    public required double[] ProfitsPerMw { get; init; }

    /// <inheritdoc cref="ProfitsPerMw"/>
    public Earnings[] EarningsPerMw { get; init; } = [];

    public Adequacy Adequacy => new(
        this[Tally.Unserved],
        LossOfLoadHours,
        this[Tally.UnmetReserve],
        RenewableShortfallMwh,
        this[Tally.Curtailed],
        this[Tally.Demand] - this[Tally.Unserved] is not <= 0 and var served ? Math.Max(0, this[Tally.Renewable]) / served : 0);

    /// <summary>A tally that nothing counts toward is 0, unless nothing at all is known.</summary>
    public double this[Tally tally] => Yearly.GetValueOrDefault(tally, double.IsNaN(Cost) ? double.NaN : 0);

    public double this[Tally tally, int hour] => Hourly.TryGetValue(tally, out var hours) ? hours[hour] : this[tally];

    /// <summary>A common year's, in the hours of a leap year.</summary>
    public YearTotals WithLeapDay() => this with { Hourly = Hourly.ToDictionary(tally => tally.Key, tally => LeapDay.Insert(tally.Value)) };
}

/// <summary>The hours a year in which a branch is at each of its normal limits, and what one more MW of all its ratings would save.</summary>
internal record struct LineTotals(double HoursAtLower, double HoursAtUpper, double ValuePerMw);

/// <summary>A branch's year under security.</summary>
/// <param name="Hours">Those in which its outage has a price.</param>
/// <param name="Cost">As in <see cref="BindingOutage.CostPerYear"/>.</param>
/// <param name="HoursHeldBack">Those in which its limit after another's outage has a price.</param>
internal record struct OutageTotals(double Hours, double Cost, double HoursHeldBack);

/// <summary>The part of an outage's cost that arises on one branch.</summary>
internal readonly record struct Overload(int Lost, int Branch, double Cost);

/// <summary>A battery's year.</summary>
/// <param name="EnergyRevenue">What it sells less what it buys, and less its operating cost.</param>
internal sealed record Earnings(double EnergyRevenue, double ReserveRevenue, double DischargedMwh)
{
    public static Earnings None { get; } = new(0, 0, 0);
}

/// <summary>What is kept of one path's year.</summary>
/// <param name="Prices">Null for most paths of a large sample.</param>
internal sealed record PathOutcome(double Cost, Adequacy Adequacy, HourShortage[] Shortages, PricePoint[]? Prices)
{
    /// <summary>Empty where the prices are left out.</summary>
    public Overload[] Overloads { get; init; } = [];

    /// <summary>Null without long periods.</summary>
    public HardWeek? HardestWeek { get; init; }

    /// <summary>Null but for the first scenario of a study with long periods.</summary>
    public UnitSchedule? Schedule { get; init; }

    /// <summary>A common year's, with its prices in the hours of a leap year. All else keeps the year's own hours.</summary>
    public PathOutcome WithLeapDay() =>
        this with { Prices = Prices?.SelectMany(point => LeapDay.HoursOf(point.Hour), (point, hour) => point with { Hour = hour }).ToArray() };
}

/// <param name="Bus">Null for reserve.</param>
internal sealed record HourShortage(int Period, int Hour, int? Bus, double Mw);

/// <summary>The price, or a share of the price, of one price setter in one hour of the path.</summary>
internal readonly record struct PricePoint(int Hour, int Setter, double Price);
