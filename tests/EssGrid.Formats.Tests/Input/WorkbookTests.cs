using System.Buffers.Binary;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using static EssGrid.Formats.Tests.Input.Workbooks;

namespace EssGrid.Formats.Tests.Input;

public sealed class WorkbookTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Diagnostics _diagnostics = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_workbooks_dates_and_numbers_are_read_as_stored()
    {
        var rows = Enumerable.Range(0, 96).Select(step => new object[] { new DateTime(2024, 3, 4).AddMinutes(15 * step), 1.234 });
        var files = Save(Book(("Notes", [["Read me"]]), ("Data", [["Meter 7"], [], ["Time", "Load (kW)"], .. rows])));

        var reading = SeriesReader.Read(files, new("book.xlsx"))!;

        Assert.Equal((96, 15, new DateTime(2024, 3, 4), 1.234), (reading.Rows, reading.StepMinutes, reading.Start, reading.Max));
    }

    [Fact]
    public void Two_sheets_of_numbers_need_the_sheet_named()
    {
        var files = Save(Book(("2023", [["a"], [1.0]]), ("2024", [["a"], [2.0]])));

        Assert.Null(files.ReadTable("book.xlsx"));
        Assert.Contains("'2023', '2024'", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
        Assert.Equal([2.0], files.ReadTable("book.xlsx", null, new() { Sheet = "2024" })!.Numbers(0)!);
    }

    [Fact]
    public void A_small_workbook_that_says_it_unpacks_to_gigabytes_is_refused_unopened()
    {
        Assert.Null(Save(WithSheetSize(Book(("a", [["a"], [1.0]])), 3_000_000_000)).ReadTable("book.xlsx"));
        Assert.Contains("unpacks to more than the limit", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_workbook_is_not_unpacked_beyond_the_size_that_it_states()
    {
        var book = Book(("a", [["a"], .. Enumerable.Repeat<object[]>([1.0], 10_000)]));

        Assert.Null(Save(WithSheetSize(book, 500)).ReadTable("book.xlsx"));
        Assert.Contains("not a readable Excel workbook", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_workbook_cut_short_is_a_fault()
    {
        Assert.Null(Save(Book(("a", [["a"], [1.0]]))[..300]).ReadTable("book.xlsx"));
        Assert.Contains("not a readable Excel workbook", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    private InputFiles Save(byte[] book)
    {
        File.WriteAllBytes(_folder["book.xlsx"], book);
        return new(_diagnostics, _folder.Root);
    }

    /// <summary>Overwrites the unpacked size in the directory's last entry, which is the last sheet's.</summary>
    private static byte[] WithSheetSize(byte[] book, uint size)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), size);
        return book;
    }
}
