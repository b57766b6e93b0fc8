namespace EssGrid.Cluster.Tests.Support;

/// <summary>A folder laid out as Kubernetes mounts a secret: each file is a link through <c>..data</c>, which a renewal swaps.</summary>
internal static class SecretVolume
{
    public static string Write(string folder, IReadOnlyDictionary<string, string> files)
    {
        // Windows lets only administrators make links.
        var version = OperatingSystem.IsWindows() ? "." : $"..{Guid.NewGuid():N}";
        Directory.CreateDirectory(Path.Combine(folder, version));
        foreach (var (name, text) in files)
        {
            File.WriteAllText(Path.Combine(folder, version, name), text);
        }

        if (!OperatingSystem.IsWindows())
        {
            File.Delete(Path.Combine(folder, "..data"));
            Directory.CreateSymbolicLink(Path.Combine(folder, "..data"), version);
            foreach (var name in files.Keys.Where(name => !File.Exists(Path.Combine(folder, name))))
            {
                File.CreateSymbolicLink(Path.Combine(folder, name), Path.Combine("..data", name));
            }
        }

        return folder;
    }
}
