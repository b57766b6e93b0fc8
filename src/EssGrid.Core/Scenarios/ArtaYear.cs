using System.Runtime.InteropServices;

namespace EssGrid.Core.Scenarios;

/// <summary>
/// Draws a year from 1 January. The base process runs on without a break, with the coefficients of each season in turn. Its values are
/// mapped to the distributions of each month, and around the turn of a month to a blend of both, so that nothing jumps there.
/// </summary>
internal static class ArtaYear
{
    public const int Months = 12;
    public const int Hours = 365 * HistoryDay.Hours;

    /// <summary>A month's share of the blend falls from all to none over so many days.</summary>
    private const double BlendDays = 10;

    /// <summary>Whether a period asks for a whole year in order.</summary>
    public static bool Fits(ImmutableArray<ArtaPeriod> periods) => periods is [{ Hours: >= Hours } only] && only.Months.Distinct().Count() == Months;

    /// <summary>The date of an hour of a path, in a year of its length.</summary>
    public static DateOnly DateOf(int hour, int pathHours) => new DateOnly(pathHours > Hours ? 2000 : 2001, 1, 1).AddDays(hour / HistoryDay.Hours);

    /// <param name="seasons">In the order of <see cref="ArtaPeriod.Seasons"/>.</param>
    public static void Draw(ImmutableArray<ArtaProcess> seasons, ImmutableArray<ArtaMonth> months, SeededRandom random, int hours, Span<double> values)
    {
        ArtaProcess SeasonOf(int month) => seasons[ArtaPeriod.Seasons.Index().First(season => season.Item.Months.Contains(month)).Index];
        var byMonth = Enumerable.Range(1, Months).Select(SeasonOf).ToArray();
        var walk = new BaseWalk(byMonth[0], random);
        for (var hour = 0; hour < hours; hour++)
        {
            var (date, hourOfDay) = (DateOf(hour, hours), hour % HistoryDay.Hours);
            var (neighbour, share) = NeighbourOf(date, hourOfDay);
            var (own, other) = (months[date.Month - 1].Marginals[hourOfDay], months[neighbour].Marginals[hourOfDay]);
            var probabilities = walk.Next(byMonth[date.Month - 1].Steps[hourOfDay]);
            for (var series = 0; series < probabilities.Length; series++)
            {
                var one = Quantile(own[series], probabilities[series]);
                var two = share > 0 ? Quantile(other[series], probabilities[series]) : one;
                values[(series * hours) + hour] = Math.Clamp(one + (share * (two - one)), Math.Min(one, two), Math.Max(one, two));
            }
        }
    }

    private static double Quantile(ImmutableArray<double> sorted, double probability) =>
        BaseWalk.Quantile(ImmutableCollectionsMarshal.AsArray(sorted)!, probability);

    /// <summary>The nearer of the months before and after, from 0, and its share of the blend.</summary>
    private static (int Month, double Share) NeighbourOf(DateOnly date, int hourOfDay)
    {
        var daysIn = date.Day - 1 + ((hourOfDay + 0.5) / HistoryDay.Hours);
        var daysLeft = DateTime.DaysInMonth(date.Year, date.Month) - daysIn;
        return ((date.Month + (daysIn < daysLeft ? Months - 2 : 0)) % Months, Math.Max(0, 0.5 - (Math.Min(daysIn, daysLeft) / BlendDays)));
    }
}

/// <param name="Marginals">For each hour of the day, as in an <see cref="ArtaStep"/>.</param>
internal sealed record ArtaMonth(ImmutableArray<ImmutableArray<ImmutableArray<double>>> Marginals);
