namespace EssGrid.Studies;

/// <summary>
/// Makes one year of any span of days. Each calendar month counts once, shared among the years that have it by their days.
/// Where some calendar months are absent, the others stand for them, each by the part of it that is there.
/// </summary>
internal sealed class YearWeights
{
    private const int DaysInYear = 365;
    private const int MonthsInYear = 12;
    private const int CommonYear = 2023;

    private readonly Dictionary<int, int> _counts;
    private readonly double _coveredMonths;

    /// <param name="dates">Empty for one day that stands for every day.</param>
    public YearWeights(ImmutableArray<DateOnly> dates)
    {
        _counts = dates.CountBy(date => date.Month).ToDictionary();
        _coveredMonths = _counts.Keys.Sum(Coverage);
        var coveredDays = _counts.Keys.Sum(CoveredDays);
        Days = dates.IsEmpty
            ? [DaysInYear]
            : [.. dates.Select(date => CoveredDays(date.Month) / _counts[date.Month] * (DaysInYear / coveredDays))];
    }

    /// <summary>For each day, how many of the year's 365 it stands for.</summary>
    public ImmutableArray<double> Days { get; }

    /// <summary>For each day, its share of the year.</summary>
    public IEnumerable<double> Shares => Days.Select(days => days / DaysInYear);

    /// <summary>How many of the year's 12 months some days of one calendar month stand for.</summary>
    public double Months(int month, int days) => (double)days / _counts[month] * (MonthsInYear * (Coverage(month) / _coveredMonths));

    private double Coverage(int month) => CoveredDays(month) / DateTime.DaysInMonth(CommonYear, month);

    private double CoveredDays(int month) =>
        Math.Min(DateTime.DaysInMonth(CommonYear, month), _counts.Count == MonthsInYear ? int.MaxValue : _counts[month]);
}
