using EssGrid.Core;
using EssGrid.Examples;
using EssGrid.Testing;

// Writes the synthetic data under examples/ again: for the kinds named, or for all.
var examples = Discovery.All<IExample>();
if (args.Except(examples.Select(example => example.Kind)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no example '{unknown}'. Name any of: {string.Join(", ", examples.Select(example => example.Kind))}.");
    return 2;
}

foreach (var example in examples.Where(example => args.Length == 0 || args.Contains(example.Kind)))
{
    var folder = Directory.CreateDirectory(Repository.File($"examples/{example.Kind}"));
    foreach (var file in example.Files())
    {
        File.WriteAllText(Path.Combine(folder.FullName, file.Name), file.Text.ReplaceLineEndings("\n"));
        Console.WriteLine($"examples/{example.Kind}/{file.Name}");
    }
}

return 0;
