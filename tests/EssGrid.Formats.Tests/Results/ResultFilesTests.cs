using System.Globalization;
using System.Text;
using System.Text.Json;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Results;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid;
using Microsoft.VisualBasic.FileIO;

namespace EssGrid.Formats.Tests.Results;

public sealed class ResultFilesTests
{
    private static readonly GridResult Result = InventedResults.Grid();

    [Fact]
    public void A_result_says_which_study_it_answers_and_keeps_every_warning()
    {
        var json = Json(Result with { Status = StudyStatus.Limit, Warnings = ["An angle is too wide."] });

        Assert.Equal(
            ["1", "grid", "Northern grid", "limit", "USD", "7"],
            "version kind name status currency seed".Split(' ').Select(key => json.GetProperty(key).ToString()));
        Assert.Equal(new string('a', 64), json.GetProperty("inputs")[0].GetProperty("sha256").GetString());
        Assert.Matches(@"^\d+\.\d+\.\d+$", json.GetProperty("tool_version").GetString());
        Assert.Equal(["Northern grid has no ratings.", "An angle is too wide."], json.GetProperty("warnings").Deserialize<string[]>()!);
    }

    [Fact]
    public void A_grid_result_has_its_plan_its_tables_and_costs_that_add_up()
    {
        var json = Json(Result);

        Assert.Equal(420e6, json.GetProperty("costs").EnumerateObject().Sum(part => part.Value.GetDouble()), 1e-3);
        Assert.Equal(30e6, json.GetProperty("value").GetProperty("vss").GetDouble());
        Assert.Equal(
            """{"site":"Hill","bus":7,"technology":"4h","power_mw":75,"energy_mwh":300,"annual_cost":8000000,"year":null,"last_year":null,"""
            + """ "energy_revenue":0,"reserve_revenue":0,"cycles_per_year":0,"node":null}""".TrimStart(),
            JsonSerializer.Serialize(json.GetProperty("plan")[0]));
        Assert.Equal(
            [
                "result.json", "plan.csv", "scenarios.csv", "iterations.csv", "dispatch.csv", "congestion.csv", "shortages.csv",
                "prices.csv", "marginal_values.csv",
            ],
            Files(Result).Select(file => file.Name));
    }

    [Fact]
    public void The_manual_names_every_key_and_column_of_a_grid_result()
    {
        static IEnumerable<string> Keys(JsonElement json) => json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(key => Keys(key.Value).Append(key.Name)),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(Keys),
            _ => [],
        };

        var manual = string.Concat(Directory.GetFiles(Repository.File("docs"), "*.md").Select(File.ReadAllText));
        var columns = Files(Result).Skip(1).SelectMany(table => Text(Result, table.Name).Split('\n')[0].Split(','));

        Assert.All(Keys(Json(Result)).Concat(columns), name => Assert.Contains($"`{name}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public void A_shortage_has_a_scenario_an_hour_and_a_bus_where_those_apply() => Assert.Equal(
        """
        scenario,kind,period,hour,bus,shortage_mw,mwh_per_year,year,node
        path 1,unserved_load,season 1,0,9001,40,3650,,
        path 1,unmet_renewable,,,,,120000,,

        """,
        Text(Result, "shortages.csv"));

    [Fact]
    public void An_empty_table_keeps_its_headers() => Assert.Equal(
        "site,bus,technology,power_mw,energy_mwh,annual_cost,year,last_year,energy_revenue,reserve_revenue,cycles_per_year,node\n",
        Text(Result with { Plan = [] }, "plan.csv"));

    [Fact]
    public void A_number_that_is_not_finite_is_null_in_JSON_and_blank_in_CSV()
    {
        var result = Result with { Gap = double.NaN, LowerBound = double.NegativeInfinity, PassedThroughMwh = -0.0 };

        Assert.Equal(
            ["null", "null", "0"],
            "gap lower_bound passed_through_mwh".Split(' ').Select(key => Json(result).GetProperty(key).GetRawText()));
        Assert.Contains("\n1,,500000000,,500000000,0\n", Text(result, "iterations.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void Equal_results_give_equal_bytes() =>
        Assert.Equal(Files(InventedResults.Grid()).Select(file => file.Content), Files(InventedResults.Grid()).Select(file => file.Content));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("\t+1", "'\t+1")]
    [InlineData("-2", "'-2")]
    [InlineData("Hill, \"north\"\r\nside", "Hill, \"north\"\r\nside")]
    [InlineData("Åre; 東", "Åre; 東")]
    public void A_name_stays_text_and_a_negative_number_stays_a_number(string name, string read) =>
        Assert.Equal([read, "-2.5"], ReadBack(ResultTable.Of("t", [name], ("name", text => text), ("mw", _ => -2.5))).Single());

    [Fact]
    public void Only_a_table_with_accents_starts_with_a_byte_order_mark()
    {
        static byte[] Csv(string name) => ResultCsv.Write(ResultTable.Of("t", [name], ("n", text => text)));

        Assert.Equal("n\nAre\n"u8, Csv("Are"));
        Assert.Equal("\uFEFFn\nÅre\n"u8, Csv("Åre"));
    }

    [Fact]
    public void Numbers_are_read_back_exactly()
    {
        var random = new SeededRandom(1);
        double OfAnyMagnitude() => (random.NextDouble() - 0.5) * Math.Pow(10, (40 * random.NextDouble()) - 20);
        double[] numbers = [.. Enumerable.Range(0, 500).Select(_ => OfAnyMagnitude())];

        var rows = ReadBack(ResultTable.Of("t", numbers, ("x", number => number)));

        Assert.Equal(numbers, rows.Select(row => double.Parse(row[0], CultureInfo.InvariantCulture)));
    }

    private static ImmutableArray<ResultFile> Files(GridResult result) => ResultFiles.Create(InventedResults.Header(), result);

    private static string Text(GridResult result, string name) =>
        Encoding.UTF8.GetString(Files(result).Single(file => file.Name == name).Content);

    private static JsonElement Json(GridResult result) => JsonElement.Parse(Text(result, "result.json"));

    /// <summary>The rows under the header, as another program reads them.</summary>
    private static List<string[]> ReadBack(ResultTable table)
    {
        using var parser = new TextFieldParser(new MemoryStream(ResultCsv.Write(table))) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows[1..];
    }
}
