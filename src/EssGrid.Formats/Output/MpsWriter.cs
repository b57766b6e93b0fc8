using System.Text;
using EssGrid.Core.Optimization;
using static System.FormattableString;

namespace EssGrid.Formats.Output;

/// <summary>Writes a linear program in free MPS format, with every number exact.</summary>
public static class MpsWriter
{
    private const string Objective = "cost";

    /// <param name="firstColumnNames">
    /// Names without spaces for the first columns. The others are x and their number, and rows r and theirs.
    /// </param>
    public static void Write(LinearProgram program, IReadOnlyList<string> firstColumnNames, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        string Name(int column) => column < firstColumnNames.Count ? firstColumnNames[column] : Invariant($"x{column}");

        writer.WriteLine("NAME essgrid");
        WriteRows(writer, program);
        WriteColumns(writer, program, Name);
        WriteRightHandSides(writer, program);
        WriteBounds(writer, program, Name);
        writer.WriteLine("ENDATA");
    }

    private static void WriteRows(StreamWriter writer, LinearProgram program)
    {
        writer.WriteLine($"ROWS\n N {Objective}");
        for (var row = 0; row < program.Rows; row++)
        {
            var (lower, upper) = (program.RowLower[row], program.RowUpper[row]);
            writer.WriteLine(Invariant($" {(lower == upper ? 'E' : double.IsFinite(lower) ? 'G' : double.IsFinite(upper) ? 'L' : 'N')} r{row}"));
        }
    }

    private static void WriteColumns(StreamWriter writer, LinearProgram program, Func<int, string> name)
    {
        var entries = program.Entries.ToArray();
        Array.Sort(entries, (a, b) => (a.Column, a.Row).CompareTo((b.Column, b.Row)));
        writer.WriteLine("COLUMNS");
        var whole = program.WholeColumns.ToHashSet();
        for (int column = 0, at = 0; column < program.Columns; column++)
        {
            var columnName = name(column);
            writer.Write(whole.Contains(column) && !whole.Contains(column - 1) ? " marker 'MARKER' 'INTORG'\n" : "");
            writer.WriteLine(Invariant($" {columnName} {Objective} {program.Costs[column]}"));
            for (; at < entries.Length && entries[at].Column == column; at++)
            {
                writer.WriteLine(Invariant($" {columnName} r{entries[at].Row} {entries[at].Value}"));
            }

            writer.Write(whole.Contains(column) && !whole.Contains(column + 1) ? " marker 'MARKER' 'INTEND'\n" : "");
        }
    }

    private static void WriteRightHandSides(StreamWriter writer, LinearProgram program)
    {
        writer.WriteLine("RHS");
        if (program.Offset != 0)
        {
            writer.WriteLine(Invariant($" rhs {Objective} {-program.Offset}"));
        }

        var ranges = new List<string>();
        for (var row = 0; row < program.Rows; row++)
        {
            var (lower, upper) = (program.RowLower[row], program.RowUpper[row]);
            if ((double.IsFinite(lower) ? lower : upper) is not 0 and var side && double.IsFinite(side))
            {
                writer.WriteLine(Invariant($" rhs r{row} {side}"));
            }

            if (lower < upper && double.IsFinite(upper - lower))
            {
                ranges.Add(Invariant($" range r{row} {upper - lower}"));
            }
        }

        if (ranges.Count > 0)
        {
            writer.WriteLine("RANGES");
            ranges.ForEach(writer.WriteLine);
        }
    }

    private static void WriteBounds(StreamWriter writer, LinearProgram program, Func<int, string> name)
    {
        writer.WriteLine("BOUNDS");
        for (var column = 0; column < program.Columns; column++)
        {
            var (lower, upper) = (program.ColumnLower[column], program.ColumnUpper[column]);
            if (double.IsInfinity(lower))
            {
                writer.WriteLine($" {(double.IsInfinity(upper) ? "FR" : "MI")} bound {name(column)}");
            }
            else if (lower != 0 || lower == upper)
            {
                writer.WriteLine(Invariant($" {(lower == upper ? "FX" : "LO")} bound {name(column)} {lower}"));
            }

            if (double.IsFinite(upper) && lower != upper)
            {
                writer.WriteLine(Invariant($" UP bound {name(column)} {upper}"));
            }
        }
    }
}
