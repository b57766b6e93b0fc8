using System.Text.RegularExpressions;

namespace EssGrid.Formats.Input;

/// <summary>The row below a header that gives each column's unit.</summary>
internal static partial class UnitsRow
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <param name="rowsAreNamed">Each row of data names itself, so none is all dashes.</param>
    public static bool IsAt(CellGrid cells, int row, int[] valueColumns, bool rowsAreNamed)
    {
        var texts = cells.Texts(row).Select(Bare).ToArray();
        if (texts.Any(text => TableLayout.LooksLikeValue(text) && !Neutral().IsMatch(text) && !StampForm().IsMatch(text)))
        {
            return false;
        }

        // One known unit is enough, unless the row could be the header itself, as "time,kW" could.
        var aboveValues = valueColumns.Select(column => texts.ElementAtOrDefault(column) ?? "").ToList();
        if (aboveValues.Any(text => Physical().IsMatch(text) || IsNeutralWord(text))
            && (rowsAreNamed || NumberText.IsMissing(texts[0]) || StampForm().IsMatch(texts[0]) || aboveValues.All(IsUnitOrDash)))
        {
            return true;
        }

        // Dashes alone say "no unit" only above names or dates. Above bare numbers they are missing values.
        var isAboveLabels = row + 1 < cells.RowCount
            && cells.Texts(row + 1).Any(below => !NumberText.IsMissing(below) && NumberText.Classify(below) == NumberForm.None);
        return (rowsAreNamed || isAboveLabels) && texts.All(text => text != "1" && IsUnitOrDash(text));
    }

    /// <summary>
    /// Adds each unit to its header, unless it says nothing new. So <c>capacity</c> over <c>MW</c> and <c>capacity_mw</c> over
    /// <c>MW</c> are both the column <c>capacity_mw</c>, and <c>capacity_mw</c> over <c>kW</c> is not.
    /// </summary>
    public static string[] Join(string[] headers, string[] units, int[] valueColumns) =>
    [
        .. headers.Select((header, column) =>
            Bare(units.ElementAtOrDefault(column) ?? "") is var unit && valueColumns.Contains(column) && IsNews(unit, header)
                ? $"{header} ({unit})"
                : header),
    ];

    private static bool IsNews(string unit, string header) =>
        !NumberText.IsMissing(unit) && !Neutral().IsMatch(unit)
            && (UnitText.In($"({unit})") is not { } name || name != UnitText.In(header));

    private static bool IsUnitOrDash(string text) =>
        NumberText.IsMissing(text) || Physical().IsMatch(text) || Neutral().IsMatch(text) || StampForm().IsMatch(text);

    /// <summary><c>1</c> is the unit of a ratio, but alone it is no sign of a row of units.</summary>
    private static bool IsNeutralWord(string text) => text != "1" && Neutral().IsMatch(text);

    private static string Bare(string cell) => FullWidth.ToAscii(cell).Trim('(', ')', '[', ']', ' ');

    [GeneratedRegex(
        @"^(?:in )?(?:[kMG]? ?(?:W ?h?|VArh?|VA)|k?W/m\^?[2²]|m/s|km/h|mph|°?[CF]|deg ?[CF]|%|\S{1,4} ?(?:/|per) ?[kM]Wh)$", AnyCase)]
    private static partial Regex Physical();

    /// <summary>Units that do not change what a number means.</summary>
    [GeneratedRegex(
        @"^(?:p\.? ?u\.?|per[ -]unit|share|fraction|ratio|0 ?(?:-|–|\.\.+|to) ?1|1|#|no\.|id|text|units?:?"
            + @"|h|hrs?|hours|a|y|yrs?|years?|yyyy|\p{Sc}|USD|EUR|GBP|CNY|(?:\p{Sc}|[a-z]{3})/(?:a|y|yr|year))$",
        AnyCase)]
    private static partial Regex Neutral();

    [GeneratedRegex(
        @"^(?:(?:utc|gmt)(?: ?[+-][\d:]+)?|(?-i:[A-Z]{2,3}T(?:/[A-Z]{2,3}T)?)|[dmyhs]{1,4}(?:[-/.: ][dmyhs]{1,4})*):?$", AnyCase)]
    private static partial Regex StampForm();
}
