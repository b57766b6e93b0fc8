using EssGrid.Studies.Feeder;
using static EssGrid.Studies.Tests.Feeder.SmallFeeder;

namespace EssGrid.Studies.Tests.Feeder;

/// <summary>
/// The battery has 180 kW and 1,000 kWh, of which 800 are usable. A cycle buys 1,000 kWh (five hours at 180 kW and one at 100)
/// and sells 720 (four hours at 180 kW).
/// </summary>
public sealed class BenefitTests
{
    private const double YearlyArbitrage = 365 * ((720 * Dear) - (1000 * Cheap));
    private const double Price = (180 * 100) + (1000 * 200);

    private static readonly BatterySize Size = new(180, 1000);
    private static readonly FeederProblem Discounted = Problem with { Economics = Problem.Economics with { Rates = new(0.10, 0.07) } };

    private static double W(int years) => Math.Pow(1.10 / 1.07, years);

    [Fact]
    public async Task Arbitrage_is_discharge_sold_less_charge_bought_and_each_year_is_discounted()
    {
        var plan = await Discounted.PriceAsync(Size, Size + Size);

        Assert.Equal(YearlyArbitrage * (W(1) + W(2)), plan.Stages[0].Benefits.Arbitrage, 1e-6);
        Assert.Equal(2 * YearlyArbitrage * (W(3) + W(4)), plan.Stages[1].Benefits.Arbitrage, 1e-6);
    }

    [Fact]
    public async Task The_papers_discounting_weighs_a_whole_stage_at_its_start()
    {
        var plan = await (Discounted with { Economics = Discounted.Economics with { Discounting = Discounting.Stage } }).PriceAsync(Size, Size);

        Assert.Equal(2 * YearlyArbitrage * (1 + W(2)), plan.Benefits.Arbitrage, 1e-6);
    }

    [Fact]
    public async Task Charge_and_discharge_may_have_their_own_prices()
    {
        var plan = await (Problem with { Days = Problem.Days with { DischargePerKwh = Day(hour => hour is >= 8 and < 12 ? 0.9 : 0) } })
            .PriceAsync(Size, Size);

        Assert.Equal(4 * 365 * ((720 * 0.9) - (1000 * Cheap)), plan.Benefits.Arbitrage, 1e-6);
    }

    [Fact]
    public async Task Fuel_saving_counts_the_losses_and_gives_the_battery_no_credit_for_the_PV()
    {
        var problem = Problem with
        {
            Network = Line(resistancePu: 0.05),
            Patterns = [new("sunny", 1, [300, 300, 300, 300], [1, 3])],
            Economics = Problem.Economics with { Fuel = new(30, 40) },
        };

        // To deliver P through a resistance R, the substation supplies (1 − √(1 − 4 R P)) ÷ 2R.
        static double Fuel(double deliveredMw) => (1 - Math.Sqrt(1 - (0.2 * deliveredMw))) / 0.1 is var mw ? (30 * mw) + (40 * mw * mw) : 0;
        var daily = (4 * (Fuel(1) - Fuel(0.82))) + (5 * (Fuel(0.5) - Fuel(0.68))) + (Fuel(0.5) - Fuel(0.6));

        Assert.Equal(4 * 365 * daily, (await problem.PriceAsync(Size, Size)).Benefits.FuelSaving, 0.01);
    }

    [Fact]
    public async Task Reliability_is_the_energy_that_the_battery_holds_when_an_outage_begins()
    {
        var problem = Problem with
        {
            Economics = Problem.Economics with { OutageCostPerKwh = 30, Outages = [new(0.2, 8, 1), new(1.5, 2, 0.1)] },
        };

        // At the start of each hour. Charging stores 144 kWh an hour, and discharging takes 200.
        double[] stored = [0, 144, 288, 432, 576, 720, .. Enumerable.Repeat(800, 13), 600, 400, 200, 0, 0];
        var longOutage = stored.Average(kwh => 0.9 * kwh);
        var shortOutage = stored.Select((kwh, hour) => Math.Min(0.9 * kwh, 2 * (hour is >= 18 and < 22 ? 100 : 50))).Average();

        Assert.Equal(4 * 30 * ((0.2 * longOutage) + (1.5 * shortOutage)), (await problem.PriceAsync(Size, Size)).Benefits.Reliability, 1e-6);
    }

    [Fact]
    public async Task A_lower_peak_defers_the_upgrade_once_and_a_higher_one_brings_it_forward()
    {
        var problem = Discounted with
        {
            Load = Problem.Load with { Growth = 0.05 },
            Economics = Discounted.Economics with { UpgradeCost = 1e6 },
        };
        var peakKw = 1000 * Math.Pow(1.05, 3);

        var (shaving, raising) = (await problem.PriceAsync(Size, Size), await problem.PriceAsync(Size, new(720, 4000)));

        Assert.Equal(0, shaving.Stages[0].Benefits.Deferral);
        Assert.Equal(1e6 * (1 - Math.Exp(-0.07 * Math.Log(1 + (180 / peakKw), 1.05))) * W(4), shaving.Stages[1].Benefits.Deferral, 0.01);
        Assert.Equal(1e6 * (1 - Math.Exp(0.07 * Math.Log(0.5 + (720 / peakKw), 1.05))) * W(4), raising.Stages[1].Benefits.Deferral, 0.01);
    }

    [Fact]
    public async Task A_later_purchase_costs_less_and_has_more_cycles_left_at_the_horizon()
    {
        var plan = await (Discounted with { Battery = Problem.Battery with { CostDecline = 0.1 } }).PriceAsync(Size, Size + Size);

        Assert.Equal(Price, plan.Stages[0].Benefits.Investment, 1e-6);
        Assert.Equal(Price * 0.81 * W(2), plan.Stages[1].Benefits.Investment, 1e-6);
        Assert.Equal(Price * 0.6 / Math.Pow(1.07, 4), plan.Stages[0].Benefits.SurplusValue, 1e-6);
        Assert.Equal(Price * 0.81 * 0.8 / Math.Pow(1.07, 4), plan.Stages[1].Benefits.SurplusValue, 1e-6);
    }

    [Fact]
    public async Task A_vintage_that_has_used_its_cycles_earns_nothing_more()
    {
        var plan = await (Problem with { Battery = Problem.Battery with { CycleLife = 3 * 365 } }).PriceAsync(Size, Size + Size);

        Assert.Equal(YearlyArbitrage * (1 + 1 + 2 + 1), plan.Benefits.Arbitrage, 1e-6);
        Assert.Equal(Price / 3, plan.Benefits.SurplusValue, 1e-6);
        Assert.Equal((5 * YearlyArbitrage) + (Price / 3) - (2 * Price), plan.Benefits.Npv, 1e-6);
    }

    [Theory]
    [InlineData(1, 20)]
    [InlineData(0.8, 24)]
    [InlineData(-0.8, 20)]
    public async Task Reactive_power_from_the_battery_holds_the_voltage_up(double powerFactor, int goodHours)
    {
        // Behind a reactance of 0.1, 500 kvar in the peak take the voltage to 0.94, and 135 kvar from the battery bring it back to 0.958.
        var network = Line(0) with
        {
            Buses = Line(0).Buses.SetItem(2, new(3, 1) { LoadMvar = 0.5 }),
            Branches = [new(0, 1, 0.05), new(1, 2, 0.05)],
        };
        var problem = Problem with
        {
            Network = network,
            Battery = Problem.Battery with { PowerFactor = powerFactor },
            Limits = Problem.Limits with { MinVoltagePu = 0.95 },
        };

        Assert.Equal(goodHours / 24.0, (await problem.PriceAsync(Size, Size)).VoltageShare, 1e-12);
    }
}
