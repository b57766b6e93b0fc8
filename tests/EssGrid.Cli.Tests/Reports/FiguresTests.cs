using System.Globalization;
using EssGrid.Core.Scenarios;
using EssGrid.Reports.Content;

namespace EssGrid.Cli.Tests.Reports;

public sealed class FiguresTests
{
    [Theory]
    [InlineData(3_794_586_368.57, "3.79 billion USD")]
    [InlineData(422_802_439.45, "423 million USD")]
    [InlineData(999_700_000, "1 billion USD")]
    [InlineData(-1_253_000, "-1.25 million USD")]
    [InlineData(894_681.85, "894,682 USD")]
    [InlineData(0.125, "0.125 USD")]
    [InlineData(-1e-9, "0 USD")]
    [InlineData(double.NaN, "n/a")]
    [InlineData(double.PositiveInfinity, "n/a")]
    public void Money_is_written_as_it_is_said(double amount, string expected) => Assert.Equal(expected, Figures.Money(amount, "USD"));

    [Fact]
    public void Large_quantities_take_the_next_prefix()
    {
        Assert.Equal("1,903 MW", Figures.Mw(1903.2));
        Assert.Equal("12.5 kW", Figures.Kw(12.49));
        Assert.Equal("250 GWh", Figures.Mwh(250_000));
        Assert.Equal("63.9 GWh", Figures.Mwh(63_863, besideMwh: 184_000));
        Assert.Equal("4,000 GWh", Figures.Kwh(4e9));
    }

    [Theory]
    [InlineData(0.2954, "29.5%")]
    [InlineData(8.24e-5, "0.0082%")]
    [InlineData(1, "100%")]
    [InlineData(-1e-12, "0%")]
    public void A_fraction_is_written_as_a_percentage(double fraction, string expected) => Assert.Equal(expected, Figures.Percent(fraction));

    [Theory]
    [InlineData(0.9995, "99.95%")]
    [InlineData(0.999_97, ">99.99%")]
    [InlineData(1, "100.00%")]
    public void Only_the_whole_is_a_share_of_100_percent(double fraction, string expected) => Assert.Equal(expected, Figures.Share(fraction));

    [Theory]
    [InlineData(1.045, "1.045")]
    [InlineData(100 * 0.9995, "99.95")]
    public void A_limit_is_quoted_as_the_study_gives_it(double limit, string expected) => Assert.Equal(expected, Figures.AsGiven(limit));

    [Fact]
    public void A_written_number_is_within_half_a_percent_of_its_value()
    {
        var random = new SeededRandom(1);
        for (var i = 0; i < 1000; i++)
        {
            var value = Math.Pow(10, (12 * random.NextDouble()) - 4);
            Assert.InRange(double.Parse(Figures.Number(value), CultureInfo.InvariantCulture) / value, 0.995, 1.005);
        }
    }

    [Fact]
    public void A_column_of_money_shares_the_unit_of_its_largest_amount()
    {
        var scale = MoneyScale.For([3_794_586_368, -1000, double.NaN], "EUR");

        Assert.Equal(["million EUR", "3,794.6", "0.0"], [scale.Unit, scale.Format(3_794_586_368), scale.Format(-1000)]);
    }
}
