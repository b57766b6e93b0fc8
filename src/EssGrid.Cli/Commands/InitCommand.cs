using System.CommandLine;
using EssGrid.Formats.Input;
using EssGrid.Formats.Output;

namespace EssGrid.Cli.Commands;

/// <summary>Writes one of the examples, which the tool carries as resources named <c>examples/KIND/FILE</c>.</summary>
internal sealed class InitCommand : ICommandDefinition
{
    private const string StudyFile = "study.yaml";

    public Command Create()
    {
        var kind = new Argument<string>("KIND") { Description = $"The kind of study: {string.Join(", ", Kinds())}." };
        var folder =
            new Argument<string>("DIR") { Description = "Where to write it. No file there is replaced.", DefaultValueFactory = _ => "." };
        var command = new Command("init", "Write a working, commented example study.") { kind, folder };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(kind).ToLowerInvariant(), parsed.GetRequiredValue(folder)));
        return command;
    }

    private static int Write(string kind, string folder)
    {
        if (!Kinds().Contains(kind))
        {
            throw new UsageException($"There is no study kind '{kind}'. Choose one of {string.Join(", ", Kinds())}.");
        }

        if (File.Exists(folder))
        {
            throw new UsageException($"{folder} is a file. Name a folder to write the example in.");
        }

        var files = Resources().Where(file => file.Kind == kind)
            .Select(file => (Path: Path.Combine(folder, file.Name), Content: Read(file.Resource)))
            .ToList();
        var diagnostics = new Diagnostics();
        foreach (var (path, _) in files.Where(file => Path.Exists(file.Path) && !Holds(file.Path, file.Content)))
        {
            diagnostics.Fault(new(path), "This already exists and is not the example's, so nothing was written. Name another folder.");
        }

        diagnostics.ThrowIfFaulty();
        foreach (var (path, content) in files.Where(file => !Path.Exists(file.Path)))
        {
            AtomicFile.Write(path, content);
        }

        Console.WriteLine($"Wrote an example {kind} study, on synthetic data. Run it with:");
        var studies = files.Select(file => folder == "." ? Path.GetRelativePath(folder, file.Path) : file.Path)
            .Where(path => Path.GetFileName(path) == StudyFile)
            .OrderBy(path => path.Length);
        foreach (var (index, study) in studies.Index())
        {
            if (index == 1)
            {
                Console.WriteLine("More examples of this kind:");
            }

            Console.WriteLine($"  essgrid run {(study.Contains(' ') ? $"\"{study}\"" : study)}");
        }

        return ExitCode.Done;
    }

    private static bool Holds(string path, byte[] content) =>
        File.Exists(path) && new FileInfo(path).Length == content.Length && File.ReadAllBytes(path).AsSpan().SequenceEqual(content);

    private static IEnumerable<string> Kinds() =>
        Resources().Where(file => file.Name == StudyFile).Select(file => file.Kind).Order(StringComparer.Ordinal);

    private static IEnumerable<(string Resource, string Kind, string Name)> Resources() =>
        from resource in typeof(InitCommand).Assembly.GetManifestResourceNames()
        let parts = resource.Split(['/', '\\'])
        where parts is ["examples", _, _, ..]
        select (resource, parts[1], Path.Combine(parts[2..]));

    private static byte[] Read(string resource)
    {
        using var stream = typeof(InitCommand).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
