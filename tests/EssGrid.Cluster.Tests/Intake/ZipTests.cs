using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json;
using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Intake;

/// <summary>Zips of the small grid study, sent to a service that takes 1 MB.</summary>
public sealed class ZipTests(ZipTests.Service service) : IClassFixture<ZipTests.Service>, IDisposable
{
    private readonly SmallGridStudy _study = new SmallGridStudy().Edit("network.m", "20 1 -10", "20 1 10");

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("flat", "", "application/zip")]
    [InlineData("folder", "my study/", "application/x-www-form-urlencoded")]
    [InlineData("windows", @"outer\inner\", "application/x-zip-compressed")]
    public async Task A_zip_and_a_packed_study_are_one_job_with_the_result_that_run_gives(string id, string folder, string type)
    {
        (await Essgrid.RunAsync("pack", _study.Study, "--out", _study.Folder["package.json"])).Exited(0);

        var zipped = await PutAsync(id, Zip(folder, archive => Add(archive, "__MACOSX/._study.yaml", [0, 5])), type);
        var packed = await PutAsync(id, await File.ReadAllBytesAsync(_study.Folder["package.json"]), "application/json");

        Assert.Equal((HttpStatusCode.OK, HttpStatusCode.OK), (zipped.Status, packed.Status));
        (await service.Served.Console("watch", id).RunAsync()).Exited(0);
        var result = (await service.Served.Console("results", id, "--out", _study.Folder["out"], "--json").RunAsync()).Exited(0).Json();
        await TestStudies.AssertAsRunAsync([_study.Study], result);
    }

    [Theory]
    [InlineData("../x.csv", 0, "leads outside the zip")]
    [InlineData(@"a\..\..\x.csv", 0, "leads outside the zip")]
    [InlineData("/tmp/x.csv", 0, "leads outside the zip")]
    [InlineData(@"C:\x.csv", 0, "leads outside the zip")]
    [InlineData("link.csv", 0xA1FF, "is a link")]
    [InlineData("./paths.csv", 0, "has 'paths.csv' twice")]
    public Task A_bad_entry_is_refused(string name, int unixMode, string said) =>
        AssertRefusedAsync(Zip("", archive => Add(archive, name, [1]).ExternalAttributes = unixMode << 16), said);

    [Theory]
    [InlineData("generators.csv", "OWN", "study.yaml:6: generators is")]
    [InlineData("generators.csv", "../../../../../../../..OWN", "a study reads nothing outside it")]
    [InlineData("generators.csv", "generator.csv", "no file generator.csv in the zip. Did you mean 'generators.csv'?")]
    [InlineData("network.m", "pglib:case14_ieee", "study.yaml:4: 'pglib:case14_ieee' would have to be fetched")]
    public Task A_study_that_names_a_file_outside_its_zip_is_refused(string file, string name, string said)
    {
        _study.Edit("study.yaml", file, name.Replace("OWN", _study.Folder[file], StringComparison.Ordinal));

        return AssertRefusedAsync(Zip(""), said);
    }

    [Fact]
    public Task A_fault_is_told_at_its_file_and_line()
    {
        _study.Edit("generators.csv", "ridge,20", "ridge,25");

        return AssertRefusedAsync(Zip("study/"), "study/generators.csv:3: Bus 25 is not in the network.");
    }

    [Fact]
    public Task A_zip_that_unpacks_past_the_limit_is_refused() =>
        AssertRefusedAsync(Zip("", archive => Add(archive, "zeros", new byte[2 << 20])), "more than 1 MB", HttpStatusCode.RequestEntityTooLarge);

    [Fact]
    public async Task A_zip_that_is_cut_off_changed_or_without_one_study_is_refused()
    {
        var stored = Zip("", archive => Add(archive, "notes.txt", "unchanged"u8.ToArray(), CompressionLevel.NoCompression));
        stored[stored.AsSpan().IndexOf("unchanged"u8)]++;

        await AssertRefusedAsync(stored, "'notes.txt' is damaged");
        await AssertRefusedAsync(stored[..(stored.Length / 2)], "not a zip that can be read");
        await AssertRefusedAsync(Zip("a/", archive => Add(archive, "b/study.yaml", [])), "several studies");
        File.Move(_study.Study, _study.Folder["other.yaml"]);
        await AssertRefusedAsync(Zip(""), "has no study.yaml");
    }

    [Fact]
    public async Task The_OpenAPI_document_has_both_forms_of_a_study()
    {
        var document = JsonElement.Parse(await ClusterExtensions.Http.GetStringAsync($"{service.Served.Server}/openapi/v1.json"));

        var forms = document.GetProperty("paths").GetProperty("/v1/jobs/{id}").GetProperty("put").GetProperty("requestBody").GetProperty("content");
        Assert.Equal(["application/zip", "application/json"], forms.EnumerateObject().Select(form => form.Name));
    }

    private static ZipArchiveEntry Add(ZipArchive archive, string name, byte[] content, CompressionLevel level = CompressionLevel.Optimal)
    {
        var entry = archive.CreateEntry(name, level);
        using var stream = entry.Open();
        stream.Write(content);
        return entry;
    }

    private byte[] Zip(string folder, Action<ZipArchive>? more = null)
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Update, leaveOpen: true, Encoding.UTF8))
        {
            Array.ForEach(Directory.GetFiles(_study.Folder.Root), file => Add(archive, folder + Path.GetFileName(file), File.ReadAllBytes(file)));
            more?.Invoke(archive);
        }

        return zip.ToArray();
    }

    private async Task AssertRefusedAsync(byte[] zip, string said, HttpStatusCode status = HttpStatusCode.BadRequest)
    {
        var answer = await PutAsync("refused", zip);

        Assert.Contains(said, answer.Body.GetProperty("detail").GetString());
        Assert.Equal(status, answer.Status);
        Assert.Empty(Directory.GetFileSystemEntries(service.Folder.Root, "*refused*", SearchOption.AllDirectories));
    }

    private async Task<(HttpStatusCode Status, JsonElement Body)> PutAsync(string id, byte[] body, string type = "application/zip")
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new(type) } };
        using var response = await ClusterExtensions.Http.PutAsync($"{service.Served.Server}/v1/jobs/{id}", content);
        return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
    }

    public sealed class Service : IAsyncLifetime, IDisposable
    {
        public ScratchFolder Folder { get; } = new();

        public Served Served { get; private set; } = null!;

        public async Task InitializeAsync() => Served = await Served.StartAsync(Folder.Root, token: null, "--max-upload-mb=1");

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose()
        {
            Served.Dispose();
            Folder.Dispose();
        }
    }
}
