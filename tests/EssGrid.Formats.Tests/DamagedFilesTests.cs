using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.Series;
using EssGrid.Formats.Tariffs;
using EssGrid.Formats.Tests.Examples;
using EssGrid.Formats.Tests.Grid;
using EssGrid.Formats.Tests.Input;
using EssGrid.Formats.Tests.Networks;
using EssGrid.Formats.Tests.Series;
using EssGrid.Formats.Tests.Tariffs;
using Parquet;

namespace EssGrid.Formats.Tests;

public sealed class DamagedFilesTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_damaged_matpower_case_gives_a_network_or_a_refusal() => Damage.Survives(
        MatpowerTests.Case + "base = mpc.bus(1, BASE_KV) ^ 2;\nmpc.branch(:, [BR_R 4]) = mpc.branch(1:end, [3, BR_X]) / (base / 100);\n",
        3000,
        ReadNetwork,
        "%{\n", "end", "mpc.bus(", "(:, :)", "sqrt(", ".*", "\nmpc.gen = [];\n", "\nmpc.bus = [];\n", "\nmpc.dcline = [1];\n", "\nbase = [];\n");

    [Fact]
    public void A_damaged_common_data_format_file_gives_a_network_or_a_refusal() =>
        Damage.Survives(CommonDataFormatTests.Cards, 2000, ReadNetwork, "-999", "\n-999 ", "BUS DATA FOLLOWS", "BRANCH DATA FOLLOWS");

    [Fact]
    public void A_damaged_urdb_rate_gives_a_tariff_or_a_refusal()
    {
        var rate = UrdbReaderTests.Rate("""
            {"name": "Time of use", "utility": "Synthetic Power", "demandwindow": 15, "fixedchargefirstmeter": 2, "fixedchargeunits": "$/day",
             "flatdemandstructure": [[{"rate": 5, "max": 100, "unit": "kW"}]], "flatdemandmonths": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
            """);

        Damage.Survives(
            Regex.Replace(rate, @"\s+", ""),
            2000,
            text => Reported(diagnostics => UrdbReader.Read(new("rate.json", text), [], diagnostics)),
            @"\ud83d", @"\udc00", "\"items\":", "[[]]", "\"1\"");
    }

    [Fact]
    public void A_damaged_table_gives_numbers_or_a_refusal() => Damage.Survives(
        "Fleet of 2024\n\nname;bus;cost\n;;EUR/MWh\n\"a;b\";1;1.234,5\nc;2;(3,5)\nd;3;12 %\nTotal;;1.231\n",
        1500,
        text => Reported(diagnostics =>
        {
            var table = new InputFiles(diagnostics).ReadTable(_folder.Write("table.csv", text), null, new() { Headers = ["name", "cost"] });
            return table?.Require("cost (EUR/MWh)") is >= 0 and var column ? table.Numbers(column) : null;
        }),
        "sep=", "\"\"", "€", "Total");

    [Theory]
    [InlineData("time,kW", "{0:yyyy-MM-dd HH:mm},{2}")]
    [InlineData("time,kWh", "{0:yyyy-MM-ddTHH:mm:ss}+02:00,{2}e-1")]
    [InlineData("Datum;von;bis;kW", "{0:dd.MM.yy};{0:HH:mm};{1:HH:mm};{2},5")]
    [InlineData("Date,Time,kW", "{0:d MMM yyyy},{0:h:mm tt},{2}")]
    [InlineData("Year,Month,Day,Hour,Minute,kW", "{0:yyyy},{0:MM},{0:dd},{0:HH},0,{2}")]
    [InlineData("Date,Period,kW", "{0:yyyyMMdd},{0:HH},{2}")]
    [InlineData("Hour,kW", "{0:HH},{2}")]
    [InlineData("kW", "{2}")]
    [InlineData("MTU (CET/CEST),kWh", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm},{2}")]
    [InlineData("Dato,kWh", "{0:yyyy-MM-dd} Kl. {0:HH}-{1:HH},{2}")]
    [InlineData("time,kWh", "{0:s},9\n{0:yyyy-MM-ddTHH}:30,-")]
    [InlineData("Source,Time Zone,Local Time Zone\nNSRDB,0,5.5\ntime,GHI", "{0:s},{2}")]
    [InlineData("month,year\n1,2015\ntime(UTC),G(h)\n,W/m2", "{0:yyyyMMdd:HHmm},{2}")]
    [InlineData("\"time,kW\"", "\"{0:s},{2}\"")]
    public void A_damaged_series_gives_days_or_a_refusal(string header, string row) =>
        SurvivesAsSeries([header, .. MeterFile.Rows(row, days: 1, first: new(2024, 6, 13))]);

    [Fact]
    public void A_damaged_table_of_a_row_a_day_gives_days_or_a_refusal()
    {
        var hours = string.Join(',', Enumerable.Range(1, 24));

        SurvivesAsSeries([$"Date,{hours}", $"2024-06-13,{hours}", $"2024-06-14,{hours}"]);
    }

    [Fact]
    public void A_damaged_weather_file_gives_days_or_a_refusal() => SurvivesAsSeries(
    [
        "LOCATION,Synthetic", "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0", "HOLIDAYS,No", "COMMENTS 1,",
        "COMMENTS 2,", "DATA PERIODS,1,1",
        .. Enumerable.Range(1, 24).Select(hour => $"2019,6,13,{hour},60,?,20,10,50,101325,0,0,300,{hour},0,0,0,0,0,0,180,4,5,5"),
    ],
    "ghi");

    [Fact]
    public void A_damaged_table_of_registers_gives_days_or_a_refusal() => SurvivesAsSeries(
        ["time;register;volume;unit", .. MeterFile.Rows("{0:s};In;2,5;kWh\n{0:s};Out;{2};kWh", days: 1)], "in", "out");

    [Fact]
    public void A_damaged_running_total_gives_days_or_a_refusal() => Damage.Survives(
        string.Join('\n', ["time,kWh", .. MeterFile.Rows("{0:s},{2}", days: 2, first: new(2024, 10, 26))]),
        400,
        text => MeterFile.Read([text], new("") { IsRunningTotal = true }));

    [Fact]
    public void A_damaged_nem12_file_gives_days_or_a_refusal() => SurvivesAsSeries(Nem12Tests.TwoChannels, "E1", "B1");

    [Fact]
    public void A_damaged_green_button_file_gives_days_or_a_refusal() =>
        SurvivesAsSeries([GreenButtonTests.Feed(new(2024, 11, 3, 4, 0, 0), 6)], "delivered", "received");

    [Fact]
    public void A_damaged_workbook_gives_days_or_a_refusal()
    {
        (string, object[][]) sheet =
            ("Data", [["time", "kW"], .. Enumerable.Range(0, 24).Select(hour => new object[] { MeterFile.FirstDay.AddHours(hour), 1.5 })]);
        var xml = "";
        var book = Workbooks.Book(clean => xml = clean, sheet);

        Damage.Survives(book, 500, ReadSeries);
        Damage.Survives(xml, 500, text => ReadSeries(Workbooks.Book(_ => text, sheet)), "<c r='XFD1'/>", " t='s'", " t='d'", " t='e'");
    }

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Zstd)]
    public async Task A_damaged_parquet_file_gives_days_or_a_refusal(CompressionMethod compression) =>
        Damage.Survives(await ParquetTests.Meter(hours: 24, isUtc: true, compression), 500, ReadSeries);

    [Theory]
    [InlineData("generators.csv")]
    [InlineData("paths.csv")]
    [InlineData("plan.csv")]
    [InlineData("study.yaml")]
    public void A_damaged_file_of_a_grid_study_gives_a_problem_or_a_refusal(string name)
    {
        using var study = new SmallGridStudy().AddColumn("paths.csv", "probability", "0.5", "", "", "", "0.5", "", "", "");
        study.Folder.Write("plan.csv", "site,bus,technology,power_mw,energy_mwh\nmesa,30,2h,10,20\n");

        Damage.Survives(
            File.ReadAllText(study.Folder[name]),
            300,
            text =>
            {
                study.Folder.Write(name, text);
                study.Problem("plan=plan.csv");
            },
            "\n-,-,-,MW,h\n", "Total", "solar", "&a ", "*a", "<<: ", "\n\t", "```");
    }

    [Theory]
    [MemberData(nameof(ExampleCopy.Kinds), MemberType = typeof(ExampleCopy))]
    public void A_damaged_example_gives_a_problem_or_a_refusal(string kind)
    {
        using var example = new ExampleCopy(kind);

        Damage.Survives(Regex.Replace(example.Study, "(?m) *#.*", ""), 60, text =>
        {
            example.Folder.Write("study.yaml", text);
            example.Read();
        });
    }

    private static void ReadNetwork(string text) =>
        Reported(diagnostics => NetworkReader.Parse(new("case", text), NetworkNeeds.DcFlow | NetworkNeeds.Costs, diagnostics));

    /// <summary>A reader that gives nothing must have said why.</summary>
    private static void Reported(Func<Diagnostics, object?> read)
    {
        var diagnostics = new Diagnostics();
        var result = read(diagnostics);
        diagnostics.ThrowIfFaulty();
        Assert.NotNull(result);
    }

    private void ReadSeries(byte[] bytes)
    {
        File.WriteAllBytes(_folder["series"], bytes);
        Reported(diagnostics => SeriesReader.Read(new(diagnostics), new(_folder["series"])));
    }

    private void SurvivesAsSeries(string[] lines, params string[] columns) => Damage.Survives(
        string.Join('\n', lines),
        400,
        text => Reported(diagnostics => SeriesReader.Read(
            new(diagnostics),
            new(_folder.Write("series.csv", text)) { Columns = [.. columns], TimeZone = text.Length % 2 == 0 ? "Europe/Berlin" : null })),
        "24:00", " PM", "+99999", "UTC", "Feb", "1800", "2400", " - ");
}
