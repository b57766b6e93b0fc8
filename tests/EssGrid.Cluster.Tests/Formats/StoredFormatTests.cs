using System.Text;
using System.Text.Json;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Storage;

namespace EssGrid.Cluster.Tests.Formats;

/// <summary>The fixtures are what released versions stored. They never change: a new version of a format adds a fixture.</summary>
public sealed class StoredFormatTests
{
    private readonly GrainStateFormat _states = new();

    [Fact]
    public void A_package_of_version_1_opens_and_is_written_the_same()
    {
        var package = PackageFormat.Read(Fixture("package-1.json"));

        Assert.Equal(("grid", "EUR", 3, "paths.csv"),
            (package.Header.Kind, package.Header.Currency, package.Header.Seed, package.Header.Inputs[0].Name));
        Assert.Equal(1.5, package.Problem.GetProperty("load_scale").GetDouble());
        Assert.True(JsonElement.DeepEquals(
            JsonElement.Parse(Fixture("package-1.json")).GetProperty("header"),
            JsonElement.Parse(PackageFormat.Write(package).Span).GetProperty("header")));
    }

    [Fact]
    public void Paths_of_version_1_open_and_are_written_the_same()
    {
        var paths = PathBlock.Read(Fixture("paths-1.bin"))!;

        Assert.Equal([15, 0.5, -1.25], paths[15]);
        Assert.Equal(Fixture("paths-1.bin"), PathBlock.Write(paths).ToArray());
    }

    [Fact]
    public void An_outline_of_version_1_opens_and_is_written_the_same()
    {
        var outline = Outline.Read(Fixture("outline-1.bin"))!;

        Assert.Equal("ef56", outline.Upload);
        Assert.Equal([[0.25, -1], [1.5, 0]], [outline.Lowest, outline.Highest]);
        Assert.Equal("North", PackageFormat.Read(outline.Json).Header.Name);
        Assert.Equal(Fixture("outline-1.bin"), outline.Write().ToArray());
    }

    [Fact]
    public void A_checkpoint_of_version_1_opens_and_still_answers_its_request()
    {
        var checkpoint = Checkpoint.Read(Fixture("checkpoint-1.bin"))!;

        Assert.Equal(Checkpoint.HashRequest("sizing", [new(0, 1, [0, 7], [0.25, 0.75], [[100, 250.5]])]), checkpoint.RequestHash);
        Assert.Equal([3e9, -2], checkpoint.Round.Values[0].Sums[0]);
        Assert.Equal(Fixture("checkpoint-1.bin"), checkpoint.Write().ToArray());
    }

    [Fact]
    public void Grain_state_of_version_1_opens()
    {
        var job = _states.Deserialize<StoredJob>(new(Fixture("job-1.json")));
        var queued = Assert.Single(_states.Deserialize<StoredQueue>(new(Fixture("queue-1.json"))).Jobs);

        Assert.Equal(new(new("north", "cd34"), "North", "grid", 3600, null), job.Request);
        Assert.Equal((JobState.Done, ResultStatus.Limit, 12, "Build 5 MW."),
            (job.Status!.State, job.Status.Result, job.Status.Iteration, job.Status.Summary));
        Assert.Equal(TimeSpan.FromMinutes(1), queued.TrialEnds - queued.Status.SubmittedAt);
    }

    [Fact]
    public void Every_format_refuses_a_newer_version()
    {
        static byte[] Binary(string name) => [.. Fixture(name)[..4], 2, .. Fixture(name)[5..]];
        static byte[] Json(string name, string old = "\"version\": 1", string newer = "\"version\": 2") =>
            Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Fixture(name)).Replace(old, newer));
        Func<object?>[] reads =
        [
            () => PathBlock.Read(Binary("paths-1.bin")),
            () => Outline.Read(Binary("outline-1.bin")),
            () => Checkpoint.Read(Binary("checkpoint-1.bin")),
            () => PackageFormat.Read(Json("package-1.json")),
            () => PackageFormat.Read(Json("package-1.json", "0.1.0", "999.0.0")),
            () => _states.Deserialize<StoredJob>(new(Json("job-1.json"))),
            () => _states.Deserialize<StoredQueue>(new(Json("queue-1.json"))),
        ];

        Assert.All(reads, read => Assert.Contains("Upgrade", Assert.Throws<JobException>(read).Message));
    }

    [Fact]
    public void A_checkpoint_that_is_cut_short_anywhere_counts_as_damaged()
    {
        var whole = Fixture("checkpoint-1.bin");

        Assert.All(Enumerable.Range(0, whole.Length), length => Assert.Null(Checkpoint.Read(whole.AsMemory(0, length))));
    }

    private static byte[] Fixture(string name) => File.ReadAllBytes(Repository.File($"tests/EssGrid.Cluster.Tests/Formats/Fixtures/{name}"));
}
