using EssGrid.Core.Scenarios;
using EssGrid.Formats.Grid;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

public sealed class PathsFileTests : IDisposable
{
    private readonly SmallGridStudy _files = new();

    private string Paths => _files.Folder["paths.csv"];

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_path_holds_each_series_in_turn_over_all_periods()
    {
        var scenarios = _files.Problem().Scenarios;
        Assert.Equal<Period>([new("summer", 2), new("winter", 2)], scenarios.Layout.Periods);
        Assert.Equal<string>(["load", "wind", "solar"], scenarios.Layout.Series);
        Assert.Equal([("1", 0.5), ("2", 0.5)], scenarios.Given.Select(path => (path.Name, path.Probability)));
        Assert.Equal<double>([0.61, 0.62, 0.63, 1.04, 0.21, 0.22, 0.23, 0.24, 0, 0.8, 0, 0.3], scenarios.Given[1].Values);
    }

    [Fact]
    public void The_order_of_rows_and_columns_and_the_first_hour_do_not_matter()
    {
        var expected = Json();
        var lines = File.ReadAllLines(_files.Edit("paths.csv", "r,1,", "r,2,").Edit("paths.csv", "r,0,", "r,1,").Folder["paths.csv"]);
        for (var seed = 0; seed < 10; seed++)
        {
            new SeededRandom(seed).Shuffle(lines.AsSpan(1));
            File.WriteAllLines(Paths, lines.Select(line => string.Join(',', Enumerable.Reverse(line.Split(',')))));
            Assert.Equal(expected, Json());
        }
    }

    [Theory]
    [InlineData("0.25,0.25,0.25,0.25,0.75,0.75,0.75,0.75")]
    [InlineData("0.25,,,,0.75,,,")]
    [InlineData("25%,,,,,,,75%")]
    [InlineData("0.249975,,,,0.749925,,,")]
    public void A_probability_stands_on_every_row_of_its_path_or_on_one(string cells)
    {
        var paths = _files.AddColumn("paths.csv", ["probability", .. cells.Split(',')]).Problem().Scenarios.Given;
        Assert.Equal(0.25, paths[0].Probability, 12);
        Assert.Equal(0.75, paths[1].Probability, 12);
    }

    [Theory]
    [InlineData("probability,0.5,,,,0.4,,,", "paths.csv:1: The probabilities of the 2 scenarios add up to 0.9.")]
    [InlineData("probability,0.5,0.5,0.4,0.5,0.5,,,", "paths.csv:4: The probability of scenario '1' is '0.4' here and 0.5 on line 2")]
    [InlineData("probability,1,,,,,,,", "paths.csv:6: The probability of scenario '2' is ''")]
    [InlineData("probability,1,,,,-0.5,,,", "paths.csv:6: The probability of scenario '2' is '-0.5'")]
    [InlineData("probability,0.5,NaN,,,0.5,,,", "paths.csv:3: The probability of scenario '1' is 'NaN'")]
    [InlineData("prob,0.2,,,,0.8,,,", "paths.csv:1: The column 'prob' would not be read")]
    [InlineData("Weight,0.2,,,,0.8,,,", "paths.csv:1: The column 'Weight' would not be read")]
    public void Probabilities_that_cannot_be_used_are_refused(string cells, string fault) =>
        Assert.StartsWith(fault, Assert.Single(_files.AddColumn("paths.csv", cells.Split(',')).Faults()));

    [Theory]
    [InlineData("2,summer,1,0.62,0.22,0.8\n", "", "paths.csv:6: Scenario '2', period 'summer' lacks hour 1.")]
    [InlineData("2,summer,0,0.61,0.21,0\n2,summer,1,0.62,0.22,0.8\n", "", "paths.csv:6: Scenario '2', period 'summer' has no rows.")]
    [InlineData("0.22,0.8\n", "0.22,0.8\n2,summer,2,1,1,1\n", "paths.csv:8: Scenario '2', period 'summer' has an hour 2.")]
    [InlineData("0.22,0.8\n", "0.22,0.8\n2,summer,1,1,1,1\n", "paths.csv:8: Scenario '2', period 'summer' has hour 1 twice, first on line 7")]
    [InlineData("2,summer,1,", "2,summer,0.5,", "paths.csv:7: The hour is 0.5")]
    [InlineData("2,summer,1,", ",summer,1,", "paths.csv:7: The scenario is empty")]
    [InlineData("0.22,0.8", "0.22", "paths.csv:7: The cell in 'solar' is empty")]
    [InlineData("0.22", "NaN", "paths.csv:7: 'NaN' in 'wind' is not a number")]
    [InlineData("0.22", "22", "paths.csv:7: 'wind' is 22. Availability is a share")]
    [InlineData("0.62", "-0.62", "paths.csv:7: 'load' is -0.62")]
    [InlineData("0.62", "6200", "paths.csv:7: 'load' is 6200. Load is a multiple")]
    [InlineData(",load,", ",demand,", "paths.csv:1: There is no column 'load'")]
    public void Ragged_or_impossible_paths_are_reported_at_their_line(string good, string bad, string fault) =>
        Assert.StartsWith(fault, Assert.Single(_files.Edit("paths.csv", good, bad).Faults()));

    [Fact]
    public void A_period_is_the_same_whatever_its_letter_case_and_the_form_of_its_accents()
    {
        _files.Edit("paths.csv", "1,summer", "1,\u00e9t\u00e9").Edit("paths.csv", "2,summer", "2,E\u0301te\u0301");
        Assert.Equal(["\u00e9t\u00e9", "winter"], _files.Problem().Scenarios.Layout.Periods.Select(period => period.Name));
    }

    [Fact]
    public void More_paths_than_the_limit_are_refused()
    {
        File.WriteAllLines(
            Paths, ["scenario,period,hour,load,wind,solar", .. Enumerable.Range(0, 100_001).Select(path => $"{path},day,0,1,0,0")]);
        Assert.Contains("the limit is 100,000", Assert.Single(_files.Faults()));
    }

    [Fact]
    public void Written_paths_read_back_to_the_last_bit()
    {
        var random = new SeededRandom(5);
        var layout = new PathLayout([new("wet, \"cold\"", 5), new("=dry", 5), new("été", 5)], ["load", "wind", "solar"]);
        double[] probabilities = [0.125, 1.0 / 3, 1 - 0.125 - (1.0 / 3)];
        GivenPath Path(string name, int index) =>
            new(name, probabilities[index], [.. Enumerable.Range(0, 45).Select(_ => Math.Pow(random.NextDouble(), 12))]);
        var written = new GridScenarios(layout, [Path("z", 0), Path("-1", 1), Path("a;b", 2)], Drawn: null);
        using (var stream = File.Create(Paths))
        {
            PathsWriter.Write(written, stream);
        }

        var read = _files.Problem().Scenarios;
        Assert.Equal<Period>(layout.Periods, read.Layout.Periods);
        Assert.Equal(written.Given.Select(path => (path.Name, path.Probability)), read.Given.Select(path => (path.Name, path.Probability)));
        Assert.Equal(written.Given.SelectMany(path => path.Values), read.Given.SelectMany(path => path.Values));
    }

    [Theory]
    [InlineData("paths.csv")]
    [InlineData("generators.csv")]
    [InlineData("study.yaml")]
    public void A_file_damaged_at_random_gives_a_problem_or_a_refusal(string file)
    {
        string[] pieces = ["", ",", "\n", "-", "\"", "9999", "1e99", "NaN", ".", " ", ";", "x", ": ", "[", "null"];
        var clean = File.ReadAllText(_files.AddColumn("paths.csv", "probability,0.5,,,,0.5,,,".Split(',')).Folder[file]);
        var random = new SeededRandom(3);
        for (var trial = 0; trial < 400; trial++)
        {
            var at = random.Next(clean.Length - 8);
            var text = clean.Remove(at, random.Next(8)).Insert(at, pieces[random.Next(pieces.Length)]);
            _files.Folder.Write(file, text);
            var error = Record.Exception(Json);
            Assert.True(error is null or BadInputException { Faults.IsEmpty: false }, $"{text}\n{error}");
        }
    }

    private string Json() => StudyReader.Read(_files.Study, []).Problem.GetRawText();
}
