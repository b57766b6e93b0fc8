namespace EssGrid.Core;

/// <summary>The version of EssGrid that results and reports name.</summary>
public static class ToolVersion
{
    public static string Text { get; } = typeof(ToolVersion).Assembly.GetName().Version!.ToString(3);
}
