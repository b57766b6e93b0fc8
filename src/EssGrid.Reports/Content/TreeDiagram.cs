namespace EssGrid.Reports.Content;

/// <summary>Boxes that branch from left to right.</summary>
internal sealed record TreeDiagram(string Title, ImmutableArray<TreeBox> Roots) : Exhibit(Title)
{
    public override bool IsEmpty => Roots.IsEmpty;
}

/// <param name="Share">From 0 to 1: the length of a bar along its foot.</param>
internal sealed record TreeBox(string Heading, ImmutableArray<string> Lines, double Share, ImmutableArray<TreeBox> Children);
