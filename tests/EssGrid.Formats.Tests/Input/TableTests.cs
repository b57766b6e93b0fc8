using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Tests.Input;

public sealed class TableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Diagnostics _diagnostics = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("name,capacity_mw\nCittà,1250.5\nb,-3\n")]
    [InlineData("name,capacity_mw\r\nCittà,1250.5\r\nb,-3")]
    [InlineData("name,capacity_mw\rCittà,1250.5\rb,-3\r\u001A")]
    [InlineData("sep=;\nname;capacity_mw\nCittà;1.250,5\nb;-3\n")]
    [InlineData("Name\tCapacity (MW)\t\nCittà\t1 250,5\t\nb\t−3\t\n")]
    [InlineData("Fleet, as of 2024\n\n,,\n NAME , \"Capacity MW\"\n\"Città\",\"$1,250.50\"\n\nb,(3)\nTotal,1247.5\n")]
    [InlineData("name|capacity_mw\nCittà|1'250.5 €\nname|capacity_mw\nb|3-\n")]
    [InlineData("name   capacity_mw\nCittà  1.2505E+3\n  b    -3\n")]
    [InlineData("name,note,capacity_mw\nCittà,\"two\nlines, and \"\"quotes\"\"\",1250.5\nb,,-3\n")]
    [InlineData("\"name,capacity_mw\"\n\"Città,\"\"1,250.5\"\"\"\n\"b,-3\"\n")]
    [InlineData("name,capacity_mw;;\n\"Città,1250.5\";;\n\"b,-3\";;\n")]
    [InlineData("name,capacity_mw\n-,MW\nCittà,1250.5\nb,-3\n")]
    [InlineData("name,capacity\n,[MW]\nCittà,1250.5\nb,-3\n")]
    [InlineData("name,capacity_mw\n,-\nCitta\u0300,１２５０．５\nb,-3\n")]
    [InlineData("name;capacity_mw\nCittà;€ € 1.250,50\nb;€ € -3,00\n")]
    [InlineData("North\nname,capacity_mw\nCittà,1250.5\nTotal,1250.5\nSouth\nname,capacity_mw\nb,-3\n")]
    public void A_table_reads_the_same_however_it_is_saved(string text)
    {
        foreach (var headers in new ImmutableArray<string>[] { [], ["name", "capacity_mw"] })
        {
            var table = Read(Encoding.UTF8.GetBytes(text), new() { Headers = headers })!;

            Assert.Equal("Città", table.Text(0, table.Require("name")));
            Assert.Equal([1250.5, -3], table.Numbers(table.Require("capacity_mw"))!);
        }

        Assert.Empty(_diagnostics.Faults);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Every_encoding_gives_the_same_text(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(_folder["a.txt"], [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Città\r\n5 €")]);

        Assert.Equal("Città\n5 €", new InputFiles(_diagnostics, _folder.Root).ReadText("a.txt")!.Text);
    }

    [Theory]
    [InlineData("a;b\n1.234;x\n2.5;y", 1.234)]
    [InlineData("a;b\n1.234;x\n2,5;y", 1234)]
    [InlineData("a;b\n1.234;0,5\n2.345;1", 1234)]
    [InlineData("a;b\n1,234;x\n0,345;y", 1.234)]
    [InlineData("a,b\n1.234,x\n2.345,y", 1.234)]
    [InlineData("a,b\n\"1,234\",0.5\n900,1", 1234)]
    [InlineData("a\n1,5\n2,25", 1.5)]
    [InlineData("1,5\n2\n2,25", 1.5)]
    [InlineData("a;b\n12,34,567.5;x\n1;y", 1234567.5)]
    [InlineData("a;b\n12.5%;x\n1;y", 0.125)]
    public void The_decimal_mark_follows_from_the_column_or_else_the_file(string text, double first) =>
        Assert.Equal(first, Read(Encoding.UTF8.GetBytes(text))!.Numbers(0)![0]);

    [Theory]
    [InlineData("a;b\n900;x\n1.234;y", 3, "'1.234' in 'a' is ambiguous")]
    [InlineData("a,b\n\"1,234\",x\n900,y", 2, "'1,234' in 'a' is ambiguous")]
    [InlineData("a;b\n1.5;x\n2.5;x\n\n3,5;y", 5, "does not fit the column's decimal point")]
    [InlineData("a,b\n1,\"x\ny\"\n5 MW,y\n2,z", 4, "'5 MW' in 'a' is not a number")]
    [InlineData("a,b\n1,x\n,y\n2,z", 3, "is empty")]
    [InlineData("a,b\n1,x\n1e999,y\n2,z", 3, "is not a number")]
    [InlineData("a,b\n1,x\n1e308,y\n2,z", 3, "past the limit of 1e+15")]
    [InlineData("a,b\n1,2\n1,5,2\n3,4", 3, "3 cells")]
    [InlineData("a,b\n1,2\n\"3,4\n5,6", 3, "none closes it")]
    [InlineData("\n \n", 0, "empty")]
    [InlineData("a,b\n", 0, "no rows")]
    [InlineData("ab\0cd,1", 1, "not a text file")]
    public void What_cannot_be_read_for_certain_is_a_fault_on_its_line(string text, int line, string message)
    {
        Assert.Null(Read(Encoding.UTF8.GetBytes(text))?.Numbers(0));

        var fault = Assert.Single(_diagnostics.Faults);
        Assert.Equal(line, fault.Place.Line);
        Assert.Contains(message, fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hour,load,cost_per_mwh", "h,p.u.,USD/MWh", "hour,load,cost_per_mwh")]
    [InlineData("hour,load,cost_per_mwh", "-,,$", "hour,load,cost_per_mwh")]
    [InlineData("hour,load,cost_per_mwh", "-,-,-", "hour,load,cost_per_mwh")]
    [InlineData("hour,load,cost_per_mwh", "[h],[1],[€/MWh]", "hour,load,cost_per_mwh")]
    [InlineData("hour,load,cost_per_mwh", "h,MW,ct/kWh", "hour,load (MW),cost_per_mwh (ct/kWh)")]
    public void A_row_of_units_changes_a_header_only_where_it_changes_the_meaning(string header, string units, string headers)
    {
        var table = Read(Encoding.UTF8.GetBytes($"{header}\n{units}\n0,1,5\n1,1,6"), new() { Headers = ["hour", "load"] })!;

        Assert.Equal((headers, 2), (string.Join(',', table.Headers), table.RowCount));
    }

    [Fact]
    public void A_row_of_ones_is_data() =>
        Assert.Equal(2, Read("hour,load\n1,1\n2,1"u8.ToArray(), new() { Headers = ["hour", "load"] })!.RowCount);

    [Theory]
    [InlineData("en-US", 10, 1490)]
    [InlineData("de-DE", 10, 1490)]
    [InlineData("de-DE", 100, null)]
    public void Many_whole_numbers_that_run_through_a_thousand_show_its_mark(string locale, int step, int? last)
    {
        var numbers = Enumerable.Range(0, 1000 / step).Select(i => (500 + (i * step)).ToString("N0", CultureInfo.GetCultureInfo(locale)));

        var table = Read(Encoding.UTF8.GetBytes($"a;b\n{string.Join(";x\n", numbers)};x"))!;

        Assert.Equal(last, table.Numbers(0)?[^1]);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_line_past_the_limit_is_refused_before_it_is_decoded(string lineEnd)
    {
        _folder.Write("long.m", $"a{lineEnd}b{lineEnd}{new string('1', InputLimits.MaxLineBytes + 1)}");
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Null(new InputFiles(_diagnostics, _folder.Root).ReadText("long.m"));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1.1 * InputLimits.MaxLineBytes);
        Assert.Matches("long.m:3: .*limit of 16 MB", Assert.Single(_diagnostics.Faults).ToString());
    }

    [Fact]
    public void A_text_that_is_no_table_has_a_lower_limit()
    {
        File.WriteAllBytes(_folder["big.m"], [.. Enumerable.Repeat((byte)'\n', InputLimits.MaxTextBytes + 1)]);

        Assert.Null(new InputFiles(_diagnostics, _folder.Root).ReadText("big.m"));
        Assert.Contains("limit of 100 MB", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_past_the_column_limit_is_refused()
    {
        Assert.Null(Read(Encoding.UTF8.GetBytes("a,b\n" + string.Concat(Enumerable.Repeat("1,", InputLimits.MaxColumns + 1)))));
        Assert.Matches(":2: .*100,000 cells", Assert.Single(_diagnostics.Faults).ToString());
    }

    [Fact]
    public void A_column_of_bad_cells_gives_a_few_faults_and_a_count()
    {
        Read(Encoding.UTF8.GetBytes("a,b\n" + string.Concat(Enumerable.Repeat("x,1\n", 1000))))!.Numbers(0);

        Assert.Equal(6, _diagnostics.Faults.Count);
        Assert.StartsWith("995 more", _diagnostics.Faults[^1].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_is_hashed_under_its_name_and_a_missing_one_is_blamed_on_the_line_that_names_it()
    {
        _folder.Write("data/a.csv", "a\n1\n");
        var files = new InputFiles(_diagnostics, _folder.Root);

        files.ReadTable(@"data\a.csv");
        files.ReadText("b.csv", new Place("study.yaml", 7));

        Assert.Equal(new(@"data\a.csv", Convert.ToHexStringLower(SHA256.HashData("a\n1\n"u8))), Assert.Single(files.Hashes));
        Assert.Equal(new("study.yaml", 7), Assert.Single(_diagnostics.Faults).Place);
    }

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        using (var sparse = File.Create(_folder["big.csv"]))
        {
            sparse.SetLength(InputLimits.MaxBytes + 1L);
        }

        Assert.Null(new InputFiles(_diagnostics, _folder.Root).ReadTable("big.csv"));
        Assert.Contains("limit of 1,000 MB", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_past_the_row_limit_is_refused()
    {
        Assert.Null(Read(Encoding.UTF8.GetBytes(new StringBuilder().Insert(0, "1\n", InputLimits.MaxRows + 1).ToString())));
        Assert.Contains("20,000,000", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    private Table? Read(byte[] bytes, TableOptions? options = null)
    {
        File.WriteAllBytes(_folder["table.csv"], bytes);
        return new InputFiles(_diagnostics, _folder.Root).ReadTable("table.csv", null, options);
    }
}
