using EssGrid.Core.Weather;

namespace EssGrid.Core.Tests.Weather;

public sealed class WeatherTests
{
    [Theory]
    [InlineData(3, 0)]
    [InlineData(7.5, 0.5)]
    [InlineData(12, 1)]
    [InlineData(24.9, 1)]
    [InlineData(25, 0)]
    public void A_turbine_rises_from_cut_in_to_rated_and_stops_at_cut_out(double speedMPerS, double share) =>
        Assert.Equal(share, new WindTurbine(3, 12, 25).Output(speedMPerS));

    [Fact]
    public void Wind_is_twice_as_fast_128_times_higher() => Assert.Equal(10, WindTurbine.SpeedAtHub(5, 1, 128), 12);

    [Theory]
    [InlineData(1000, 25, 1)]
    [InlineData(500, 45, 0.45)]
    [InlineData(-2, 10, 0)]
    public void Pv_loses_half_a_percent_for_each_degree_above_25(double irradianceWPerM2, double temperatureC, double share) =>
        Assert.Equal(share, PvArray.Output(irradianceWPerM2, temperatureC), 12);
}
