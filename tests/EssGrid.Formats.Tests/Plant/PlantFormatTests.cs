using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Plant;

namespace EssGrid.Formats.Tests.Plant;

public sealed class PlantFormatTests
{
    private const string Study = """
        version: 1
        kind: plant
        plant:
          capacity_kw: 1000
          measured: {file: pv.csv, column: measured}
          forecast: {file: pv.csv, column: forecast}
        market: {sell_per_kwh: 0.1, penalty_per_kwh: [0.2, 0.4]}
        battery:
          cost_per_kw: 100
          cost_per_kwh: 200
          charge_efficiency: 0.9
          discharge_efficiency: 0.9
          soc_min: 0.2
          life_years: 10
          cycle_life: lead-acid
        economics: {discount: 0.06}
        """;

    private const string Forecast = "{file: pv.csv, column: forecast}";

    [Fact]
    public void The_defaults_are_the_papers_controller_and_a_hundred_sizes_that_suit_the_plant()
    {
        var problem = Read();

        Assert.Equal(new(StepsAhead: 16, Samples: 200, Scenarios: 4), problem.Controller);
        Assert.Equal((20, 200, 100, 1000), (problem.Candidates.PowersKw[0], problem.Candidates.PowersKw[9], problem.Candidates.EnergiesKwh[0],
            problem.Candidates.EnergiesKwh[9]));
        Assert.Equal(0.6, problem.Battery.SocStart);
        Assert.Equal((800, 700, 0.2, 0.4), (problem.History.MeasuredKw[48], problem.History.ForecastsKw[0][48],
            problem.Market.PenaltyPerKwh[47], problem.Market.PenaltyPerKwh[48]));
        Assert.Empty(problem.History.ScheduleKw);
    }

    [Theory]
    [InlineData(5, 96, 16)]
    [InlineData(30, 48, 8)]
    [InlineData(60, 24, 4)]
    public void The_controller_runs_at_the_measured_step_and_no_faster_than_every_quarter_hour(int minutes, int stepsPerDay, int stepsAhead)
    {
        var problem = Read(minutes: minutes);

        Assert.Equal((stepsPerDay, stepsAhead), (problem.History.StepsPerDay, problem.Controller.StepsAhead));
    }

    [Fact]
    public void Forecasts_by_lead_keep_their_order()
    {
        var problem = Read(
            ["plant.forecast=null", $"plant.forecasts_by_lead=[{{file: pv.csv, column: measured}}, {Forecast}]", "controller.horizon_h=0.5"]);

        Assert.Equal([800, 700], problem.History.ForecastsKw.Select(forecast => forecast[48]));
    }

    [Theory]
    [InlineData("peaks at 800 kW, and capacity_kw is 9. Check its unit", "plant.capacity_kw=9")]
    [InlineData("plant.forecast peaks at 0.7 kW", "plant.forecast.scale=0.001")]
    [InlineData("plant.measured is one day", "plant.measured=[0, 500, 500, 0]")]
    [InlineData("Keep one", $"plant.forecasts_by_lead=[{Forecast}]")]
    [InlineData("has 1 series, and the horizon has 16 steps", "plant.forecast=null", $"plant.forecasts_by_lead=[{Forecast}]")]
    [InlineData("has 16 whole days in common with the other series. Give at least 17", "plant.forecast=null")]
    [InlineData("whole number of 15-minute steps", "controller.horizon_h=1.1")]
    [InlineData("it cannot be finer", "controller.step_minutes=5")]
    [InlineData("It must divide an hour", "controller.step_minutes=25")]
    [InlineData("keeps 30 scenarios of 20 samples", "controller={scenarios: 30, samples: 20}")]
    [InlineData("It must be below soc_max, 0.2", "battery.soc_max=0.2")]
    [InlineData("It must be from soc_min to soc_max", "battery.soc_start=0.1")]
    [InlineData("deeper cycles wear a battery faster", "battery.cycle_life=[{depth: 1, cycles: 5000}, {depth: 0.5, cycles: 3000}]")]
    [InlineData("Another row has the same depth", "battery.cycle_life=[{depth: 1, cycles: 5000}, {depth: 1, cycles: 3000}]")]
    [InlineData("has no size above 0", "candidates.power_kw=0")]
    [InlineData("has 20000 pairs", "candidates.power_kw={from: 1, to: 2000, step: 1}")]
    [InlineData("economics.discount is missing", "economics={}")]
    [InlineData("cannot be negative", "market.penalty_per_kwh=-0.2")]
    public void Bad_input_is_refused_with_its_cause(string message, params string[] overrides) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Read(overrides)).Message);

    /// <summary>Sixteen days that are sunny from 8:00 to 16:00.</summary>
    private static PlantProblem Read(string[]? overrides = null, int minutes = 15)
    {
        using var folder = new ScratchFolder();
        var rows = Enumerable.Range(0, 16 * 1440 / minutes)
            .Select(step => new DateTime(2025, 5, 1).AddMinutes(step * minutes))
            .Select(time => FormattableString.Invariant($"{time:yyyy-MM-dd HH:mm},{(time.Hour is >= 8 and < 16 ? "0.8,700" : "0,0")}"));
        folder.Write("pv.csv", string.Join('\n', rows.Prepend("time,measured_mw,forecast_kw")));
        return PlantKind.Unpack(StudyReader.Read(folder.Write("study.yaml", Study), overrides ?? []).Problem);
    }
}
