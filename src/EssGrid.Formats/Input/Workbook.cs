using System.Collections;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using static System.FormattableString;

namespace EssGrid.Formats.Input;

/// <summary>Reads one sheet of an Excel workbook. Dates come out in ISO form.</summary>
internal static class Workbook
{
    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static CellGrid? Read(string path, byte[] bytes, TableOptions options, Diagnostics diagnostics)
    {
        try
        {
            RefuseIfTooLargeUnpacked(path, bytes);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
            return ChooseSheet(path, reader, options);
        }
        catch (BadInputException error)
        {
            diagnostics.Fault(new(path), error.Faults[0].Message);
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or IOException or FormatException
            or ArgumentException or InvalidOperationException or NotSupportedException or OverflowException or IndexOutOfRangeException
            or NullReferenceException)
        {
            diagnostics.Fault(
                new(path),
                "This is not a readable Excel workbook: it is damaged, has a password, or is another kind of archive. "
                + "Save it as xlsx or CSV.");
        }

        return null;
    }

    /// <summary>The sizes in the archive's directory can be trusted, because .NET stops unpacking an entry at its stated size.</summary>
    private static void RefuseIfTooLargeUnpacked(string path, byte[] bytes)
    {
        if (bytes[0] != 'P')
        {
            return;
        }

        using var archive = new ZipArchive(new MemoryStream(bytes, writable: false));
        if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > InputLimits.MaxBytes)
        {
            throw TooLarge(path);
        }
    }

    private static BadInputException TooLarge(string path) =>
        new(
            new(path),
            Invariant($"The workbook unpacks to more than the limit of {InputLimits.MaxBytes / 1_000_000:N0} MB. ")
            + "Save the columns needed as CSV.");

    private static CellGrid ChooseSheet(string path, IExcelDataReader reader, TableOptions options)
    {
        var names = new List<string>();
        var sheets = new List<(string Name, CellGrid Cells)>();
        long characters = 0;
        do
        {
            names.Add(reader.Name);
            if (options.Sheet is null ? reader.VisibleState is null or "visible" : HeaderName.Same(reader.Name, options.Sheet))
            {
                sheets.Add((reader.Name, ReadSheet(path, reader, ref characters)));
            }
        }
        while (reader.NextResult());

        void Prefer(Func<CellGrid, bool> test) => sheets = sheets.Where(sheet => test(sheet.Cells)).ToList() is [_, ..] some ? some : sheets;
        Prefer(cells => cells.RowCount > 0);
        Prefer(cells => Enumerable.Range(0, cells.RowCount).Any(row => cells.Texts(row).Any(cell => TableLayout.LooksLikeValue(cell))));
        Prefer(cells => TableLayout.RowWithHeaders(cells, options.Headers) >= 0);
        if (sheets.Count == 1 || (sheets.Count > 1 && sheets[0].Cells.RowCount == 0))
        {
            return sheets[0].Cells;
        }

        throw new BadInputException(new(path), sheets.Count == 0
            ? $"The workbook has no sheet '{options.Sheet}'. Its sheets are {Wording.List(names)}."
            : $"Several sheets could be meant: {Wording.List(sheets.Select(sheet => sheet.Name))}. {options.SheetAdvice}");
    }

    private static CellGrid ReadSheet(string path, IExcelDataReader reader, ref long characters)
    {
        if (reader.RowCount > InputLimits.MaxRows || (long)reader.RowCount * reader.FieldCount > InputLimits.MaxCells)
        {
            throw new BadInputException(new(path), DelimitedText.TooLarge(reader.RowCount, (long)reader.RowCount * reader.FieldCount));
        }

        var text = new StringBuilder();
        var starts = new List<int>();
        var isNumber = new List<bool>();
        var rows = new List<CellGrid.Row>();
        for (var line = 1; reader.Read(); line++)
        {
            var width = reader.FieldCount;
            while (width > 0 && CellText(reader, width - 1).AsSpan().IsWhiteSpace())
            {
                width--;
            }

            if (width > 0)
            {
                rows.Add(new(starts.Count, width, line));
            }

            for (var column = 0; column < width; column++)
            {
                // A long shared string that many cells repeat is small in the archive and large here.
                var cell = CellText(reader, column);
                if ((characters += cell.Length + 1) > InputLimits.MaxBytes)
                {
                    throw TooLarge(path);
                }

                starts.Add(text.Length);
                isNumber.Add(reader.GetValue(column) is double or int);
                text.Append(cell).Append('\n');
            }
        }

        starts.Add(text.Length);
        return new(path, text.ToString(), starts, rows) { StoredNumbers = new BitArray(isNumber.ToArray()) };
    }

    private static string CellText(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime { Year: <= 1899 } time => ClockText(time.TimeOfDay),
        DateTime { Year: 1900, DayOfYear: 1 } time => ClockText(time.TimeOfDay + TimeSpan.FromDays(1)),
        DateTime time => DateText(time.AddMilliseconds(500)),
        TimeSpan span => ClockText(span),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string DateText(DateTime time) =>
        time.ToString(time.TimeOfDay.TotalSeconds < 1 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string ClockText(TimeSpan span)
    {
        var seconds = (long)Math.Round(span.TotalSeconds);
        return Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");
    }
}
