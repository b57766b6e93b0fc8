using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.Tests.Series;
using Parquet;
using Parquet.Schema;

namespace EssGrid.Formats.Tests.Input;

public sealed class ParquetTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Diagnostics _diagnostics = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Zstd)]
    [InlineData(CompressionMethod.Gzip)]
    public async Task A_parquet_file_is_a_series(CompressionMethod compression)
    {
        var reading = SeriesReader.Read(Save(await Meter(72, isUtc: false, compression)), new("meter.parquet"))!;

        MeterFile.AssertCountsUp(reading);
        Assert.Equal("kW", reading.Unit?.Name);
        Assert.Empty(_diagnostics.Warnings);
    }

    [Theory]
    [InlineData("Europe/Berlin", null)]
    [InlineData("UTC", "Europe/Berlin")]
    public async Task Instants_are_on_the_clock_that_pandas_noted_or_on_the_sites(string noted, string? site)
    {
        var files = Save(await Meter(72, isUtc: true, CompressionMethod.Snappy, noted));

        Assert.Equal(MeterFile.FirstDay.AddHours(2), SeriesReader.Read(files, new("meter.parquet") { TimeZone = site })!.Start);
    }

    [Fact]
    public async Task A_parquet_file_is_a_table_whose_rows_count_as_lines()
    {
        var table = Save(await Meter(72, isUtc: false, CompressionMethod.None)).ReadTable("meter.parquet")!;

        Assert.Equal(("works", 73), (table.Text(71, table.Require("site")), table.At(71).Line));
    }

    [Fact]
    public async Task A_parquet_file_cut_short_is_a_fault()
    {
        Assert.Null(Save((await Meter(72, isUtc: false, CompressionMethod.None))[..300]).ReadTable("meter.parquet"));
        Assert.Contains("not a readable Parquet file", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0x1C)]
    [InlineData(0xF9)]
    public void Metadata_that_nests_or_runs_on_without_end_is_a_fault(byte filler)
    {
        const int Length = 2_000_000;
        byte[] bytes = [.. "PAR1"u8, .. Enumerable.Repeat(filler, Length), .. BitConverter.GetBytes(Length), .. "PAR1"u8];

        Assert.Null(Save(bytes).ReadTable("meter.parquet"));
        Assert.Contains("not a readable Parquet file", Assert.Single(_diagnostics.Faults).Message, StringComparison.Ordinal);
    }

    /// <summary>A load that counts up from <see cref="MeterFile.FirstDay"/>, with a row group for each day.</summary>
    internal static async Task<byte[]> Meter(int hours, bool isUtc, CompressionMethod compression, string zone = "UTC")
    {
        var time = new DateTimeDataField("time", DateTimeFormat.Timestamp, isUtc, DateTimeTimeUnit.Micros);
        var (site, load) = (new DataField<string>("site"), new DataField<double?>("load_kw"));
        var first = DateTime.SpecifyKind(MeterFile.FirstDay, isUtc ? DateTimeKind.Utc : DateTimeKind.Unspecified);
        var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new(time, site, load), bytes, new() { CompressionMethod = compression }))
        {
            var note = $$$"""{"columns": [{"field_name": "time", "metadata": {"timezone": "{{{zone}}}"}}]}""";
            writer.CustomMetadata = new Dictionary<string, string> { ["pandas"] = note };
            foreach (var day in Enumerable.Range(0, hours).Chunk(24))
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(time, day.Select(hour => first.AddHours(hour)).ToArray().AsMemory());
                await group.WriteAsync(site, day.Select(_ => "works").ToArray());
                await group.WriteAsync<double>(load, day.Select(hour => (double?)hour).ToArray().AsMemory());
            }
        }

        return bytes.ToArray();
    }

    private InputFiles Save(byte[] bytes)
    {
        File.WriteAllBytes(_folder["meter.parquet"], bytes);
        return new(_diagnostics, _folder.Root);
    }
}
