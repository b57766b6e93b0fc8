using EssGrid.Studies.Feeder.Scenarios;

namespace EssGrid.Studies.Feeder.Operation;

/// <summary>How hard a year presses the feeder's limits.</summary>
/// <param name="ViolationHours">Hours in which some bus is outside the voltage limits, or the load flow has no solution.</param>
/// <param name="PeakKw">The most that the substation supplies.</param>
/// <param name="ReversePeakKw">The most that it takes back.</param>
internal readonly record struct YearStress(double ViolationHours, double UnsolvedHours, double PeakKw, double ReversePeakKw)
{
    public const int Length = 4;
    public const int HoursInYear = FeederDay.InYear * FeederDay.Hours;

    public static YearStress Of(FeederYear year, YearOperation operation, FeederLimits limits)
    {
        double violationHours = 0, unsolvedHours = 0, peakKw = 0, reversePeakKw = 0;
        for (var hour = 0; hour < operation.SubstationKw.Length; hour++)
        {
            var (weight, substationKw) = (year.Days[hour / FeederDay.Hours].DaysPerYear, operation.SubstationKw[hour]);
            violationHours += operation.MinVoltagePu[hour] >= limits.MinVoltagePu && operation.MaxVoltagePu[hour] <= limits.MaxVoltagePu
                ? 0
                : weight;
            unsolvedHours += double.IsNaN(substationKw) ? weight : 0;
            peakKw = substationKw > peakKw ? substationKw : peakKw;
            reversePeakKw = -substationKw > reversePeakKw ? -substationKw : reversePeakKw;
        }

        return new(violationHours, unsolvedHours, peakKw, reversePeakKw);
    }

    public static YearStress Read(ReadOnlySpan<double> numbers) => new(numbers[0], numbers[1], numbers[2], numbers[3]);

    public double[] ToNumbers() => [ViolationHours, UnsolvedHours, PeakKw, ReversePeakKw];
}
