namespace EssGrid.Examples;

/// <summary>Makes the data files of one kind's example, the same every time. Its <c>study.yaml</c> is not generated.</summary>
internal interface IExample
{
    /// <summary>The folder under <c>examples</c>.</summary>
    string Kind { get; }

    IEnumerable<ExampleFile> Files();
}

internal sealed record ExampleFile(string Name, string Text)
{
    public static ExampleFile OfLines(string name, IEnumerable<string> lines) => new(name, string.Concat(lines.Select(line => line + "\n")));
}
