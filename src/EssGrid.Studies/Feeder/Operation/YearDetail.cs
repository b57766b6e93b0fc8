using EssGrid.Studies.Feeder.Scenarios;
using static EssGrid.Studies.Feeder.Scenarios.FeederDay;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>Works out a <see cref="YearOutcome"/> where the year is, and carries it to the coordinator as a list of numbers.</summary>
internal static class YearDetail
{
    private const int HeadLength = 11;
    private const int HourLength = 5;

    /// <param name="year">With all its days.</param>
    /// <param name="typical">Those on which the search valued it.</param>
    public static double[] ToNumbers(FeederProblem problem, FeederYear year, YearOperation operation, TypicalDays typical)
    {
        double[] Extremes(YearOperation run)
        {
            var stress = YearStress.Of(year, run, problem.Limits);
            return [stress.PeakKw, stress.ViolationHours, run.MinVoltagePu.Min(), run.MaxVoltagePu.Max()];
        }

        var discharging = Enumerable.Range(0, operation.BatteryKw.Length)
            .Where(hour => operation.BatteryKw[hour] < 0)
            .Select(
                hour => (Hours: year.Days[hour / Hours].DaysPerYear, Kw: year.WithoutBattery.SubstationKw[hour] - operation.SubstationKw[hour]))
            .DefaultIfEmpty((Hours: 1, Kw: 0))
            .ToList();
        return
        [
            typical.Days.Length,
            .. Extremes(year.WithoutBattery),
            .. Extremes(operation),
            discharging.Max(relief => relief.Kw),
            discharging.Sum(relief => relief.Hours * relief.Kw) / discharging.Sum(relief => relief.Hours),
            .. PeakDay(problem, year, operation),
            .. typical.Adequacy,
        ];
    }

    public static YearOutcome Read(int year, BatterySize inService, double[] numbers) => new(
        year,
        inService,
        (int)numbers[0],
        new(numbers[1], numbers[2], numbers[3], numbers[4]),
        new(numbers[5], numbers[6], numbers[7], numbers[8]),
        numbers[9],
        numbers[10],
        [.. numbers.Skip(HeadLength).Chunk(HourLength).Take(Hours).Select(hour => new FeederHour(hour[0], hour[1], hour[2], hour[3], hour[4]))],
        [.. numbers.Skip(HeadLength + (Hours * HourLength))]);

    private static IEnumerable<double> PeakDay(FeederProblem problem, FeederYear year, YearOperation operation)
    {
        var withoutKw = year.WithoutBattery.SubstationKw;
        var day = Array.IndexOf(withoutKw, withoutKw.Max()) / Hours;
        var loadOnlyKw = year.SubstationKwWithoutPv(year.Days[day]);
        var storedKwh = new double[Hours];
        new YearBenefits(problem, year).StoredKwh(operation, day, storedKwh);
        return Enumerable.Range(day * Hours, Hours).SelectMany(IEnumerable<double> (at, hour) =>
        [
            loadOnlyKw[hour],
            withoutKw[at],
            operation.SubstationKw[at],
            operation.BatteryKw[at],
            operation.Size.EnergyKwh > 0 ? problem.Battery.SocMin + (storedKwh[hour] / operation.Size.EnergyKwh) : double.NaN,
        ]);
    }
}
