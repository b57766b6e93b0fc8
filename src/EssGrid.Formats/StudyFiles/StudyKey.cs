using System.Globalization;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>One key of a study that is being read: where it stands, and a way to say what is wrong with it.</summary>
/// <param name="Path">As in <c>storage.technologies[0].name</c>; empty for the study as a whole.</param>
/// <param name="Node">Null where the study leaves the key out.</param>
/// <param name="Place">The key's own line, or else that of the nearest section around it.</param>
internal sealed record StudyKey(StudyContext Study, string Path, Node? Node, Place Place)
{
    public Diagnostics Diagnostics => Study.Diagnostics;

    public InputFiles Files => Study.Files;

    public bool IsGiven => Node is not (null or ScalarNode { IsNull: true });

    /// <summary>How a message names this key.</summary>
    public string Subject => Path.Length > 0 ? Path : "The study";

    /// <summary>A key of this mapping.</summary>
    public StudyKey this[string key] =>
        (Node as MappingNode)?.Find(key) is { } entry ? this[entry] : new(Study, Below(key), null, Place);

    /// <summary>An item of this list.</summary>
    public StudyKey this[int index] =>
        Node is ListNode list && index < list.Items.Length
            ? new(Study, string.Create(CultureInfo.InvariantCulture, $"{Path}[{index}]"), list.Items[index], list.Items[index].Place)
            : this;

    public StudyKey this[Entry entry] => new(Study, Below(entry.Key), entry.Value, entry.Place);

    /// <param name="message">What follows the key's name: "is 0.9, above soc_max (0.8). Lower it."</param>
    public void Fault(string message) => Diagnostics.Fault(Place, $"{Subject} {message}");

    /// <summary>A fault to throw, for a step that cannot go on.</summary>
    /// <param name="message">What follows the key's name.</param>
    public BadInputException Refusal(string message) => new(Place, $"{Subject} {message}");

    /// <param name="message">What follows the key's name.</param>
    public void Warn(string message) => Diagnostics.Warn(Place, $"{Subject} {message}");

    /// <summary>Reports the value that was found, and what would be right.</summary>
    public void Refuse(string fix) => Fault($"is {Node?.Describe() ?? "missing"}. {fix}");

    private string Below(string key) => Path.Length > 0 ? $"{Path}.{Wording.Shorten(key)}" : Wording.Shorten(key);
}
