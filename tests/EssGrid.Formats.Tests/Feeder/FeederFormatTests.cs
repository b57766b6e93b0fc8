using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Feeder;

namespace EssGrid.Formats.Tests.Feeder;

public sealed class FeederFormatTests : IDisposable
{
    private const string Study = """
        version: 1
        kind: feeder
        network: {file: feeder.m, load_scale: 0.5}
        horizon_years: 6
        load: {profile: [0.5, 1], growth: 0.05}
        pv:
          buses: [30, 20]
          shares: [3, 1]
          profile: [0, 0.8, 0.6, 0]
          growth: {pattern: constant, initial_kw: 100, final_kw: 600}
        tariff: {charge_per_kwh: [0.1, 0.4]}
        battery:
          bus: 30
          cost_per_kw: 100
          cost_per_kwh: 200
          cycle_life: 5000
          charge_efficiency: 0.9
          discharge_efficiency: 0.8
          max_power_kw: 500
          max_energy_kwh: 2000
        economics: {discount: 0.07}
        """;

    private const string Network = """
        mpc.baseMVA = 1;
        mpc.bus = [10 3 0 0 0 0 1 1 0 11; 20 1 0.4 0 0 0 1 1 0 11; 30 1 0.6 0 0 0 1 1 0 11; 40 4 0 0 0 0 1 1 0 11];
        mpc.gen = [10 0 0 Inf -Inf 1 1 1 Inf -Inf];
        mpc.branch = [10 20 0.01 0 0 0 0 0 0 0 1; 20 30 0.01 0.01 0 0 0 0 0 0 1; 30 10 0.01 0.01 0 0 0 0 0 0 0];
        """;

    private readonly ScratchFolder _folder = new();

    public FeederFormatTests()
    {
        _folder.Write("study.yaml", Study);
        _folder.Write("feeder.m", Network);
        _folder.Write("meshed.m", Network.Replace("0 0 0];", "0 0 1];"));
    }

    [Fact]
    public void A_short_study_is_read_with_its_defaults()
    {
        var problem = Read();

        Assert.Equal<PvSite>([new(2, 0.75), new(1, 0.25)], problem.Pv.Sites);
        Assert.Equal([100, 200, 300, 400, 500, 600], problem.Patterns[0].InstalledKw.Select(kw => Math.Round(kw, 9)));
        Assert.Equal<int>([1, 3, 5], problem.Patterns[0].StageYears);
        Assert.Equal<double>(problem.Days.ChargePerKwh, problem.Days.DischargePerKwh);
        Assert.Equal((0.5, 1, 0.8), (problem.Load.Profile[11], problem.Load.Profile[12], problem.Pv.Profile[6]));
        Assert.Equal((2, 0.9, 0.8), (problem.Battery.Buses[0], problem.Battery.ChargeEfficiency, problem.Battery.DischargeEfficiency));
        Assert.Equal(new FeederLimits(0.9, 1.1, 0.9, ConfidenceSpan.Horizon, null), problem.Limits);
    }

    [Fact]
    public void Forecasts_and_stage_years_are_taken_as_given()
    {
        var problem = Read(
            "pv.growth=[{forecast_kw: [0, 5, 9, 9, 9, 30], probability: 0.25}, {pattern: early, final_kw: 50, probability: 0.75}]",
            "stages=[1, 6]");

        Assert.Equal([("forecast", 0.25), ("early", 0.75)], problem.Patterns.Select(pattern => (pattern.Name, pattern.Probability)));
        Assert.Equal<double>([0, 5, 9, 9, 9, 30], problem.Patterns[0].InstalledKw);
        Assert.All(problem.Patterns, pattern => Assert.Equal<int>([1, 6], pattern.StageYears));
    }

    [Fact]
    public void A_generator_or_a_seasonal_price_brings_a_year_of_days()
    {
        var seasonal = Read("tariff.discharge_per_kwh={periods: [{price: 0.9, months: jul, hours: 17-19}, {price: 0.2}]}");

        Assert.Equal(365, Read("pv.generator={latitude: 50}").Days.Dates.Length);
        Assert.Equal((24, 365 * 24), (seasonal.Days.ChargePerKwh.Length, seasonal.Days.DischargePerKwh.Length));
        Assert.Equal(31 * 2, seasonal.Days.DischargePerKwh.Count(price => price == 0.9));
    }

    [Fact]
    public void A_feeder_without_PV_gets_equal_stages() => Assert.Equal<int>([1, 4], Read("pv=null", "stages=2").Patterns[0].StageYears);

    [Fact]
    public void A_short_history_is_averaged_to_hours_with_a_warning()
    {
        var steps = Enumerable.Range(0, 96)
            .Select(step => FormattableString.Invariant($"{new DateTime(2024, 3, 1).AddMinutes(30 * step):yyyy-MM-dd HH:mm},{step + 5}"));
        _folder.Write("load.csv", string.Join('\n', ["time,load_kw", .. steps]));

        var package = StudyReader.Read(_folder["study.yaml"], ["load.profile={file: load.csv, per_unit_of: peak}"]);

        Assert.Equal(0.995, FeederKind.Unpack(package.Problem).Load.Profile[47], 1e-12);
        Assert.Contains(package.Header.Warnings, warning => warning.Contains("only 1 of the 12 months"));
    }

    [Theory]
    [InlineData("network.file=meshed.m", "buses 10-20-30-10 form a loop")]
    [InlineData("battery.bus=7", "feeder.m has no such bus")]
    [InlineData("battery.bus=40", "isolated")]
    [InlineData("battery.bus=[20, 30, 20]", "already in the list")]
    [InlineData("battery.soc_min=1", "below soc_max")]
    [InlineData("battery.power_factor=0", "from 0.5 to 1")]
    [InlineData("battery.max_power_kw=-5", "max_power_kw is '-5'")]
    [InlineData("pv.shares=[1]", "1 numbers for 2 buses")]
    [InlineData("pv.profile=[0, 80]", "must be per unit")]
    [InlineData("pv.growth={forecast_kw: [1, 2]}", "the horizon has 6 years")]
    [InlineData("pv.growth=[{pattern: early}]", "final_kw is missing")]
    [InlineData("pv.growth=[{pattern: early, final_kw: 1}, {pattern: early, final_kw: 2}]", "2 patterns called 'early'")]
    [InlineData("pv.growth=[{pattern: early, final_kw: 1, probability: 0.5}, {pattern: constant, final_kw: 2}]", "some patterns only")]
    [InlineData("pv.growth.probability=0.9", "add up to 0.9")]
    [InlineData("stages=7", "more stages than the 6 years")]
    [InlineData("stages=[2, 4]", "rising from 1")]
    [InlineData("stages=[1, 7]", "within the horizon")]
    [InlineData("horizon_years=0", "horizon_years is '0'")]
    [InlineData("voltage.min_pu=1.2", "below max_pu")]
    [InlineData("scenarios={method: all-days, clusters: 4}", "has no clusters")]
    public void A_fault_names_its_cause(string setting, string said) =>
        Assert.Contains(said, Assert.Single(Assert.Throws<BadInputException>(() => Read(setting)).Faults).Message);

    [Fact]
    public void All_faults_come_at_once() =>
        Assert.Equal(
            3,
            Assert.Throws<BadInputException>(() => Read("load.growth=0", "economics.upgrade_cost=1e6", "pv.buses=[5, 20]", "stages=[]"))
                .Faults.Length);

    public void Dispose() => _folder.Dispose();

    private FeederProblem Read(params string[] overrides) => FeederKind.Unpack(StudyReader.Read(_folder["study.yaml"], overrides).Problem);
}
