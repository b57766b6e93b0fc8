using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Finds the files that a study names.</summary>
internal static class StudyPaths
{
    /// <summary>The name under which <see cref="InputFiles"/> finds a file.</summary>
    /// <exception cref="BadInputException">There is no such file.</exception>
    public static string Locate(string name, StudyKey key)
    {
        var path = key.Files.Locate(name);

        // A path on the command line was most likely completed by the shell.
        if (key.Node is { IsOverride: true } && File.Exists(name) && Path.GetFullPath(name) != Path.GetFullPath(path))
        {
            return File.Exists(path)
                ? throw Refusal(key, name, "which is both beside the study and in the current folder. Give its full path.")
                : Path.GetFullPath(name);
        }

        return File.Exists(path) ? name
            : Directory.Exists(path) ? throw Refusal(key, name, "which is a folder. Name a file in it.")
            : throw Refusal(key, name, $"but there is no file {Path.GetFullPath(path)}. {Advice(path)}");
    }

    private static BadInputException Refusal(StudyKey key, string name, string why) =>
        key.Refusal($"is {Wording.Quote(name)}, {why}");

    private static string Advice(string missing)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(missing));
        var neighbours = Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions()).Take(1000) : [];
        return Wording.Nearest(Path.GetFileName(missing), neighbours.Select(file => file.Name).Order(StringComparer.Ordinal)) is { } nearest
            ? $"Did you mean {Wording.Quote(nearest)}?"
            : "Paths are relative to the study file.";
    }
}
