using System.Text.Json;
using System.Text.Json.Nodes;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using Json.Schema;

namespace EssGrid.Formats.Tests.StudyFiles;

public sealed class SchemaTests
{
    private const string Update = "ESSGRID_UPDATE_SCHEMAS";

    [Fact]
    public void Each_kind_has_a_current_schema_beside_its_example()
    {
        foreach (var format in StudyReader.Formats)
        {
            var path = Repository.File($"examples/{format.Kind}/study.schema.json");
            var schema = StudyReader.Schema(format);
            if (Environment.GetEnvironmentVariable(Update) is "1")
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllText(path, schema);
            }

            Assert.True(
                File.Exists(path) && File.ReadAllText(path).ReplaceLineEndings("\n") == schema,
                $"{path} is out of date. Run: {Update}=1 dotnet test tests/EssGrid.Formats.Tests --filter SchemaTests");
        }
    }

    [Fact]
    public void Each_example_points_editors_to_its_schema_and_fits_it()
    {
        foreach (var (path, format) in Studies(Repository.File("examples")))
        {
            var schema = Path.GetRelativePath(Path.GetDirectoryName(path)!, Repository.File($"examples/{format.Kind}/study.schema.json"));
            Assert.Contains($"# yaml-language-server: $schema={schema.Replace('\\', '/')}", File.ReadAllText(path));
            Assert.True(Fits(format, File.ReadAllText(path)), path);
        }
    }

    [SharedFact]
    public void A_reference_study_fits_its_schema_unless_the_reader_refuses_it_too() => Assert.All(
        Studies(Repository.Shared("cases")).Where(study => !Fits(study.Format, File.ReadAllText(study.Path))),
        study => Assert.Throws<BadInputException>(() => StudyReader.Read(study.Path, [])));

    [Theory]
    [InlineData("[420, 400.5, 390]", "420", true)]
    [InlineData("[420, 400.5, 390]", "{file: load.csv}", true)]
    [InlineData("[420, 400.5, 390]", "[420, -1]", false)]
    [InlineData("soc_max: 0.9", "soc_max: 1.1", false)]
    [InlineData("soc_max: 0.9", "soc_mxa: 0.9", false)]
    [InlineData("soc_max: 0.9", "life_years: 2.5", false)]
    [InlineData("1e-4", "0", false)]
    [InlineData("all-days", "some-days", false)]
    [InlineData("name: lead, ", "", false)]
    [InlineData("version: 1", "version: 2", false)]
    public void The_schema_holds_the_types_ranges_and_keys_that_were_declared(string clean, string changed, bool fits) =>
        Assert.Equal(fits, Fits(new SampleFormat(), SampleFormat.Clean.Replace(clean, changed)));

    [Fact]
    public void The_schema_tells_editors_each_description_and_default()
    {
        var method = new SampleFormat().Schema()["properties"]!["search"]!["properties"]!["method"]!;
        Assert.Equal(("How days are chosen.", "kmeans"), ((string?)method["description"], (string?)method["default"]));
    }

    private static IEnumerable<(string Path, IStudyFormat Format)> Studies(string folder) =>
        from path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories) : []
        from format in StudyReader.Formats
        where (string?)ToJson(File.ReadAllText(path))["kind"] == format.Kind
        select (path, format);

    private static bool Fits(IStudyFormat format, string yaml) =>
        JsonSchema.FromText(StudyReader.Schema(format)).Evaluate(JsonSerializer.SerializeToElement(ToJson(yaml))).IsValid;

    private static JsonNode ToJson(string yaml) => ToJson(YamlTree.Parse(yaml, new("study"), isOverride: false, new Diagnostics())!);

    private static JsonNode ToJson(Node node) => node switch
    {
        MappingNode mapping => new JsonObject(mapping.Entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)ToJson(entry.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        ScalarNode { IsPlain: true, Text: "true" or "false" } flag => flag.Text == "true",
        ScalarNode { IsPlain: true } when NumberShape.Parse(node) is { } number => number,
        _ => ((ScalarNode)node).Text,
    };
}
