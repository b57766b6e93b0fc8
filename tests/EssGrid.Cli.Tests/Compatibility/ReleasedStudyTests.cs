using System.Text;
using System.Text.Json;
using EssGrid.Formats.Results;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Cli.Tests.Compatibility;

/// <summary>
/// Each folder of fixtures is a study as a released version read it, with the package and the result that that version wrote. Of a
/// table only the header is kept. The fixtures never change: a new version of a format adds a folder.
/// </summary>
public sealed class ReleasedStudyTests
{
    private const string Record = "ESSGRID_RECORD_FIXTURES";

    /// <summary>Wide enough for a search to take other steps, and far less than a lost or misread input would move an answer.</summary>
    private const double Tolerance = 0.002;

    private static readonly string Fixtures = Repository.File("tests/EssGrid.Cli.Tests/Compatibility/Fixtures");

    private static readonly Dictionary<string, string[]> Answers = new()
    {
        ["consumer"] = ["best", "expected_profit"],
        ["feeder"] = ["best", "npv"],
        ["grid"] = ["total_cost"],
        ["microgrid"] = ["best", "static_criterion"],
        ["plant"] = ["best_built", "daily_net_revenue"],
    };

    public static TheoryData<string> Folders => [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public void Every_kind_has_a_fixture() =>
        Assert.All(StudyKinds.All, kind => Assert.NotEmpty(Directory.GetDirectories(Fixtures, $"{kind.Name}-*")));

    [Theory]
    [MemberData(nameof(Folders))]
    public async Task A_released_study_and_its_package_still_give_their_answer_keys_and_columns(string name)
    {
        var folder = Path.Combine(Fixtures, name);
        var study = StudyReader.Read(Path.Combine(folder, "study.yaml"), []);
        var files = await RunAsync(study);
        var recorded = Path.Combine(folder, "recorded");
        if (Environment.GetEnvironmentVariable(Record) is "1" && !Directory.Exists(recorded))
        {
            Write(recorded, study, files);
        }

        AssertKeeps(recorded, files);
        AssertKeeps(recorded, await RunAsync(PackageFormat.Read(await File.ReadAllBytesAsync(Path.Combine(recorded, "package.json")))));
    }

    [Theory]
    [MemberData(nameof(Folders))]
    public async Task A_study_of_a_newer_version_is_refused_with_the_advice_to_upgrade(string name)
    {
        using var folder = new ScratchFolder();
        var released = await File.ReadAllTextAsync(Path.Combine(Fixtures, name, "study.yaml"));
        var newer = folder.Write("study.yaml", released.Replace("version: 1", "version: 99\nkey_of_the_future: 1", StringComparison.Ordinal));

        var fault = Assert.Single(Assert.Throws<Formats.Input.BadInputException>(() => StudyReader.Read(newer, [])).Faults);

        Assert.Matches("version 99.*Upgrade", fault.ToString());
    }

    private static async Task<Dictionary<string, string>> RunAsync(StudyPackage package) =>
        ResultFiles.Create(package.Header, await DirectSearch.RunAsync<StudyResult>(package.Open()))
            .ToDictionary(file => file.Name, file => Encoding.UTF8.GetString(file.Content));

    private static void Write(string recorded, StudyPackage study, Dictionary<string, string> files)
    {
        Directory.CreateDirectory(recorded);
        File.WriteAllBytes(Path.Combine(recorded, "package.json"), PackageFormat.Write(study).Span);
        foreach (var (name, text) in files)
        {
            File.WriteAllText(Path.Combine(recorded, name), name == ResultFiles.JsonName ? text : $"{string.Join(',', Columns(text))}\n");
        }
    }

    private static void AssertKeeps(string recorded, Dictionary<string, string> files)
    {
        var then = JsonElement.Parse(File.ReadAllText(Path.Combine(recorded, ResultFiles.JsonName)));
        var now = JsonElement.Parse(files[ResultFiles.JsonName]);

        Assert.Empty(Keys(then, "").Except(Keys(now, "")));
        Assert.Equal(Answer(then), Answer(now), Tolerance * Math.Abs(Answer(then)));
        Assert.All(
            Directory.GetFiles(recorded, "*.csv"),
            table => Assert.Empty(Columns(File.ReadAllText(table)).Except(Columns(files[Path.GetFileName(table)]))));
    }

    private static double Answer(JsonElement result) =>
        Answers[result.GetProperty("kind").GetString()!].Aggregate(result, (json, key) => json.GetProperty(key)).GetDouble();

    private static string[] Columns(string table) => table.Split('\n')[0].TrimEnd().Split(',');

    private static IEnumerable<string> Keys(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(key => Keys(key.Value, $"{path}/{key.Name}").Prepend($"{path}/{key.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Keys(item, $"{path}[]")),
        _ => [],
    };
}
