namespace EssGrid.Formats.Networks;

/// <summary>A table of a MATPOWER case. All its rows are equally long.</summary>
internal sealed record NumberTable(int Line, List<NumberRow> Rows)
{
    public int Width => Rows.Count > 0 ? Rows[0].Numbers.Length : 0;
}

internal sealed record NumberRow(int Line, double[] Numbers)
{
    /// <summary>The number in a column, counted from 1 as in MATPOWER's manual.</summary>
    public double this[int column] => Numbers[column - 1];
}
