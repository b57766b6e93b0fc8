using System.Text.RegularExpressions;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.Tests.Examples;

/// <summary>An example in a scratch folder. Its series keep only the 8th to the 14th of each month, so that it reads quickly.</summary>
internal sealed partial class ExampleCopy : IDisposable
{
    private readonly Dictionary<string, string> _texts;

    public ExampleCopy(string kind)
    {
        _texts = Directory.GetFiles(Repository.File($"examples/{kind}"))
            .ToDictionary(path => Path.GetFileName(path), path => OtherDays().Replace(File.ReadAllText(path).ReplaceLineEndings("\n"), ""));
        foreach (var (name, text) in _texts)
        {
            Folder.Write(name, text);
        }
    }

    public static TheoryData<string> Kinds => [.. StudyReader.Formats.Select(format => format.Kind)];

    public ScratchFolder Folder { get; } = new();

    public string Study => _texts["study.yaml"];

    /// <summary>Whatever the console accepts, a silo must accept too.</summary>
    public StudyPackage Read(params string[] overrides)
    {
        var package = StudyReader.Read(Folder["study.yaml"], overrides);
        package.Kind!.Check(package, new("problem"));
        return package;
    }

    /// <summary>Reads the study with some files saved in another way, and then puts them back.</summary>
    /// <param name="extensions">Of the files to save again.</param>
    public StudyPackage ReadResaved(Func<string, byte[]> save, params string[] extensions)
    {
        var files = _texts.Where(file => extensions.Contains(Path.GetExtension(file.Key))).ToList();
        files.ForEach(file => File.WriteAllBytes(Folder[file.Key], save(file.Value)));
        try
        {
            return Read();
        }
        finally
        {
            files.ForEach(file => Folder.Write(file.Key, file.Value));
        }
    }

    public void Dispose() => Folder.Dispose();

    [GeneratedRegex(@"^\d{4}-\d\d-(?!0[89]|1[0-4]).*\n", RegexOptions.Multiline)]
    private static partial Regex OtherDays();
}
