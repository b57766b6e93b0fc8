using System.Globalization;

namespace EssGrid.Formats.Input;

/// <summary>Reads a table's columns as numbers. A column's own cells settle its decimal mark, or else the rest of the file does.</summary>
internal sealed class NumberColumns(Table table, TableOptions options, Diagnostics diagnostics)
{
    private const int DecidingVotes = 25;
    private const int RowsSampledElsewhere = 2000;

    public double[]? Read(int column, bool allowMissing)
    {
        if ((options.DecimalMark ?? MarkOf(column)) is not { } mark)
        {
            return null;
        }

        var values = new double[table.RowCount];
        using var faults = new LimitedFaults(diagnostics, table.Path, $"cells of {table.Label(column)} are not numbers");
        for (var row = 0; row < values.Length; row++)
        {
            var cell = table.Cell(row, column);
            if (!NumberText.TryParse(cell, table.IsStoredNumber(row, column) ? DecimalMark.Point : mark, out values[row]))
            {
                values[row] = double.NaN;
                if (!allowMissing || !(NumberText.IsMissing(cell) || (options.ErrorsAreMissing && NumberText.IsFormulaError(cell))))
                {
                    faults.Add(table.At(row).Line, WhyNot(cell, column, mark));
                }
            }
            else if (Math.Abs(values[row]) > InputLimits.LargestNumber)
            {
                faults.Add(
                    table.At(row).Line,
                    $"{Wording.Quote(cell)} in {table.Label(column)} is past the limit of {Wording.Number(InputLimits.LargestNumber)}. "
                    + "Correct it, or empty the cell if it marks a missing value.");
            }
        }

        return faults.Count == 0 ? values : null;
    }

    private string WhyNot(ReadOnlySpan<char> cell, int column, DecimalMark mark) =>
        cell.IsEmpty ? $"The cell in {table.Label(column)} is empty. Write a number there."
        : NumberText.Classify(cell) == NumberForm.None
            ? $"{Wording.Quote(cell)} in {table.Label(column)} is not a number. Write digits alone, with no unit."
        : $"{Wording.Quote(cell)} in {table.Label(column)} does not fit the column's decimal {(mark == DecimalMark.Point ? "point" : "comma")}. "
            + "Use one mark throughout.";

    private DecimalMark? MarkOf(int column)
    {
        var (points, commas, ambiguousRow) = Votes(column, table.RowCount);
        if (points + commas > 0 || ambiguousRow < 0)
        {
            return commas > points ? DecimalMark.Comma : DecimalMark.Point;
        }

        var others = Enumerable.Range(0, table.Headers.Length).Select(other => Votes(other, RowsSampledElsewhere)).ToList();
        var (anyPoint, anyComma) = (others.Any(votes => votes.Points > 0), others.Any(votes => votes.Commas > 0));
        if (anyPoint != anyComma)
        {
            return anyPoint ? DecimalMark.Point : DecimalMark.Comma;
        }

        // Programs that write a decimal comma separate cells by something else.
        var cell = table.Cell(ambiguousRow, column);
        if (table.Cells.Delimiter == ',' && !anyComma && cell.Contains('.'))
        {
            return DecimalMark.Point;
        }

        if (GroupsThousands(column))
        {
            return cell.Contains('.') ? DecimalMark.Comma : DecimalMark.Point;
        }

        NumberText.TryParse(cell, DecimalMark.Point, out var byPoint);
        NumberText.TryParse(cell, DecimalMark.Comma, out var byComma);
        diagnostics.Fault(table.At(ambiguousRow), string.Create(
            CultureInfo.InvariantCulture,
            $"{Wording.Quote(cell)} in {table.Label(column)} is ambiguous: {byPoint} with a decimal point, "
            + $"{byComma} with a decimal comma. {options.DecimalAdvice}"));
        return null;
    }

    /// <summary>
    /// A program that writes <c>989</c> with no decimals would not write <c>1.010</c> with a needless zero. So where many whole
    /// numbers run up to 1,000, and many others all have three digits after the mark, that mark is one of thousands.
    /// </summary>
    private bool GroupsThousands(int column)
    {
        var cells = Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, column)).Distinct()
            .ToLookup(cell => NumberText.Classify(cell));
        var marked = cells[NumberForm.Ambiguous].ToList();
        var whole = cells[NumberForm.Plain]
            .Select(cell => NumberText.TryParse(cell, DecimalMark.Point, out var value) ? value : 0).ToList();
        return Math.Min(marked.Count, whole.Count) >= DecidingVotes && whole.Max(Math.Abs) is >= 500 and < 1000
            && marked.Any(cell => cell.EndsWith('0')) && marked.DistinctBy(cell => cell.Contains('.')).Count() == 1;
    }

    private (int Points, int Commas, int AmbiguousRow) Votes(int column, int rows)
    {
        var (points, commas, ambiguousRow) = (0, 0, -1);
        for (var row = 0; row < Math.Min(rows, table.RowCount) && points + commas < DecidingVotes; row++)
        {
            var cell = table.Cell(row, column);
            var form = cell.ContainsAny('.', ',') && !table.IsStoredNumber(row, column) ? NumberText.Classify(cell) : NumberForm.Plain;
            points += form == NumberForm.Point ? 1 : 0;
            commas += form == NumberForm.Comma ? 1 : 0;
            ambiguousRow = form == NumberForm.Ambiguous && ambiguousRow < 0 ? row : ambiguousRow;
        }

        return (points, commas, ambiguousRow);
    }
}
