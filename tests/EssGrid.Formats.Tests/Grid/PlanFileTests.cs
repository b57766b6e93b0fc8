using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

public sealed class PlanFileTests : IDisposable
{
    private readonly SmallGridStudy _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("site,power_mw\nMesa,12.5")]
    [InlineData("Bus;Technology;Power (MW)\n30;2H;12,5")]
    [InlineData("site,bus,technology,power_mw,energy_mwh,annual_cost,year,last_year\nmesa,30,2h,12.50,25.01,\"863,875\",,")]
    public void A_plan_names_its_sites_or_their_buses(string table)
    {
        _files.Folder.Write("plan.csv", table);

        Assert.Equal(new Purchase(0, 0, 0, 12.5, 25), Assert.Single(_files.Problem("plan=plan.csv").Plan!.Value));
    }

    [Fact]
    public void A_plan_with_no_rows_builds_nothing()
    {
        _files.Folder.Write("plan.csv", "site,bus,technology,power_mw,energy_mwh,annual_cost,year,last_year\n");

        Assert.Empty(_files.Problem("plan=plan.csv").Plan!.Value);
    }

    [Fact]
    public void A_battery_whose_life_has_ended_frees_its_site()
    {
        _files.Folder.Write("plan.csv", "site,year,power_mw\nmesa,2030,20\nmesa,2035,20");
        string[] staged = ["plan=plan.csv", "economics.discount=0.05", "stages=[{year: 2030}, {year: 2035}]"];

        Assert.Equal([0, 1], _files.Problem([.. staged, "storage.technologies.0.life_years=5"]).Plan!.Value.Select(each => each.Stage));
        Assert.Contains("has 40 MW in 2035", Assert.Single(_files.Faults(staged)));
    }

    [Theory]
    [InlineData("site,power_mw\nridge,5", "plan.csv:2: 'ridge' is no site of this study")]
    [InlineData("bus,power_mw\n10,5", "plan.csv:2: Bus 10 has no site in this study")]
    [InlineData("site,bus,power_mw\nmesa,10,5", "plan.csv:2: The site 'mesa' is not at bus 10")]
    [InlineData("site,technology,power_mw\nmesa,4h,5", "plan.csv:2: The technology is '4h'")]
    [InlineData("site,power_mw\nmesa,-5", "plan.csv:2: power_mw is -5")]
    [InlineData("site,power_mw\nmesa,31", "plan.csv:2: The site 'mesa' has 31 MW, and storage.site_limit_mw is 30")]
    [InlineData("site,power_mw\nmesa,5\nmesa,6", "plan.csv:3: The same battery is on line 2")]
    [InlineData("site,power_mw,energy_mwh\nmesa,5,20", "plan.csv:2: energy_mwh is 20, and 5 MW of '2h' hold 10 MWh")]
    [InlineData("site,power_mw,year\nmesa,5,2030", "plan.csv:2: The year is 2030, and the study has no stages")]
    [InlineData("site,power_mw,energy_kwh\nmesa,5,20000", "plan.csv:1: The column 'energy_kwh' would not be read")]
    [InlineData("technology,power_mw\n2h,5", "plan.csv:1: There is no column 'site' or 'bus'")]
    public void A_plan_that_does_not_fit_the_study_is_reported_at_its_line(string table, string fault)
    {
        _files.Folder.Write("plan.csv", table);

        Assert.StartsWith(fault, Assert.Single(_files.Faults("plan=plan.csv")));
    }
}
