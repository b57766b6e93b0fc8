using System.Collections.Concurrent;
using System.Text.Json;
using EssGrid.Formats.StudyFiles;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>The studies that the cluster is tested with, and what <c>run</c> makes of them.</summary>
internal static class TestStudies
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<JsonElement>>> Answers = [];

    /// <summary>Enough paths for two silos, and enough iterations to break into.</summary>
    public static string[] Medium => Grid(paths: 12, gap: "1e-6");

    public static string[] Small => Grid(paths: 2, gap: "1e-3");

    /// <summary>Minutes of work.</summary>
    public static string[] Huge => Grid(paths: 5000, gap: "1e-7");

    public static string Example(string kind) => Repository.File($"examples/{kind}/study.yaml");

    public static string[] Grid(int paths, string gap) =>
        [Example("grid"), "--set", $"scenarios.arta.count={paths}", "--set", $"solver.gap={gap}", "--set", "analysis=[]"];

    /// <summary>What <c>submit</c> would upload.</summary>
    public static ReadOnlyMemory<byte> Package(string[] study) =>
        PackageFormat.Write(StudyReader.Read(study[0], [.. study.Skip(1).Where(word => word != "--set")]));

    /// <summary>Asserts that a result is the one that <c>run</c> gives.</summary>
    public static async Task AssertAsRunAsync(string[] study, JsonElement found)
    {
        var expected = await Answers.GetOrAdd(string.Join(' ', study), _ => new(() => RunAsync(study))).Value;
        Assert.Equal(expected.GetProperty("status").GetString(), found.GetProperty("status").GetString());
        if (expected.GetProperty("kind").GetString() != "grid")
        {
            AssertClose("", expected, found);
            return;
        }

        // Warm starts lie on other silos, so the search takes other steps. Each cost must respect the other's lower bound.
        double Number(JsonElement result, string key) => result.GetProperty(key).GetDouble();
        var (cost, rounding) = (Number(expected, "total_cost"), 1e-8 * Number(expected, "total_cost"));
        var gap = Math.Max(Number(expected, "gap"), Number(found, "gap"));
        Assert.Equal(cost, Number(found, "total_cost"), (gap * cost * 1.01) + rounding);
        Assert.InRange(Number(found, "lower_bound"), 0, cost + rounding);
        Assert.Equal(Number(expected, "cost_without_storage"), Number(found, "cost_without_storage"), rounding * 10);
    }

    private static void AssertClose(string key, JsonElement expected, JsonElement found)
    {
        Assert.True(expected.ValueKind == found.ValueKind, $"{key}: {expected} by run, {found} on the cluster");
        switch (expected.ValueKind)
        {
            case JsonValueKind.Object:
                Assert.Equal(expected.GetPropertyCount(), found.GetPropertyCount());
                expected.EnumerateObject().ToList().ForEach(each => AssertClose($"{key}.{each.Name}", each.Value, found.GetProperty(each.Name)));
                break;
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), found.GetArrayLength());
                expected.EnumerateArray().Zip(found.EnumerateArray()).ToList().ForEach(pair => AssertClose($"{key}[]", pair.First, pair.Second));
                break;
            default:
                var isSame = expected.ValueKind == JsonValueKind.Number
                    ? Math.Abs(expected.GetDouble() - found.GetDouble()) <= 1e-7 * Math.Max(1, Math.Abs(expected.GetDouble()))
                    : JsonElement.DeepEquals(expected, found);
                Assert.True(isSame, $"{key}: {expected} by run, {found} on the cluster");
                break;
        }
    }

    private static async Task<JsonElement> RunAsync(string[] study)
    {
        using var folder = new ScratchFolder();
        return (await Essgrid.RunAsync(["run", .. study, "--out", folder.Root, "--json", "--quiet"])).Exited(0).Json();
    }
}
