using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Intake;

/// <summary>Packages as the console writes them, and damaged copies.</summary>
internal static class Packages
{
    private const string Marker = "the value to be replaced";

    private static readonly ConcurrentDictionary<string, Lazy<byte[]>> Known = [];

    public static string Fixtures { get; } = Repository.File("tests/EssGrid.Cli.Tests/Compatibility/Fixtures");

    /// <summary>Three given paths, two stages and risk, on three buses.</summary>
    public static byte[] WithGivenPaths => Released("grid-stages-1");

    public static byte[] Example(string kind) => Of(TestStudies.Example(kind));

    public static byte[] Released(string fixture) => File.ReadAllBytes(Path.Combine(Fixtures, fixture, "recorded", "package.json"));

    public static byte[] Of(string study) =>
        Known.GetOrAdd(study, _ => new(() => PackageFormat.Write(StudyReader.Read(study, [])).ToArray())).Value;

    /// <param name="place">As in <c>problem.farms[3].bus</c>.</param>
    /// <param name="text">What is to stand there, which need not be JSON; null to remove it.</param>
    public static byte[] With(this byte[] package, string place, string? text)
    {
        var root = JsonNode.Parse(package)!;
        var steps = place.Replace("]", "").Split('.', '[');
        var parent = steps[..^1].Aggregate(root, (node, step) => (node is JsonArray list ? list[Index(step)] : node[step])!);
        switch (parent, text)
        {
            case (JsonArray list, null):
                list.RemoveAt(Index(steps[^1]));
                break;
            case (JsonArray list, _):
                list[Index(steps[^1])] = Marker;
                break;
            case (_, null):
                parent.AsObject().Remove(steps[^1]);
                break;
            default:
                parent[steps[^1]] = Marker;
                break;
        }

        return Encoding.UTF8.GetBytes(root.ToJsonString().Replace($"\"{Marker}\"", text));
    }

    /// <summary>A study of the three-bus grid on so many paths of four hours, which differ in their last hour's load.</summary>
    public static string WriteStudy(ScratchFolder folder, int paths, string more = "")
    {
        var source = Path.Combine(Fixtures, "grid-stages-1");
        File.Copy(Path.Combine(source, "network.m"), folder["network.m"], overwrite: true);
        File.Copy(Path.Combine(source, "generators.csv"), folder["generators.csv"], overwrite: true);
        var rows = Enumerable.Range(1, paths).Select(path => FormattableString.Invariant(
            $"{path},day,0,0.5,0,0\n{path},day,1,0.6,0,0.9\n{path},day,2,0.6,0,0.7\n{path},day,3,{0.8 + (0.4 * path / paths)},0,0\n"));
        folder.Write("paths.csv", $"scenario,period,hour,load,wind,solar\n{string.Concat(rows)}");
        return folder.Write($"study-{Guid.NewGuid():N}.yaml", $$"""
            version: 1
            kind: grid
            network: {file: network.m}
            generators: generators.csv
            storage: {site_limit_mw: 40, technologies: [{name: 2h, duration_h: 2, annual_cost_per_kw: 70}]}
            scenarios:
              file: paths.csv
            {{more}}
            """);
    }

    private static int Index(string step) => int.Parse(step, CultureInfo.InvariantCulture);
}
