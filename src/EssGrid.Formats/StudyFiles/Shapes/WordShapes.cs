using System.Text.Json.Nodes;
using EssGrid.Formats.Input;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Any text on one line. A number, as in <c>name: 2030</c>, is taken as written.</summary>
internal sealed class TextShape : Shape<string>
{
    public const int MaxLength = CommonRanges.LongestText;

    public override string Expected => "text";

    public override int Fit(Node node) => node is ScalarNode ? 2 : 0;

    public override string Read(StudyKey key)
    {
        var text = key is { IsGiven: true, Node: ScalarNode scalar } ? scalar.Text.Trim(' ', '\n') : "";
        return text.Length == 0 ? Refuse(key, key.Node is ScalarNode ? "" : "Put quotes around text that holds brackets or ': '.")
            : text.Length > MaxLength ? Refuse(key, $"The limit is {MaxLength} characters.")
            : text.Any(char.IsControl)
                ? Refuse(key, "Keep it on one line. In double quotes a backslash starts an escape: use '/' or single quotes.")
            : text;
    }

    public override JsonObject Schema() => new() { ["type"] = new JsonArray("string", "number") };

    public override JsonNode? Write(string value) => value;
}

internal sealed class FlagShape : Shape<bool>
{
    public override string Expected => "true or false";

    public override int Fit(Node node) => Parse(node) is null ? 0 : 3;

    public override bool Read(StudyKey key) => Parse(key.Node) ?? Refuse(key);

    public override JsonObject Schema() => new() { ["type"] = "boolean" };

    public override JsonNode? Write(bool value) => value;

    private static bool? Parse(Node? node) => (node as ScalarNode)?.Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => null,
    };
}

/// <summary>One of some words, in any letter case or width, and with or without a full stop.</summary>
internal sealed class ChoiceShape<T>((string Word, T Value)[] choices) : Shape<T>
{
    public override string Expected => Wording.Or(Words);

    private IEnumerable<string> Words => choices.Select(choice => choice.Word);

    public override int Fit(Node node) => IndexOf(node) >= 0 ? 4 : 0;

    public override T Read(StudyKey key) => IndexOf(key.Node) is >= 0 and var index ? choices[index].Value : Refuse(key);

    public override JsonObject Schema() => new() { ["enum"] = new JsonArray([.. Words.Select(word => (JsonNode)word)]) };

    public override JsonNode? Write(T value) => choices.FirstOrDefault(choice => Equals(choice.Value, value)).Word;

    private int IndexOf(Node? node) =>
        node is ScalarNode scalar
            ? Array.FindIndex(choices, choice => Plain(choice.Word).Equals(Plain(scalar.Text), StringComparison.OrdinalIgnoreCase))
            : -1;

    private static string Plain(string word) => FullWidth.ToAscii(word).Trim().TrimEnd('.').Replace('_', '-');
}
