namespace EssGrid.Testing;

/// <summary>Finds the checkout, and the reference material that may lie beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static bool HasShared => Directory.Exists(Shared("cases"));

    /// <summary>A file of the checkout.</summary>
    public static string File(string relativePath) => Path.GetFullPath(relativePath, Root);

    /// <summary>A file under <c>../shared</c>, to be read in place.</summary>
    public static string Shared(string relativePath) => File(Path.Combine("..", "shared", relativePath));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (System.IO.File.Exists(Path.Combine(folder.FullName, "EssGrid.sln")))
            {
                return folder.FullName;
            }
        }

        throw new DirectoryNotFoundException($"No EssGrid.sln above {AppContext.BaseDirectory}.");
    }
}
