using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using EssGrid.Core;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Reads a study file and every file that it names.</summary>
public static class StudyReader
{
    internal const int Version = 1;
    internal const int MaxBytes = 16 << 20;
    internal const int MostFaultsOfOneKey = 30;

    internal static ImmutableArray<IStudyFormat> Formats { get; } = Discovery.All<IStudyFormat>();

    /// <param name="overrides">Each as <c>key.path=value</c>, applied in order.</param>
    /// <exception cref="BadInputException">With every fault that was found.</exception>
    public static StudyPackage Read(string path, IReadOnlyList<string> overrides) => Read(path, overrides, Formats);

    internal static StudyPackage Read(string path, IFileTree tree) => Read(path, [], Formats, tree);

    internal static StudyPackage Read(string path, IReadOnlyList<string> overrides, ImmutableArray<IStudyFormat> formats, IFileTree? tree = null)
    {
        // The site's clock may be stated by a later series than the first that needs it. The study is then read again, knowing it.
        var clock = new SiteClock();
        try
        {
            var package = ReadOnce(path, overrides, formats, new(path, clock, tree));
            if (!clock.WasDisplaced)
            {
                return package;
            }
        }
        catch (BadInputException) when (clock.WasDisplaced)
        {
            // Its faults may come of the wrong clock.
        }

        return ReadOnce(path, overrides, formats, new(path, clock, tree));
    }

    private static StudyPackage ReadOnce(
        string path, IReadOnlyList<string> overrides, ImmutableArray<IStudyFormat> formats, StudyContext context)
    {
        try
        {
            var root = overrides.Aggregate(Load(path, context), (node, setting) => Overrides.Apply(node, setting, context.Diagnostics));
            if (overrides.Count > 0)
            {
                context.Fact("Overrides", string.Join("; ", overrides));
            }

            var study = new StudyKey(context, "", root, new(path));
            return FormatOf(study, formats).Read(study);
        }
        catch (BadInputException error)
        {
            var faults = context.Diagnostics.Faults.Concat(error.Faults).Distinct().ToList();

            // A garbled name is the cause of a fault that quotes it, or of one in its own file.
            faults.AddRange([.. context.Diagnostics.Warnings.Where(CodePages.IsGuess)
                .Where(guess => faults.Any(fault => fault.Place.File == guess.Place.File || !Ascii.IsValid(fault.Message)))]);
            throw new BadInputException(InReadingOrder(faults, path));
        }
    }

    /// <summary>The text of a kind's JSON Schema.</summary>
    internal static string Schema(IStudyFormat format) =>
        format.Schema().ToJsonString(new JsonSerializerOptions(JsonSerializerOptions.Default)
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        }) + "\n";

    private static MappingNode Load(string path, StudyContext context)
    {
        var (file, tree) = (new Place(path), context.Files.Tree);
        if (!tree.IsFile(path))
        {
            throw new BadInputException(
                file,
                tree.IsFolder(path)
                    ? $"This is a folder. Name the study file, as in {Path.Combine(path, "study.yaml")}."
                    : "There is no such study file. Check the path, or write an example with 'essgrid init grid'.");
        }

        if (tree.LengthOf(path) > MaxBytes)
        {
            throw new BadInputException(file, $"A study file may hold {MaxBytes >> 20} MB. Put long series in files of their own.");
        }

        var text = context.Files.ReadText(path, Path.GetFileName(path), namedAt: null) ?? throw new BadInputException([]);
        text.WarnOfCodePage("#", context.Diagnostics);
        return YamlTree.Parse(YamlSyntax.Tidy(text.Text, file), file, isOverride: false, context.Diagnostics) as MappingNode
            ?? throw new BadInputException(file, "This is not a study. A study is a YAML file that starts with 'version: 1' and 'kind:'.");
    }

    /// <summary>The other keys mean nothing until the version and the kind are known.</summary>
    private static IStudyFormat FormatOf(StudyKey study, ImmutableArray<IStudyFormat> formats)
    {
        if (NumberShape.Parse(study["version"].Node) is > Version and var version)
        {
            throw new BadInputException(
                study["version"].Place,
                $"The study is of version {Wording.Number(version)}, and this EssGrid reads up to version {Version}. Upgrade EssGrid.");
        }

        var format = Shape.Choice([.. formats.Select(each => (each.Kind, each))]).Read(study["kind"]);
        return format ?? throw new BadInputException([]);
    }

    /// <summary>The study's own faults by line, then those of each other file.</summary>
    private static ImmutableArray<Diagnostic> InReadingOrder(IEnumerable<Diagnostic> faults, string study) =>
    [
        .. faults.GroupBy(fault => fault.Place.File)
            .OrderBy(file => file.Key != study)
            .SelectMany(file => file.OrderBy(fault => fault.Place.Line is 0 ? int.MaxValue : fault.Place.Line)),
    ];
}
