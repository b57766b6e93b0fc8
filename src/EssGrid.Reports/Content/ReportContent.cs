namespace EssGrid.Reports.Content;

/// <summary>A kind's part of a report. Inputs and warnings are added to it.</summary>
/// <param name="Headline">The answer in a sentence.</param>
/// <param name="Answer">A few small tables, which the console prints too.</param>
internal sealed record ReportContent(string Headline, ImmutableArray<Table> Answer, ImmutableArray<Section> Sections);

/// <param name="Point">What the reader should take from the exhibits, in a sentence or two.</param>
internal sealed record Section(string Title, string Point, params ImmutableArray<Exhibit> Exhibits);

/// <summary>A table or a chart. One that has nothing to show is left out.</summary>
internal abstract record Exhibit(string Title)
{
    /// <summary>Small print under it.</summary>
    public string? Note { get; init; }

    public abstract bool IsEmpty { get; }
}
