using EssGrid.Core.Scenarios;
using EssGrid.Examples.Synthetic;

namespace EssGrid.Examples.Grid;

/// <summary>A week of each season, and a whole year, with a river that peaks in the thaw and gas that is dear in winter.</summary>
internal static class EquipmentHistory
{
    private const int FirstDay = 19;
    private const int DaysApart = 91;

    public static ExampleFile[] Of(SyntheticYear year, double[] load, double[] wind, double[] solar)
    {
        var random = new SeededRandom(8);
        var (rain, market) = (year.Noise(random, 100), year.Noise(random, 200));
        var inflow = year.Series(step => 0.3 * Math.Exp((0.7 * year.Season(step, 125)) + (0.2 * rain[step])));
        var gasPrice = year.Series(step => 1 + (0.2 * year.Season(step / 24 * 24, 20)) + (0.08 * market[step / 24 * 24]));
        (string, double[], int)[] columns = [("load", load, 3), ("wind", wind, 3), ("solar", solar, 3), ("inflow", inflow, 3), ("gas_price", gasPrice, 2)];
        var weeks = Enumerable.Range(0, 4).SelectMany(season => Enumerable.Range(24 * (FirstDay + (season * DaysApart)), 7 * 24));
        return [year.Csv("equipment/synthetic-weeks.csv", weeks, columns), year.Csv("year/synthetic-year.csv", columns)];
    }
}
