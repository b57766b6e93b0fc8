using EssGrid.Core.Scenarios;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Feeder.Scenarios;
using static EssGrid.Studies.Tests.Feeder.SmallFeeder;

namespace EssGrid.Studies.Tests.Feeder;

public sealed class TypicalDaysTests
{
    private static readonly ImmutableArray<DateOnly> Year = [.. Enumerable.Range(0, 365).Select(new DateOnly(2025, 1, 1).AddDays)];

    private static readonly FeederProblem Drawn = Problem with
    {
        Days = Problem.Days with { Dates = Year },
        Load = new(0.5, 0.05, [], new([.. Enumerable.Range(1, 12).Select(month => 0.1 * month)], Problem.Load.Profile, 0.1)),
        Pv = Problem.Pv with { Profile = [], Generator = new(40, 0.8, [.. Enumerable.Repeat(45.0, 12)]) },
        Patterns = [new("growing", 1, [100, 200, 300, 400], [1, 3])],
    };

    [Fact]
    public void Drawn_load_is_the_product_of_its_factors_and_its_growth()
    {
        var days = TypicalDays.All(Drawn, Drawn.Patterns[0], 3).Days;

        double[] factors = [.. days.Select((day, i) => day.LoadScale[19] / (0.5 * 0.1 * Year[i].Month * 1.05 * 1.05))];

        Assert.Equal(1, factors.Average(), 0.015);
        Assert.Equal(0.1, Math.Sqrt(factors.Average(factor => (factor - 1) * (factor - 1))), 0.01);
    }

    [Fact]
    public void Drawn_PV_follows_the_height_of_the_sun_and_the_heat_of_the_panels()
    {
        var steady = Drawn with { Pv = Drawn.Pv with { Generator = Drawn.Pv.Generator! with { Variation = 0 } } };

        var equinox = TypicalDays.All(steady, Drawn.Patterns[0], 4).Days[80];

        // The sun rises at 06:00, and at 12:30 is 7.5° past the meridian. 20 degrees of heat cost a tenth.
        Assert.Equal(400 * 0.5 * Math.Cos(double.DegreesToRadians(40)) * Math.Cos(double.DegreesToRadians(7.5)) * 0.9, equinox.PvKw[12], 1e-6);
        Assert.Equal(Enumerable.Range(6, 12), Enumerable.Range(0, 24).Where(hour => equinox.PvKw[hour] > 0));
    }

    [Fact]
    public void Typical_days_keep_the_years_energy_and_its_peak()
    {
        var (all, typical) = (TypicalDays.All(Drawn, Drawn.Patterns[0], 2).Days, TypicalDays.Reduced(Drawn, Drawn.Patterns[0], 2).Days);

        Assert.InRange(typical.Length, 3, 12);
        Assert.Equal(365, typical.Sum(day => day.DaysPerYear), 1e-9);
        Assert.Equal(all.Sum(day => day.PvKw.Sum()), typical.Sum(day => day.DaysPerYear * day.PvKw.Sum()), 1e-6);
        Assert.Equal(all.Sum(day => day.LoadScale.Sum()), typical.Sum(day => day.DaysPerYear * day.LoadScale.Sum()), 1e-6);
        Assert.Equal(all.Max(day => day.LoadScale.Max()), typical.Max(day => day.LoadScale.Max()));
    }

    [Fact]
    public void The_knee_of_the_mean_index_adequacy_finds_three_kinds_of_day()
    {
        var random = new SeededRandom(1);
        var problem = Problem with
        {
            Days = Problem.Days with { Dates = Year },
            Load = Problem.Load with
            {
                Profile = [.. Year.SelectMany((_, day) => Day(hour => (hour / 8 == day % 3 ? 1 : 0.3) + (0.01 * random.NextNormal())))],
            },
        };

        Assert.Equal(3, TypicalDays.Reduced(problem, problem.Patterns[0], 1).Days.Count(day => day.DaysPerYear > 100));
    }

    [Fact]
    public async Task Days_that_differ_only_in_price_are_not_averaged_together()
    {
        ImmutableArray<double> prices = [.. Year.SelectMany((_, day) => Day(hour => hour < 12 == (day % 2 == 0) ? Cheap : Dear))];

        var plan = await (Problem with { Days = new(Year, prices, prices) }).PriceAsync(new BatterySize(180, 1000), new BatterySize(180, 1000));

        Assert.Equal(4 * 365 * ((720 * Dear) - (1000 * Cheap)), plan.Benefits.Arbitrage, 1e-6);
    }
}
