using EssGrid.Core.Economics;

namespace EssGrid.Core.Tests.Economics;

public sealed class CashFlowsTests
{
    [Theory]
    [InlineData(601, 45.74)]
    [InlineData(908, 69.11)]
    [InlineData(1520, 115.69)]
    public void Capital_recovery_gives_the_annual_costs_of_Park_2021(double overnightCost, double annualCost) =>
        Assert.Equal(annualCost, overnightCost * 0.79 * CashFlows.CapitalRecoveryFactor(0.05, 15), 0.005);

    [Fact]
    public void Without_interest_capital_is_recovered_in_equal_parts() => Assert.Equal(0.125, CashFlows.CapitalRecoveryFactor(0, 8));

    [Fact]
    public void The_annuity_factor_is_that_of_the_interest_tables() => Assert.Equal(6.1446, new Rates(0, 0.10).AnnuityFactor(10), 5e-5);

    [Fact]
    public void Inflation_equal_to_the_discount_rate_counts_every_year_and_part_of_a_year_in_full() =>
        Assert.Equal(7.25, new Rates(0.04, 0.04).AnnuityFactor(7.25), 1e-12);

    [Fact]
    public void Growing_flows_are_worth_their_annuity_less_the_investment() =>
        Assert.Equal(
            (30 * new Rates(0.02, 0.07).AnnuityFactor(12.5)) - 200,
            CashFlows.NetPresentValue(CashFlows.Of(200, 30, 12.5, 0.02), 0.07),
            1e-10);

    [Theory]
    [InlineData(0.10, -100.0, 10.0, 10.0, 110.0)]
    [InlineData(-0.5, -100.0, 0.0, 25.0)]
    [InlineData(9.0, -1.0, 10.0)]
    [InlineData(0.20, -100.0, 230.0, -132.0)]
    public void The_internal_rate_of_return_zeroes_the_net_present_value(double rate, params double[] flows) =>
        Assert.Equal(rate, CashFlows.InternalRateOfReturn(flows)!.Value, 1e-9);

    [Theory]
    [InlineData(-100.0, -5.0)]
    [InlineData(0.0, 5.0)]
    [InlineData(0.0, 0.0)]
    public void Flows_of_one_sign_have_no_rate_of_return(params double[] flows) => Assert.Null(CashFlows.InternalRateOfReturn(flows));

    [Fact]
    public void Payback_falls_within_the_year_that_clears_the_investment()
    {
        Assert.Equal(2.5, CashFlows.PaybackYears([-100, 40, 40, 40]));
        Assert.Equal(1.5, CashFlows.PaybackYears([-100, 100, 400], rate: 1));
        Assert.Null(CashFlows.PaybackYears([-100, 40, 40]));
    }
}
