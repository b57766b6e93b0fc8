using System.Globalization;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The periods of drawn paths.</summary>
internal static class PeriodKeys
{
    private const int Months = ArtaYear.Months;

    public static ImmutableArray<ArtaPeriod> WholeYear { get; } = [new("year", [.. Enumerable.Range(1, Months)], ArtaYear.Hours)];

    public static Shape<ImmutableArray<ArtaPeriod>> Periods { get; } = Shape.Mapping(keys => new PeriodInput(
            keys.Required("name", Shape.Text, "What the results call it."),
            keys.Required(
                "months",
                Shape.Integer(1, Months).OneOrList(max: Months),
                "The months of the history that it is fitted to, from 1 to 12."),
            keys.Optional("length_h", Shape.Integer(1, MostHours), HistoryDay.Hours, "Its hours, from midnight. A week is 168."),
            keys.Optional("weight", Shape.Positive, "How often it occurs, relative to the others. If left out, it stands for its months.")))
        .List(1, MostPeriods)
        .Check(Check)
        .Select(periods => periods.Select(period => Weighed(period, periods)).ToImmutableArray());

    /// <summary>Periods that have a month in common share its hours equally.</summary>
    private static ArtaPeriod Weighed(PeriodInput period, ImmutableArray<PeriodInput> all)
    {
        var months = period.Months.Distinct().Sum(month => 1.0 / all.Count(other => other.Months.Contains(month)));
        return new(period.Name, period.Months, period.Hours, period.Weight ?? months * PathLayout.HoursPerYear / Months / period.Hours);
    }

    private static void Check(ImmutableArray<PeriodInput> periods, StudyKey key)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, period) in periods.Index())
        {
            if (!names.Add(period.Name))
            {
                key[index]["name"].Refuse("An earlier period has that name. Give each its own.");
            }

            if (period.Weight is null && periods.Any(other => other.Weight is not null))
            {
                key[index]["weight"].Refuse("Weights are relative to each other: give one for every period, or for none.");
            }
        }

        if (periods.Sum(period => period.Hours) is > MostHours and var hours)
        {
            key.Fault(Invariant($"add up to {hours:N0} hours; the limit is {MostHours:N0}. Give fewer or shorter periods."));
        }

        if (Enumerable.Range(1, Months).Except(periods.SelectMany(period => period.Months)).ToList() is [_, ..] missing)
        {
            var leftOut = string.Join(", ", missing.Select(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName));
            key.Warn($"leave out {leftOut}. The other months stand for the whole year.");
        }
    }

    private sealed record PeriodInput(string Name, ImmutableArray<int> Months, int Hours, double? Weight);
}
