using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>A value of a study file, with the place where the user wrote it.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>Whether <c>--set</c> gave it.</summary>
    public bool IsOverride { get; init; }

    /// <summary>The value as a message quotes it.</summary>
    public abstract string Describe();
}

/// <param name="IsPlain">Written without quotes.</param>
internal sealed record ScalarNode(Place Place, string Text, bool IsPlain) : Node(Place)
{
    public bool IsBlank => IsPlain && Text.Length == 0;

    public bool IsNull => IsBlank || (IsPlain && Text is "~" or "null" or "Null" or "NULL");

    public override string Describe() => IsBlank ? "empty" : Wording.Quote(Text);
}

internal sealed record ListNode(Place Place, ImmutableArray<Node> Items) : Node(Place)
{
    public override string Describe() => "a list";
}

internal sealed record MappingNode(Place Place, ImmutableArray<Entry> Entries) : Node(Place)
{
    public Entry? Find(string key) => Entries.FirstOrDefault(entry => entry.Key == key);

    public override string Describe() => "a mapping of keys";
}

/// <param name="Place">Where the key is written.</param>
internal sealed record Entry(string Key, Place Place, Node Value);
