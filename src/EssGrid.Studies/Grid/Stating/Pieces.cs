namespace EssGrid.Studies.Grid.Stating;

/// <summary>
/// A kind of equipment, or a limit. It states its columns and rows once, for any hour, and solves nothing. Pieces are found by their
/// type, and each statement has an instance of its own.
/// </summary>
internal interface IPiece
{
    void State(Statement statement, StageGrid grid);
}

/// <summary>A piece that ties equipment together, and so is stated after all of it.</summary>
internal interface ILimit : IPiece;

/// <summary>A quicker way than a linear program to the best profit of some sized parts. An instance is a workspace for one thread.</summary>
internal interface IShortcut
{
    /// <summary>Writes, for their capacities, a profit for each MW that no operation of the part exceeds.</summary>
    void FindProfits(IMarket market, Span<double> profitsPerMw);
}

/// <summary>What one period offers to a part that takes all other prices as given. Each span holds until the next call.</summary>
internal interface IMarket
{
    int Hours { get; }

    /// <summary>By hour: a column's cost, less what it earns in the network and in the rows of other parts.</summary>
    ReadOnlySpan<double> NetCosts(Column column);

    /// <summary>By hour: a column's upper bound, at a size of 1.</summary>
    ReadOnlySpan<double> UpperBounds(Column column);
}
