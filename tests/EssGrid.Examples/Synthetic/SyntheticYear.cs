using EssGrid.Core.Scenarios;

namespace EssGrid.Examples.Synthetic;

/// <summary>The steps of 2025, on a clock without daylight saving.</summary>
internal sealed record SyntheticYear(int StepsPerDay = 24)
{
    public const int Days = 365;

    public int Steps => Days * StepsPerDay;

    public double StepHours => 24.0 / StepsPerDay;

    public DateTime Start(int step) => new DateTime(2025, 1, 1).AddMinutes(step * (1440 / StepsPerDay));

    /// <summary>The hour of the day at the middle of a step.</summary>
    public double Hour(int step) => ((step % StepsPerDay) + 0.5) * StepHours;

    /// <summary>1 on the given day of the year, and −1 half a year from it.</summary>
    public double Season(int step, int peakDay) => Math.Cos(2 * Math.PI * (((double)step / StepsPerDay) - peakDay) / Days);

    /// <summary>1 at the given hour of the day, and −1 twelve hours from it.</summary>
    public double Daily(int step, double peakHour) => Math.Cos(2 * Math.PI * (Hour(step) - peakHour) / 24);

    public double[] Series(Func<int, double> valueAtStep) => [.. Enumerable.Range(0, Steps).Select(valueAtStep)];

    /// <summary>Noise of mean 0 and variance 1, whose autocorrelation falls to 1 ÷ e in the given time.</summary>
    public double[] Noise(SeededRandom random, double memoryHours)
    {
        var (kept, state) = (Math.Exp(-StepHours / memoryHours), random.NextNormal());
        return Series(_ => state = (kept * state) + (Math.Sqrt(1 - (kept * kept)) * random.NextNormal()));
    }

    /// <summary>A table with a column <c>time</c>, which starts each step.</summary>
    public ExampleFile Csv(string name, params (string Header, double[] Values, int Decimals)[] columns) =>
        Csv(name, Enumerable.Range(0, Steps), columns);

    /// <summary>The same for some of the steps.</summary>
    public ExampleFile Csv(string name, IEnumerable<int> steps, params (string Header, double[] Values, int Decimals)[] columns) => ExampleFile.OfLines(
        name,
        steps
            .Select(step => $"{Start(step):yyyy-MM-dd HH:mm},"
                + string.Join(',', columns.Select(column => Math.Round(column.Values[step], column.Decimals) + 0.0)))
            .Prepend($"time,{string.Join(',', columns.Select(column => column.Header))}"));
}
