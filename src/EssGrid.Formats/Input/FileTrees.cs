namespace EssGrid.Formats.Input;

/// <summary>Where a user's files are. The readers reach them through this alone.</summary>
internal interface IFileTree
{
    /// <summary>Whether a study may reach no further than these files.</summary>
    bool IsSealed { get; }

    bool IsFile(string path);

    bool IsFolder(string path);

    /// <summary>The names of the files in the folder where a file was looked for.</summary>
    IEnumerable<string> FilesBeside(string path);

    /// <summary>Where a file was looked for, as it follows "there is no file".</summary>
    string Describe(string path);

    long LengthOf(string path);

    Stream Open(string path);
}

/// <summary>This machine's files.</summary>
internal sealed class DiskFiles : IFileTree
{
    public static DiskFiles Instance { get; } = new();

    public bool IsSealed => false;

    public bool IsFile(string path) => File.Exists(path);

    public bool IsFolder(string path) => Directory.Exists(path);

    public IEnumerable<string> FilesBeside(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && Directory.Exists(folder)
        ? new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name)
        : [];

    public string Describe(string path) => Path.GetFullPath(path);

    public long LengthOf(string path) => new FileInfo(path).Length;

    /// <summary>Sharing with writers lets us read a file that is open in a spreadsheet.</summary>
    public Stream Open(string path) => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}

/// <summary>Files that were sent to a silo, in memory. No name leads from them to anything else.</summary>
/// <param name="files">By their <see cref="Resolve">resolved</see> names.</param>
internal sealed class SentFiles(IReadOnlyDictionary<string, byte[]> files) : IFileTree
{
    public bool IsSealed => true;

    /// <summary>A path with slashes and without dots, with its accents in one form; null where it is absolute, or leads above the top.</summary>
    public static string? Resolve(string path)
    {
        if (path is ['/' or '\\', ..] or [_, ':', ..])
        {
            return null;
        }

        List<string> steps = [];
        foreach (var step in path.Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            if (step != "..")
            {
                steps.Add(step.Normalize());
            }
            else if (steps.Count == 0)
            {
                return null;
            }
            else
            {
                steps.RemoveAt(steps.Count - 1);
            }
        }

        return string.Join('/', steps);
    }

    public bool IsFile(string path) => Resolve(path) is { } name && files.ContainsKey(name);

    public bool IsFolder(string path) => Resolve(path) is { } name && files.Keys.Any(file => file.StartsWith($"{name}/", StringComparison.Ordinal));

    public IEnumerable<string> FilesBeside(string path) =>
        Resolve(path) is { } name ? files.Keys.Where(file => FolderOf(file) == FolderOf(name)).Select(file => file[FolderOf(file).Length..]) : [];

    public string Describe(string path) => Resolve(path) is { } name ? $"{name} in the zip" : "of that name in the zip, and a study reads nothing outside it";

    public long LengthOf(string path) => files[Resolve(path)!].Length;

    public Stream Open(string path) => new MemoryStream(files[Resolve(path)!], writable: false);

    private static string FolderOf(string name) => name[..(name.LastIndexOf('/') + 1)];
}
