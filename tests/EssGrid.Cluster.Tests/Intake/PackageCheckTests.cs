using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EssGrid.Contracts.Jobs;
using EssGrid.Formats.Input;
using EssGrid.Grains.Intake;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;
using EssGrid.Studies.Engine;

namespace EssGrid.Cluster.Tests.Intake;

public sealed partial class PackageCheckTests : IDisposable
{
    private const int MutationsOfEach = 60;

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Kinds => [.. StudyKinds.All.Select(kind => kind.Name)];

    private FolderBlobStore Blobs => new(_folder.Root);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_this_console_and_the_released_one_write_is_accepted()
    {
        var studies = Directory.GetFiles(Repository.File("examples"), "*.yaml", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Packages.Fixtures, "study.yaml", SearchOption.AllDirectories));
        var released = Directory.GetFiles(Packages.Fixtures, "package.json", SearchOption.AllDirectories).Select(File.ReadAllBytes);

        await AssertAcceptedAsync([.. studies.Select(Packages.Of), .. released], atLeast: 20);
    }

    [SharedFact]
    public async Task Every_reference_case_that_the_console_reads_is_accepted()
    {
        var packages = new List<byte[]>();
        foreach (var study in Directory.GetFiles(Repository.Shared("cases"), "*.yaml", SearchOption.AllDirectories))
        {
            if (Record.Exception(() => packages.Add(Packages.Of(study))) is { } refusal)
            {
                Assert.IsType<BadInputException>(refusal);
            }
        }

        await AssertAcceptedAsync(packages, atLeast: 15);
    }

    [Theory]
    [InlineData("grid-1", "problem.storage.round_trip_efficiency", "5", "is 5. It must be a number above 0 and no more than 1")]
    [InlineData("grid-1", "problem.solver.gap", "-1", "is -1.")]
    [InlineData("grid-1", "problem.solver.gap", "NaN", "'NaN'")]
    [InlineData("grid-1", "problem.solver.gap", "\"NaN\"", "is \"NaN\".")]
    [InlineData("grid-1", "problem.solver.method", "7", "is 7. It must be one of Benders, Extensive")]
    [InlineData("grid-1", "problem.network", "null", "is null.")]
    [InlineData("grid-1", "problem.network.buses[1]", "null", "is null.")]
    [InlineData("grid-1", "problem.thermal_units[0].bus", "3", "is 3. It must be an index, from 0, of one of the 3 buses")]
    [InlineData("grid-1", "problem.thermal_units[0].cost_per_mwh", null, "is missing.")]
    [InlineData("grid-1", "problem.load_series", "[0]", "has 1 item. It must have 3")]
    [InlineData("grid-1", "problem.scenarios.drawn.count", "100001", "is 100001.")]
    [InlineData("grid-1", "problem.scenarios.drawn.model.processes[0].start", "[1, 2]", "has 2 items.")]
    [InlineData("grid-stages-1", "problem.scenarios.given[2].values[5]", "1.5", "is 1.5. It must be a number from 0 to 1")]
    [InlineData("grid-stages-1", "problem.scenarios.given[2].values[5]", "NaN", "'NaN'")]
    [InlineData("grid-stages-1", "problem.scenarios.given[2].values[5]", "1e999", "is 1e999.")]
    [InlineData("grid-stages-1", "problem.scenarios.given[1].values", "[1, 1]", "has 2 items")]
    [InlineData("grid-stages-1", "problem.horizon.last_year", "2130", "is 2130. It must be from 2035 to 2129")]
    [InlineData("consumer-1", "problem.batteries[0].charge_efficiency", "5", "is 5.")]
    [InlineData("consumer-1", "problem.load_kw.values", "[1, 2, 3]", "has 3 items.")]
    [InlineData("consumer-demand-1", "problem.tariff.demand_charges[0].slots[0].to_minute", "1441", "is 1441.")]
    [InlineData("feeder-1", "problem.battery.buses[0]", "-1", "is -1.")]
    [InlineData("feeder-1", "problem.method.particles", "501", "is 501. It must be from 4 to 500")]
    [InlineData("feeder-1", "problem.network", "null", "is null.")]
    [InlineData("microgrid-1", "problem.battery.discharge_efficiency", "0", "is 0.")]
    [InlineData("microgrid-1", "problem.tariffs", "[]", "has 0 items.")]
    [InlineData("plant-1", "problem.battery.soc_start", "2", "is 2.")]
    [InlineData("plant-1", "problem.market.price_per_kwh", "[1]", "has 1 item.")]
    [InlineData("plant-1", "header.name", "null", "is null.")]
    [InlineData("plant-1", "header.warnings", "[null]", "[0] is null.")]
    [InlineData("plant-1", "header.seed", "-4", "is -4.")]
    [InlineData("plant-1", "version", "0", "is 0.")]
    public async Task A_fault_is_refused_with_its_place_and_value_and_leaves_no_blob(string study, string place, string? text, string said)
    {
        var refusal = await RefusalAsync(Packages.Released(study).With(place, text));

        Assert.NotNull(refusal);
        Assert.Contains(place, refusal);
        Assert.Contains(said, refusal);
    }

    [Theory]
    [InlineData("security", "problem.security.outages[0]", "7", "is 7.")]
    [InlineData("security", "problem.security.ratings_mw", "[1]", "for each branch")]
    [InlineData("alternatives", "problem.upgrades[0].branch", "-1", "is -1.")]
    [InlineData("alternatives", "problem.branch_numbers", "[1]", "for each branch")]
    [InlineData("sites", "problem.storage.site_rules.min_site_mw", "251", "is 251.")]
    [InlineData("tree", "problem.horizon.stages[1].fork.probability", "0.5", "no tree")]
    [InlineData("tree", "problem.horizon.stages[3].fork.parent", "3", "no tree")]
    [InlineData("range", "problem.range.slack", "-1", "is -1.")]
    public async Task A_fault_in_a_grids_decisions_is_refused(string example, string place, string text, string said) =>
        Assert.Contains(said, await RefusalAsync(Packages.Of(Repository.File($"examples/grid/{example}/study.yaml")).With(place, text)));

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_mutated_example_is_refused_as_bad_input_or_still_opens(string kind)
    {
        var random = new Random(13);
        var package = Packages.Example(kind);

        // Every key has the same chance, however many items its list has.
        var places = PlacesIn(JsonElement.Parse(package).GetProperty("problem"), "problem")
            .GroupBy(place => Indices().Replace(place, "")).Select(alike => alike.ToArray()).ToArray();
        string?[] doubtful = [null, "null", "-1", "0", "5", "0.5", "2000000000", "1e300", "[]", "{}", "\"x\""];
        string[] impossible = ["NaN", "1e999", "[[[true]]]"];
        for (var i = 0; i < MutationsOfEach; i++)
        {
            var alike = places[random.Next(places.Length)];
            var place = alike[random.Next(alike.Length)];
            var text = i % 4 == 0 ? impossible[random.Next(impossible.Length)] : doubtful[random.Next(doubtful.Length)];

            var refusal = await RefusalAsync(package.With(place, text));

            Assert.True(impossible.Contains(text) ? refusal?.Contains(place) == true : refusal?.Contains("problem") != false,
                $"{place} as {text}: {refusal ?? "accepted"}");
        }
    }

    [Theory]
    [InlineData("version: 1")]
    [InlineData("[1, 2, ")]
    [InlineData("""{"version": 1, "tool_version": "0.1.0", "header": {}, "problem": [""")]
    public async Task What_is_no_package_is_refused_before_its_end_is_read(string start)
    {
        using var upload = new MemoryStream(Encoding.UTF8.GetBytes(start + new string(' ', 4 << 20)));

        var refusal = await Assert.ThrowsAsync<JobException>(() => new PackageIntake(Blobs).StoreAsync("job", upload, default));

        Assert.Equal(JobFault.BadInput, refusal.Fault);
        Assert.InRange(upload.Position, 1, 1 << 20);
    }

    [Fact]
    public async Task A_package_that_arrives_a_byte_at_a_time_keeps_its_paths_and_its_hash()
    {
        var indented = JsonSerializer.SerializeToUtf8Bytes(JsonElement.Parse(Packages.WithGivenPaths), Indenting);
        var given = JsonElement.Parse(indented).GetProperty("problem").GetProperty("scenarios").GetProperty("given");
        using var upload = new Trickle(indented);

        var (input, package) = await new PackageIntake(Blobs).StoreAsync("job", upload, default);

        Assert.Equal(BlobNames.Hash(indented), input.Sha256);
        Assert.Equal(
            given.EnumerateArray().Select(path => path.GetProperty("values").Deserialize<double[]>()),
            Enumerable.Range(0, 3).Select(package.Open().Sampler!.Draw));
    }

    private static JsonSerializerOptions Indenting { get; } = new() { WriteIndented = true };

    private static IEnumerable<string> PlacesIn(JsonElement json, string place) => (json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(member => PlacesIn(member.Value, $"{place}.{member.Name}")),
        JsonValueKind.Array => json.EnumerateArray().Take(5).SelectMany((item, index) => PlacesIn(item, $"{place}[{index}]")),
        _ => [],
    }).Prepend(place);

    [GeneratedRegex(@"\d+(?=\])")]
    private static partial Regex Indices();

    private async Task AssertAcceptedAsync(List<byte[]> packages, int atLeast)
    {
        Assert.InRange(packages.Count, atLeast, int.MaxValue);
        foreach (var package in packages)
        {
            Assert.Null(await RefusalAsync(package));
        }
    }

    /// <summary>Null where the package is accepted, and then it must open. A refusal must be of bad input, and leave nothing.</summary>
    private async Task<string?> RefusalAsync(byte[] package)
    {
        var id = Guid.NewGuid().ToString("N");
        try
        {
            using var upload = new MemoryStream(package);
            (await new PackageIntake(Blobs).StoreAsync(id, upload, default)).Package.Open();
            return null;
        }
        catch (JobException refusal)
        {
            Assert.Equal(JobFault.BadInput, refusal.Fault);
            Assert.Empty(await Blobs.ListAsync(BlobNames.Job(id), default));
            return refusal.Message;
        }
    }

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..1], cancellationToken);
    }
}
