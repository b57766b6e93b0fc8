using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EssGrid.Formats.Input;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static CellGrid Read(string path, byte[] bytes, TableOptions options)
    {
        try
        {
            RefuseIfTooLargeUnpacked(path, bytes);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
            return ChooseSheet(path, reader, options);
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or IOException or FormatException
            or ArgumentException or InvalidOperationException or NotSupportedException or OverflowException or IndexOutOfRangeException
            or NullReferenceException)
        {
            throw new BadInputException(
                new(path),
                "This is not a readable Excel workbook: it is damaged, has a password, or is another kind of archive. "
                + "Save it as xlsx or CSV.");
        }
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
            throw CellGridBuilder.TooLarge(path);
        }
    }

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
        if (InputLimits.WhyTooLarge(reader.RowCount, (long)reader.RowCount * reader.FieldCount) is { } reason)
        {
            throw new BadInputException(new(path), reason);
        }

        var cells = new CellGridBuilder(path);
        for (var line = 1; reader.Read(); line++)
        {
            cells.AddRow([.. Enumerable.Range(0, reader.FieldCount).Select(column => ValueOf(reader, column))], line);
        }

        characters += cells.Characters;
        return characters <= InputLimits.MaxBytes ? cells.Build() : throw CellGridBuilder.TooLarge(path);
    }

    /// <summary>A workbook stores a time of day as a date at the start of its calendar.</summary>
    private static object? ValueOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        DateTime { Year: <= 1899 } time => time.TimeOfDay,
        DateTime { Year: 1900, DayOfYear: 1 } time => time.TimeOfDay + TimeSpan.FromDays(1),
        var value => value,
    };
}
