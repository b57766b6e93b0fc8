using System.Text;
using EssGrid.Formats.Input;
using EssGrid.Formats.Output;
using EssGrid.Formats.Results;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Reports;

namespace EssGrid.Cli.Running;

/// <summary>
/// The folder of <c>--out</c>, held by one command at a time. It may be shared with the user's own files, so a hidden list
/// records the hash of each file that EssGrid wrote, and only a file that still has that hash is ever replaced or removed.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    private const string WorkName = ".essgrid";
    private const string ListName = ".essgrid-files";
    private const string ListHeading = "essgrid files, version 1";

    private readonly List<DirectoryInfo> _created = [];
    private readonly FileStream _lock;

    /// <summary>Takes the folder, and refuses at once what could only be refused after the solve.</summary>
    public ResultFolder(string path)
    {
        Location = path;
        try
        {
            for (var folder = new DirectoryInfo(WorkFolder(path)); folder is { Exists: false }; folder = folder.Parent)
            {
                _created.Add(folder);
            }

            Directory.CreateDirectory(WorkFolder(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                new Place(path), $"This cannot be the folder for the results. Choose another --out. {exception.Message}");
        }

        _lock = Lock(path);
        try
        {
            RefuseOthersFiles([ResultFiles.JsonName, Report.FileName], ReadList());
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Location { get; }

    /// <summary>Where an unfinished run keeps its checkpoints.</summary>
    public static string WorkFolder(string path) => string.IsNullOrWhiteSpace(path)
        ? throw new UsageException("--out is empty. Name a folder.")
        : Path.GetFullPath(Path.Combine(path, WorkName));

    public void Write(IReadOnlyList<PublishedFile> files)
    {
        var earlier = ReadList();
        RefuseOthersFiles(files.Select(file => BlobNames.Checked(file.Name, "file name")), earlier);
        var written = files.Select(file => (file.Name, BlobNames.Hash(file.Content.Span))).ToList();

        // Both lists hold while the files change, so that a crash leaves none unaccounted for.
        WriteList(earlier.Concat(written));
        foreach (var name in earlier.Select(entry => entry.Name).Except(files.Select(file => file.Name)).Where(name => IsOurs(name, earlier)))
        {
            File.Delete(Path.Combine(Location, name));
        }

        foreach (var file in files.OrderBy(file => file.Name == ResultFiles.JsonName))
        {
            AtomicFile.Write(Path.Combine(Location, file.Name), file.Content);
        }

        WriteList(written);
    }

    /// <summary>Leaves no folder behind that holds nothing.</summary>
    public void Dispose()
    {
        _lock.Dispose();
        try
        {
            var work = new DirectoryInfo(WorkFolder(Location));
            foreach (var folder in (IEnumerable<DirectoryInfo>)[.. work.GetDirectories(), work, .. _created.Skip(1)])
            {
                if (!folder.EnumerateFileSystemInfos().Any())
                {
                    folder.Delete();
                }
            }
        }
        catch (IOException)
        {
            // The next command has already moved in.
        }
    }

    private static FileStream Lock(string path)
    {
        try
        {
            var name = Path.Combine(WorkFolder(path), "lock");
            return new(name, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException)
        {
            throw new BadInputException(new Place(path), "Another essgrid is writing to this folder. Wait for it, or choose another --out.");
        }
    }

    private void RefuseOthersFiles(IEnumerable<string> names, List<(string Name, string Hash)> listed)
    {
        var diagnostics = new Diagnostics();
        foreach (var name in names.Where(name => Path.Exists(Path.Combine(Location, name)) && !IsOurs(name, listed)))
        {
            diagnostics.Fault(
                new(Path.Combine(Location, name)),
                "The results would replace this file, which EssGrid did not write or which has been changed since. " +
                "Move it and repeat the command, or choose another --out.");
        }

        diagnostics.ThrowIfFaulty();
    }

    private bool IsOurs(string name, List<(string Name, string Hash)> listed) =>
        Path.GetFileName(name) == name
        && File.Exists(Path.Combine(Location, name))
        && listed.Contains((name, BlobNames.Hash(File.ReadAllBytes(Path.Combine(Location, name)))));

    private List<(string Name, string Hash)> ReadList()
    {
        var list = Path.Combine(Location, ListName);
        return (File.Exists(list) ? File.ReadAllLines(list) : []) switch
        {
            [] => [],
            [ListHeading, .. var lines] => [.. lines.Select(line => line.Split(' ', 2)).Select(parts => (parts[^1], parts[0]))],
            _ => throw new BadInputException(new Place(list, 1), "A newer EssGrid wrote this folder. Upgrade, or choose another --out."),
        };
    }

    private void WriteList(IEnumerable<(string Name, string Hash)> entries) => AtomicFile.Write(
        Path.Combine(Location, ListName),
        Encoding.UTF8.GetBytes($"{ListHeading}\n{string.Concat(entries.Select(entry => $"{entry.Hash} {entry.Name}\n"))}"));
}
