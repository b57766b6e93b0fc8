using EssGrid.Studies.Engine;
using static EssGrid.Cli.Tests.Grid.TwoBuses;

namespace EssGrid.Cli.Tests.Grid;

/// <summary>From the files to the result, on <see cref="TwoBuses"/>.</summary>
public sealed class HandWorkedTests
{
    private const string Gas = "gas,1,thermal,300,20,,";
    private const string NoStorage = "storage.technologies[0].annual_cost_per_kw=1e4";

    /// <summary>The sun's 50 MW to spare come back as 40, and gas makes the other 10 of the 100 MWh.</summary>
    [Fact]
    public async Task What_a_battery_loses_is_not_renewable()
    {
        var result = await new TwoBuses { Units = $"{Gas}\nsun,2,solar,100,0,," }.SolveAsync("policy.renewable_share=1");

        Assert.Equal(40, result["power_mw"], 1e-3);
        Assert.Equal(0.9, result["adequacy.renewable_share"], 1e-6);
        Assert.Equal(10 * HourWeight * 300, result["costs.unmet_renewable"], 10.0);
    }

    [Fact]
    public async Task A_battery_that_moves_spare_sun_earns_its_cost_and_cycles_once_a_period()
    {
        var result = await new TwoBuses { Units = $"{Gas}\nsun,2,solar,200,0,," }.SolveAsync();

        var battery = result.Json.GetProperty("plan")[0];
        Assert.Equal(50, result["power_mw"], 1e-3);
        Assert.Equal(50 * 10_000, battery.GetProperty("energy_revenue").GetDouble(), 50.0);
        Assert.Equal(HourWeight, battery.GetProperty("cycles_per_year").GetDouble(), 1.0);
        Assert.Equal([10, 10], result.Column("prices.csv", "mean_without_storage"));
    }

    [Fact]
    public async Task A_unit_that_the_network_file_calls_solar_follows_the_sun()
    {
        const string Units = "mpc.gen = [1 0 0 0 0 1 100 1 300 0; 2 0 0 0 0 1 100 1 80 0];\nmpc.gencost = [2 0 0 2 20 0; 2 0 0 2 0 0];";

        var result = await new TwoBuses { More = $"{Units}\nmpc.genfuel = {{'ng'; 'solar'}};" }.SolveAsync(NoStorage);

        Assert.Equal(50 * 20 * HourWeight, result["total_cost"], 1e-3);
    }

    [Theory]
    [InlineData(0, 900, 30 * 20)]
    [InlineData(0, 15, 30 * 15)]
    [InlineData(-30, 15, 30 * 20)]
    public async Task A_dispatchable_load_is_served_while_it_is_worth_it_and_a_fixed_one_always(int pmax, int worth, int costPerHour)
    {
        var units = $"mpc.gen = [1 0 0 0 0 1 100 1 300 0; 2 0 0 0 0 1 100 1 {pmax} -30];\nmpc.gencost = [2 0 0 2 20 0; 2 0 0 2 {worth} 0];";

        var result = await new TwoBuses { More = units }.SolveAsync(NoStorage);

        Assert.Equal(((50 * 20) + costPerHour) * 8760, result["total_cost"], 1e-3);
    }

    /// <summary>Of 60 MW, the line takes 40. The battery takes 20 and gives back 16.</summary>
    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    public async Task A_battery_is_built_where_only_it_lets_the_network_balance(string method)
    {
        var study = new TwoBuses { Line = "1 2 0 0.1 0 40 0 0 0 0 1 -360 360", Units = $"{Gas}\nroofs,2,solar,60,0,1," };

        var result = await study.SolveAsync(NoStorage, $"solver.method={method}");

        Assert.Equal(16, result["power_mw"], 1e-3);
        Assert.Contains("no cost without storage", result.Warnings);
    }

    [Theory]
    [InlineData("roofs,2,solar,90,0,1,", "in hour 1", "90 MW from 'roofs' at bus 2")]
    [InlineData("steam,2,thermal,200,5,0.4,", "in hour 0", "80 MW from 'steam' at bus 2")]
    [InlineData("steam,2,thermal,200,5,0.4,60", "in hour 0", "80 MW from 'steam' at bus 2")]
    public async Task Must_run_output_that_cannot_be_placed_is_named_with_its_hour_bus_and_megawatts(string unit, string hour, string output)
    {
        var study = new TwoBuses { Units = $"{Gas}\n{unit}" };

        var refusal = await Assert.ThrowsAsync<UnsolvableStudyException>(() => study.SolveAsync("storage.site_limit_mw=1"));

        Assert.Contains(hour, refusal.Message);
        Assert.Contains($"Must-run output cannot be placed: {output}", refusal.Message);
    }

    [Theory]
    [InlineData("benders")]
    [InlineData("extensive")]
    public async Task Of_storage_that_costs_nothing_only_what_is_used_is_built(string method)
    {
        var study = new TwoBuses { Units = $"{Gas}\nsun,2,solar,80,0,," };

        var result = await study.SolveAsync("storage.sites=all", "storage.technologies[0].annual_cost_per_kw=0", $"solver.method={method}");

        Assert.Equal(30 * 0.8, result["power_mw"], 1e-2);
    }

    [Fact]
    public async Task A_study_with_no_site_gives_the_cost_without_storage()
    {
        var result = await new TwoBuses().SolveAsync("storage.sites=solar");

        Assert.Equal((0, 50 * 20 * 8760), (result["power_mw"], Math.Round(result["total_cost"])));
    }

    [Fact]
    public async Task Load_that_no_unit_can_reach_is_warned_of_and_so_are_the_penalties_that_follow()
    {
        var result = await new TwoBuses { SecondBus = "2 1 7", Line = "1 2 0 0.1 0 0 0 0 0 0 0 -360 360" }.SolveAsync();

        Assert.Contains("No generator can reach bus 2, so 7 MW", result.Warnings);
        Assert.Contains("Penalties are 87.5% of the cost", result.Warnings);
    }

    [Fact]
    public async Task A_branch_of_no_reactance_carries_all_that_is_sent_up_to_its_rating()
    {
        const string Lines = "1 2 0 0 0 30 0 0 0 0 1 -360 360; 1 2 0 0.1 0 0 0 0 0 0 1 -360 360";

        var result = await new TwoBuses { Line = Lines, Units = $"{Gas}\ncheap,2,thermal,100,5,," }.SolveAsync(NoStorage);

        Assert.Equal(((30 * 5) + (20 * 20)) * 8760, result["total_cost"], 1e-3);
    }

    /// <summary>Its angle may be 90° either way, less the shift of 30°. On 5 p.u. that is 20 MW a radian.</summary>
    [Theory]
    [InlineData(30, 120)]
    [InlineData(-30, 60)]
    public async Task A_phase_shifter_is_listed_with_the_limit_that_binds(int shift, int degrees)
    {
        var study = new TwoBuses { Line = $"1 2 0 5 0 0 0 0 1 {shift} 1 -360 360", Units = $"{Gas}\ncheap,2,thermal,100,5,," };

        var result = await study.SolveAsync(NoStorage);

        Assert.Equal(20 * double.DegreesToRadians(degrees), Assert.Single(result.Column("congestion.csv", "limit_mw")), 1e-3);
    }
}
