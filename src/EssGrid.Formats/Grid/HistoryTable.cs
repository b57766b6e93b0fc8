using EssGrid.Core.Scenarios;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Reads a dated table whose columns are a study's profiles, by the hour.</summary>
internal static class HistoryTable
{
    /// <summary>The days within a span that every series has whole; at least one.</summary>
    /// <exception cref="BadInputException">There were faults.</exception>
    public static HourlyHistory Read(SeriesSource source, DateOnly? from, DateOnly? to, Profiles profiles, StudyKey key)
    {
        var table = SeriesReader.ReadTable(key.Files, source, key["file"].Place) ?? throw new BadInputException([]);
        var faults = key.Diagnostics.Faults.Count;
        var series = profiles.Choose([.. table.Headers], $"add the column to {Path.GetFileName(table.Path)}", key.Diagnostics);
        var columns = series.Select(table.Require).ToList();
        if (key.Diagnostics.Faults.Count > faults)
        {
            throw new BadInputException([]);
        }

        var hourly = columns.ConvertAll(column => SeriesReader
            .Read(table, source with { Columns = [table.Headers[column]], Site = key.Study.Clock }, key.Diagnostics)
            .Days.Resample(HistoryDay.Hours));
        var dates = Dates(hourly, from, to, key);
        var values = series.Select((name, index) => InRange(OnDates(hourly[index], dates), name, profiles.RangeOf(name), table, columns[index], key)).ToList();
        HistoryDay DayOf(DateOnly date, int day) => new(date, [.. values.SelectMany(each => new ArraySegment<double>(each, day * HistoryDay.Hours, HistoryDay.Hours))]);
        return new(series, [.. dates.Select(DayOf)]);
    }

    private static List<DateOnly> Dates(List<DaySeries> series, DateOnly? from, DateOnly? to, StudyKey key)
    {
        var all = (series.FirstOrDefault()?.Dates ?? []).Where(date => series.TrueForAll(each => each.Dates.BinarySearch(date) >= 0)).ToList();
        if (all.Count == 0)
        {
            throw key["file"].Refusal("has no day that every profile covers. Give a value for every hour.");
        }

        var covered = Invariant($"The table's whole days run from {all[0]:yyyy-MM-dd} to {all[^1]:yyyy-MM-dd}.");
        foreach (var (date, name) in new[] { (from, "from"), (to, "to") }.Where(end => end.Item1 < all[0] || end.Item1 > all[^1]))
        {
            throw key[name].Refusal(Invariant($"is {date:yyyy-MM-dd}. {covered} Give one of those, or leave it out."));
        }

        return all.FindAll(date => !(date < from || date > to)) is [_, ..] chosen
            ? chosen
            : throw key["from"].Refusal("and 'to' span only days that the table lacks. Widen the span, or fill the gap.");
    }

    private static double[] OnDates(DaySeries series, List<DateOnly> dates) =>
        [.. dates.SelectMany(date => series.Values.Slice(series.Dates.BinarySearch(date) * HistoryDay.Hours, HistoryDay.Hours))];

    private static double[] InRange(double[] values, string name, SeriesRange range, Table table, int column, StudyKey key)
    {
        if (values.All(range.Holds))
        {
            return values;
        }

        var worst = values.MaxBy(value => Math.Max(range.Lowest - value, value - range.Highest));
        var cells = table.Numbers(column, allowMissing: true) ?? [];
        var row = Array.IndexOf(cells, worst) is >= 0 and var exact ? exact : Array.FindIndex(cells, cell => !range.Holds(cell));
        var place = row < 0 ? table.HeaderPlace : table.At(row);
        var found = Invariant($"{Wording.Quote(name)} is {(row < 0 ? worst : cells[row])}. {range.Rule}");
        if (range.NearlyHolds(worst))
        {
            key.Diagnostics.Warn(place, $"{found} Values a little outside that are taken as its ends.");
        }
        else
        {
            key.Diagnostics.Fault(place, $"{found} Correct the cell, or divide the column by {range.Base}.");
        }

        return [.. values.Select(value => Math.Clamp(value, range.Lowest, range.Highest))];
    }
}
