namespace EssGrid.Formats.Input;

/// <summary>A user's file, before its format is known.</summary>
/// <param name="Path">The file as messages name it.</param>
/// <param name="NamedAt">The line that names the file.</param>
internal sealed record RawFile(string Path, byte[] Bytes, Place? NamedAt)
{
    /// <summary>The cells of delimited text, a workbook or a Parquet file, told apart by content.</summary>
    /// <exception cref="BadInputException">The file is none of them.</exception>
    public CellGrid Cells(TableOptions options)
    {
        if (Workbook.Matches(Bytes))
        {
            return Workbook.Read(Path, Bytes, options);
        }

        if (options.Sheet is not null)
        {
            throw new BadInputException(
                NamedAt ?? new(Path), $"'{Path}' is not a workbook, so it has no sheet '{options.Sheet}'. Leave out the sheet.");
        }

        return ParquetFile.Matches(Bytes) ? ParquetFile.Read(Path, Bytes) : DelimitedText.Split(TextFile.Decode(Path, Bytes), options);
    }
}
