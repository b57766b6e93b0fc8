using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.StudyFiles;

/// <summary>What one reading of a study gathers besides its problem.</summary>
internal sealed class StudyContext(string studyPath, SiteClock? clock = null, IFileTree? tree = null)
{
    public const long DefaultSeed = 1;

    private readonly List<InputFact> _facts = [];

    /// <summary>Opens the files that the study names, and records their hashes.</summary>
    public InputFiles Files { get; } = new(new(), Path.GetDirectoryName(studyPath) ?? "") { Tree = tree ?? DiskFiles.Instance };

    public Diagnostics Diagnostics => Files.Diagnostics;

    public SiteClock Clock { get; } = clock ?? new();

    /// <summary>The folder to which the study's paths are relative, as the user named it.</summary>
    public string Folder { get; } = Path.GetDirectoryName(studyPath) ?? "";

    /// <summary>Known before any key of the kind is read.</summary>
    public long Seed { get; set; } = DefaultSeed;

    public double? TimeLimitSeconds { get; set; }

    /// <summary>Says what was understood from the inputs, for <c>validate</c> and the report.</summary>
    public void Fact(string subject, string text) => _facts.Add(new(subject, text));

    /// <summary>Warnings name files as the study does, so that the package is the same from whichever folder it is read.</summary>
    public StudyHeader Header(string kind, string name, string currency) =>
        new(kind, name, currency, Seed, Files.Hashes, [.. _facts], [.. Diagnostics.Warnings.Select(Portable).Distinct()]);

    private string Portable(Diagnostic warning) =>
        Files.Hashes.FirstOrDefault(file => Files.Locate(file.Name) == warning.Place.File) is { } named
            ? (warning with { Place = warning.Place with { File = named.Name } }).ToString()
            : warning.ToString();
}
