using EssGrid.Formats.Input;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Finds the files that a study names.</summary>
internal static class StudyPaths
{
    /// <summary>The name under which <see cref="InputFiles"/> finds a file.</summary>
    /// <exception cref="BadInputException">There is no such file.</exception>
    public static string Locate(string name, StudyKey key)
    {
        var (path, tree) = (key.Files.Locate(name), key.Files.Tree);

        // A path on the command line was most likely completed by the shell.
        if (key.Node is { IsOverride: true } && !tree.IsSealed && tree.IsFile(name) && Path.GetFullPath(name) != Path.GetFullPath(path))
        {
            return tree.IsFile(path)
                ? throw Refusal(key, name, "which is both beside the study and in the current folder. Give its full path.")
                : Path.GetFullPath(name);
        }

        return tree.IsFile(path) ? name
            : tree.IsFolder(path) ? throw Refusal(key, name, "which is a folder. Name a file in it.")
            : throw Refusal(key, name, $"but there is no file {tree.Describe(path)}. {Advice(path, tree)}");
    }

    private static BadInputException Refusal(StudyKey key, string name, string why) =>
        key.Refusal($"is {Wording.Quote(name)}, {why}");

    private static string Advice(string missing, IFileTree tree) =>
        Wording.Nearest(Path.GetFileName(missing), tree.FilesBeside(missing).Take(1000).Order(StringComparer.Ordinal)) is { } nearest
            ? $"Did you mean {Wording.Quote(nearest)}?"
            : "Paths are relative to the study file.";
}
