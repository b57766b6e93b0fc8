using System.Text.Json;

namespace EssGrid.Testing;

/// <summary>The measured plants in <c>../shared</c>, as overrides of the plant example. docs/plant.md reports on them.</summary>
public static class RealPlants
{
    public static string Example { get; } = Repository.File("examples/plant/study.yaml");

    /// <summary>All of Belgium's PV in 2024, over its capacity at the year's end, as a 9 MW plant.</summary>
    public static ImmutableArray<string> Elia { get; } =
    [
        $"plant={{capacity_kw: 9000, measured: {EliaColumn("measured")}, forecast: {EliaColumn("mostrecentforecast")}, "
            + $"schedule: {EliaColumn("dayaheadforecast")}}}",
        "candidates={power_kw: {from: 50, to: 500, step: 50}, energy_kwh: {from: 100, to: 1000, step: 100}}",
    ];

    /// <summary>A 20 MW plant in Hebei that has no power forecast.</summary>
    public static ImmutableArray<string> Pvod { get; } =
    [
        $"plant={{capacity_kw: 20000, measured: {{file: {Quoted("pvod_station01.csv")}, column: power, unit: MW, "
            + "stamps_time_zone: UTC, time_zone: Asia/Shanghai}}",
        "candidates={power_kw: {from: 600, to: 6000, step: 600}, energy_kwh: {from: 2000, to: 20000, step: 2000}}",
    ];

    private static string EliaColumn(string column) =>
        $"{{file: {Quoted("elia_solar_belgium_2024.csv")}, column: {column}, unit: MW, "
        + "time_zone: Europe/Brussels, per_unit_of: 10696, scale: 9}";

    private static string Quoted(string file) => JsonSerializer.Serialize(Repository.Shared($"data/forecast/{file}"));
}
