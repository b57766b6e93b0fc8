using EssGrid.Formats.Input;

namespace EssGrid.Formats.Output;

/// <summary>Writes a file whole or not at all: a reader, or a crash, never finds a part of it.</summary>
public static class AtomicFile
{
    public static void Write(string path, ReadOnlyMemory<byte> content) => Write(path, stream => stream.Write(content.Span));

    /// <summary>Creates the file's folder if need be, and replaces the file only after <paramref name="write"/> has returned.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadInputException(new Place(path), "This is not the name of a file. Name the file to write.");
        }

        var file = new FileInfo(path);
        if (IsDevice(file))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        var target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>Such as <c>/dev/stdout</c>, which must be written to and never replaced.</summary>
    private static bool IsDevice(FileInfo file) => file.DirectoryName is "/dev" or "/dev/fd";
}
