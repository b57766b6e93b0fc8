using System.Net;
using System.Text;
using EssGrid.Cluster.Tests.Processes;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Http;

namespace EssGrid.Cluster.Tests.Intake;

[Collection(nameof(TwoSilos))]
public sealed class UploadTests(TwoSilos silos)
{
    private Uri Server => silos.Cluster.Silos[0].Server;

    [AzuriteFact]
    public async Task A_package_with_a_value_out_of_range_is_a_bad_request_and_leaves_no_blob()
    {
        var package = Packages.WithGivenPaths.With("problem.storage.round_trip_efficiency", "5");

        var (status, text) = await PutAsync("inefficient", new ByteArrayContent(package));

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("problem.storage.round_trip_efficiency is 5", text);
        Assert.Empty(await BlobsAsync("inefficient"));
    }

    [AzuriteFact]
    public async Task A_bad_id_and_an_id_that_another_study_has_are_refused_before_the_upload_is_sent()
    {
        using var other = new Chunks([]) { Headers = { { ContentDigest.Header, ContentDigest.Of("another study"u8) } } };
        using var misnamed = new Chunks([]);
        Assert.Equal(HttpStatusCode.OK, (await PutAsync("taken", new Chunks([Packages.WithGivenPaths]))).Status);

        Assert.Equal(HttpStatusCode.Conflict, (await PutAsync("taken", other)).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await PutAsync("-bad", misnamed)).Status);

        Assert.False(other.WasAskedFor || misnamed.WasAskedFor);
        await silos.Cluster.WaitAsync("taken", job => job.State == JobState.Done);
    }

    [AzuriteFact]
    public async Task A_chunked_upload_is_cut_off_at_the_limit_and_its_paths_are_removed()
    {
        var start = """{"problem": {"scenarios": {"given": [{"values": [1]}"""u8.ToArray();
        var path = Encoding.UTF8.GetBytes($$""", {"values": [1{{new string(' ', 1 << 20)}}]}""");
        using var upload = new Chunks([start, .. Enumerable.Repeat(path, 32)]);

        var (status, text) = await PutAsync("endless", upload);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, status);
        Assert.Contains("32 MB", text);
        Assert.Empty(await BlobsAsync("endless"));
    }

    [AzuriteFact]
    public async Task A_console_hears_why_a_large_package_was_refused_at_its_start()
    {
        byte[] package = [.. Packages.WithGivenPaths.With("tool_version", "\"99.0.0\""), .. Enumerable.Repeat((byte)' ', 30 << 20)];
        await using var client = ClusterClient.OverHttp(Server, silos.Token);

        var refusal = await Assert.ThrowsAsync<JobException>(() => client.CallAsync(jobs => jobs.SubmitAsync("newer", package, null)));

        Assert.Contains("Upgrade the silos", refusal.Message);
    }

    private Task<IReadOnlyList<string>> BlobsAsync(string id) => silos.Cluster.Blobs(silos.Storage).ListAsync(BlobNames.Job(id), default);

    private async Task<(HttpStatusCode Status, string Text)> PutAsync(string id, HttpContent content)
    {
        content.Headers.ContentType = new("application/json");
        using var request = new HttpRequestMessage(HttpMethod.Put, new Uri(Server, $"v1/jobs/{id}")) { Content = content };
        request.Headers.Authorization = new("Bearer", silos.Token);
        request.Headers.ExpectContinue = true;
        using var response = await ClusterExtensions.Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>An upload that does not state its length.</summary>
    private sealed class Chunks(byte[][] chunks) : HttpContent
    {
        public bool WasAskedFor { get; private set; }

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            WasAskedFor = true;
            foreach (var chunk in chunks)
            {
                await stream.WriteAsync(chunk);
            }
        }

        protected override bool TryComputeLength(out long length) => (length = 0) > 0;
    }
}
