using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using YamlDotNet.Serialization;

namespace EssGrid.Manual.Tests;

public sealed partial class KeyTests
{
    public static TheoryData<string> Kinds => [.. Schemas.Kinds];

    public static TheoryData<string> PagesWithYaml => [.. Page.Names.Where(page => new Page(page).Snippets("yaml").SelectMany(Entries).Any())];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_key_on_a_kind_s_page_is_in_its_schema(string kind) =>
        AssertNone(Listed(kind).Select(key => key.Path).Except(Schemas.Keys(kind).Select(key => key.Path)));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_key_in_a_kind_s_schema_is_in_the_manual(string kind)
    {
        var listed = Listed(kind);

        // The inner keys of a series or a price are explained once for all kinds.
        string[] sharedNames = [.. new Page("docs/inputs.md").Code, .. new Page("docs/tariffs.md").Code];
        bool IsExplained(string path) => listed.Any(key =>
            key.Path == path
            || IsInside(key.Path, path)
            || (IsInside(path, key.Path) && key.Names.Concat(sharedNames).Contains(Schemas.Name(path))));

        AssertNone(Schemas.Keys(kind).Select(key => key.Path).Distinct().Where(path => path != "$schema" && !IsExplained(path)));
    }

    [Theory]
    [MemberData(nameof(PagesWithYaml))]
    public void Every_yaml_snippet_fits_a_schema(string page) =>
        AssertNone(new Page(page).Snippets("yaml").SelectMany(Entries).Where(entry => !Fits(entry)));

    [Theory]
    [InlineData("laod: 250")]
    [InlineData("load: {file: meter.csv, colunm: Usage}")]
    [InlineData("stages: [{year: soon}]")]
    public void A_snippet_with_a_wrong_key_or_value_fits_no_schema(string entry) => Assert.False(Fits(entry));

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    private static bool IsInside(string path, string parent) => path.StartsWith($"{parent}.", StringComparison.Ordinal);

    /// <summary>
    /// The keys in the tables, each with the names that its row mentions. A key may be shortened to a sibling of the one before.
    /// </summary>
    private static List<(string Path, string[] Names)> Listed(string kind)
    {
        var known = Schemas.Keys(kind).Select(key => key.Path).ToHashSet();
        var listed = new List<(string Path, string[] Names)>();
        foreach (var (keys, code) in new Page("docs/study-files.md").Rows("keys-of-every-kind").Concat(new Page($"docs/{kind}.md").Rows("keys")))
        {
            foreach (var (position, key) in keys.Index())
            {
                var path = key.TrimStart('.', '…').Replace("[]", "", StringComparison.Ordinal);
                var sibling = listed is [.., var (before, _)] ? before[..(before.LastIndexOf('.') + 1)] + path : path;
                var isShortened = key[0] is '.' or '…' || (position > 0 && known.Contains(sibling));
                listed.Add((isShortened ? sibling : path, [.. code.SelectMany(text => NotAName().Split(text))]));
            }
        }

        return listed;
    }

    /// <summary>A snippet may show one key in several forms, so each of its outermost keys is checked alone.</summary>
    private static IEnumerable<string> Entries(string snippet) => Entry().Matches(snippet).Select(match => match.Value);

    private static bool Fits(string entry)
    {
        var read = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize<object>(entry);
        var given = JsonSerializer.SerializeToElement(read).EnumerateObject().Single();
        return Schemas.Kinds.SelectMany(Schemas.Keys).Any(key =>
            Schemas.Name(key.Path) == given.Name && JsonSchema.FromText(key.Schema.ToJsonString()).Evaluate(given.Value).IsValid);
    }

    [GeneratedRegex(@"^[^\s#].*(\n .*)*", RegexOptions.Multiline)]
    private static partial Regex Entry();

    [GeneratedRegex(@"\W+")]
    private static partial Regex NotAName();
}
