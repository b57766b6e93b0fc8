using System.Security.Cryptography;
using EssGrid.Studies.Engine;
using static System.FormattableString;

namespace EssGrid.Formats.Input;

/// <summary>The one place that opens a user's files. A file that cannot be read gives a fault and null.</summary>
/// <param name="folder">What names are relative to: the study file's folder, or empty for the current one.</param>
public sealed class InputFiles(Diagnostics diagnostics, string folder = "")
{
    private readonly List<InputFile> _hashes = [];

    public Diagnostics Diagnostics => diagnostics;

    internal IFileTree Tree { get; init; } = DiskFiles.Instance;

    /// <summary>Every file read so far, for <see cref="StudyHeader.Inputs"/>.</summary>
    internal ImmutableArray<InputFile> Hashes => [.. _hashes.Distinct()];

    /// <summary>Where a name leads. Backslashes, as typed on Windows, separate folders on every system.</summary>
    public string Locate(string name)
    {
        var path = Path.Combine(folder, name);
        return Tree.IsFile(path) ? path : Path.Combine(folder, name.Replace('\\', '/'));
    }

    /// <param name="namedAt">The line that names the file, which is blamed if the file is missing.</param>
    internal TextFile? ReadText(string name, Place? namedAt = null) => ReadText(Locate(name), name, namedAt);

    /// <summary>Reads a file that lies elsewhere than its name says, such as one in a cache.</summary>
    internal TextFile? ReadText(string path, string name, Place? namedAt) =>
        Read(path, name, namedAt, file => TextFile.Decode(path, file.Bytes, InputLimits.MaxTextBytes));

    /// <summary>Reads delimited text, a workbook or a Parquet file.</summary>
    internal Table? ReadTable(string name, Place? namedAt = null, TableOptions? options = null) => Read(name, namedAt, file =>
    {
        options ??= new();
        var cells = file.Cells(options);
        if (cells.IsCodePage)
        {
            var texts = Enumerable.Range(0, cells.RowCount).SelectMany(row => cells.Texts(row).Select(text => (cells.Line(row), text)));
            CodePages.WarnOfGuess(cells.Path, texts, diagnostics);
        }

        return Table.From(cells, options, diagnostics);
    });

    /// <param name="parse">Stops by throwing <see cref="BadInputException"/>, with no faults if it has reported them already.</param>
    internal T? Read<T>(string name, Place? namedAt, Func<RawFile, T?> parse)
        where T : class => Read(Locate(name), name, namedAt, parse);

    /// <summary>A file within the limits may still be too much for a small machine. That is a fault of the file, and no crash.</summary>
    internal T? WithinMemory<T>(string path, Func<T?> parse)
        where T : class
    {
        try
        {
            return diagnostics.Collect(parse);
        }
        catch (OutOfMemoryException)
        {
            diagnostics.Fault(new(path), "The file does not fit in the memory that is free. Keep only the rows and columns needed.");
            return null;
        }
    }

    private T? Read<T>(string path, string name, Place? namedAt, Func<RawFile, T?> parse)
        where T : class => WithinMemory(path, () => parse(new(path, ReadBytes(path, name, namedAt), namedAt)));

    private byte[] ReadBytes(string path, string name, Place? namedAt)
    {
        BadInputException Refusal(string reason) =>
            new(namedAt ?? new(path), namedAt is null ? $"The file {reason}" : $"The file '{path}' {reason}");

        if (!Tree.IsFile(path))
        {
            throw Refusal(Tree.IsFolder(path) ? "is a folder. Name a file in it." : "does not exist. Check its name and its folder.");
        }

        try
        {
            using var stream = Tree.Open(path);
            var bytes = ReadWithinLimit(stream) ?? throw Refusal(
                Invariant($"is larger than the limit of {InputLimits.MaxBytes / 1_000_000:N0} MB. Keep only the rows and columns needed."));
            _hashes.Add(new(name, Convert.ToHexStringLower(SHA256.HashData(bytes))));
            return bytes;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"cannot be read: {error.Message}");
        }
    }

    private static byte[]? ReadWithinLimit(Stream stream)
    {
        if (stream is { CanSeek: true, Length: > 0 and var length })
        {
            if (length > InputLimits.MaxBytes)
            {
                return null;
            }

            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            return bytes;
        }

        // A pipe does not know its length.
        using var piped = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (piped.Length <= InputLimits.MaxBytes && stream.Read(buffer) is > 0 and var count)
        {
            piped.Write(buffer, 0, count);
        }

        return piped.Length > InputLimits.MaxBytes ? null : piped.ToArray();
    }
}
