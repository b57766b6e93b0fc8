using System.Net;
using System.Text;
using System.Text.Json;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Cluster.Tests.Processes;

[Collection(nameof(TwoSilos))]
public sealed class AccessTests(TwoSilos silos)
{
    private readonly LocalCluster _cluster = silos.Cluster;

    [AzuriteTheory]
    [InlineData("")]
    [InlineData("not-the-token-of-these-silos")]
    public async Task A_missing_or_wrong_token_is_refused(string token)
    {
        var console = _cluster.ByHttp(["submit", .. TestStudies.Small, "--id", "refused"]);
        console.Environment["ESSGRID_TOKEN"] = token;

        Assert.Contains("ESSGRID_TOKEN", (await console.RunAsync()).Exited(1).Error);
        Assert.Empty(await _cluster.Blobs(silos.Storage).ListAsync(BlobNames.Job("refused"), default));
    }

    [AzuriteFact]
    public async Task Every_job_route_in_the_OpenAPI_document_wants_the_token_and_health_does_not()
    {
        var server = _cluster.Silos[0].Server;
        var document = JsonElement.Parse(await ClusterExtensions.Http.GetStringAsync(new Uri(server, "openapi/v1.json")));
        var operations = document.GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (Path: path.Name, Method: method.Name, Details: method.Value)))
                .ToList();

        Assert.Equal(10, operations.Count);
        foreach (var (path, method, details) in operations)
        {
            using var request = new HttpRequestMessage(HttpMethod.Parse(method), new Uri(server, path.Replace("{", "").Replace("}", "")));
            using var response = await ClusterExtensions.Http.SendAsync(request);
            var isOpen = path.StartsWith("/health", StringComparison.Ordinal);
            Assert.Equal(isOpen ? HttpStatusCode.OK : HttpStatusCode.Unauthorized, response.StatusCode);
            Assert.Equal(!isOpen, details.TryGetProperty("security", out _));
        }

        var schemas = document.GetProperty("components").GetProperty("schemas");
        Assert.Equal(
            ["queued", "running", "done", "failed", "cancelled"],
            schemas.GetProperty(nameof(JobState)).GetProperty("enum").EnumerateArray().Select(name => name.GetString()));
    }

    [AzuriteTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_client_with_a_certificate_from_another_authority_or_with_none_is_refused(bool hasCertificate)
    {
        // The stranger trusts the silos, so that it is they who refuse.
        var stranger = Certificates.Write(silos.Folder, "stranger");
        File.AppendAllText(Path.Combine(stranger, "ca.crt"), $"\n{File.ReadAllText(silos.Folder["tls/ca.crt"])}");
        var console = _cluster.ByOrleans("jobs");
        console.Environment["ESSGRID_TLS_DIR"] = hasCertificate ? stranger : "";

        var refused = (await console.RunAsync()).Exited(1);

        Assert.Contains("--tls-dir", refused.Error);
        Assert.Empty(refused.Output);
    }

    [AzuriteTheory]
    [InlineData("GET", "v1/jobs/..%2Fx")]
    [InlineData("DELETE", "v1/jobs/..%2F..%2Fpaths")]
    [InlineData("POST", "v1/jobs/..%5Cx/cancel")]
    [InlineData("GET", "v1/jobs/a/files/..%2F..%2Fx")]
    [InlineData("GET", "v1/jobs/a?wait_s=soon")]
    public async Task An_id_or_a_file_name_that_is_a_path_is_a_bad_request(string method, string path) =>
        Assert.Equal(HttpStatusCode.BadRequest, (await SendAsync(method, path)).Status);

    [AzuriteFact]
    public async Task The_Orleans_client_refuses_an_id_that_is_a_path_too() =>
        Assert.Contains("is not a job id", (await _cluster.ByOrleans("delete", "../x").RunAsync()).Exited(2).Error);

    [AzuriteFact]
    public async Task An_upload_past_the_limit_is_refused_before_it_is_sent()
    {
        using var upload = new NeverSent(33 << 20);

        var (status, text) = await SendAsync("PUT", "v1/jobs/large", upload);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, status);
        Assert.Contains("32 MB", text);
    }

    [AzuriteTheory]
    [InlineData("version: 1\nkind: grid\nnetwork: {file: network.m}", HttpStatusCode.BadRequest)]
    [InlineData("""{"version": 1, "tool_version": "0.1.0", "header": {}, "problem": {}}""", HttpStatusCode.BadRequest)]
    [InlineData("""{"version": 1, "tool_version": "0.1.0", "header": null, "problem": {}}""", HttpStatusCode.BadRequest)]
    [InlineData("""{"version": 2}""", HttpStatusCode.UnprocessableEntity)]
    public async Task A_silo_takes_packages_and_no_study_file(string body, HttpStatusCode expected) =>
        Assert.Equal(expected, (await SendAsync("PUT", "v1/jobs/unpacked", new StringContent(body, Encoding.UTF8))).Status);

    [AzuriteFact]
    public async Task A_study_of_an_unknown_kind_is_refused_and_leaves_no_job()
    {
        var package = new StudyPackage(new("hydrogen", "Of the future", "USD", 1, [], [], []), JsonElement.Parse("{}"));

        var (status, text) = await SendAsync("PUT", "v1/jobs/hopeless", new ReadOnlyMemoryContent(PackageFormat.Write(package)));

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("no study kind 'hydrogen'", JsonElement.Parse(text).GetProperty("detail").GetString());
        Assert.Equal(HttpStatusCode.NotFound, (await SendAsync("GET", "v1/jobs/hopeless")).Status);
        Assert.Empty(await _cluster.Blobs(silos.Storage).ListAsync(BlobNames.Job("hopeless"), default));
    }

    [AzuriteFact]
    public async Task No_secret_reaches_logs_telemetry_results_or_help()
    {
        var id = await _cluster.SubmitAsync([.. TestStudies.Small, "--wait"]);
        var help = await _cluster.ByOrleans("silo", "--help").RunAsync();
        var misplaced = (await _cluster.ByOrleans("silo", silos.Storage.Connection).RunAsync()).Exited(2);
        var malformed = (await _cluster.ByOrleans("jobs", "--storage", $"Key {silos.Storage.Key}").RunAsync()).Exited(2);

        var told = string.Concat(
            [_cluster.Logs, help.Output, misplaced.Error, malformed.Error, (await _cluster.ResultAsync(id)).GetRawText(),
            .. ((string[])["traces", "logs", "metrics"]).Select(silos.Collector.Text)]);
        Assert.DoesNotContain(silos.Storage.Key, told);
        Assert.DoesNotContain(silos.Token, told);
    }

    [AzuriteFact]
    public async Task A_silo_does_not_start_on_a_port_that_another_has()
    {
        var (taken, free) = (_cluster.Silos[0].Server.Port + 1, FreePorts.Take(2));

        var result = await _cluster.ByOrleans("silo", $"--silo-port={taken}", $"--gateway-port={free}", $"--http-port={free + 1}").RunAsync();

        Assert.Contains("--silo-port", result.Exited(2).Error);
    }

    private async Task<(HttpStatusCode Status, string Text)> SendAsync(string method, string path, HttpContent? content = null)
    {
        content?.Headers.ContentType = new("application/json");
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), new Uri(_cluster.Silos[0].Server, path)) { Content = content };
        request.Headers.Authorization = new("Bearer", silos.Token);
        request.Headers.ExpectContinue = content is not null;
        using var response = await ClusterExtensions.Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private sealed class NeverSent(long bytes) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            throw new InvalidOperationException("The silo asked for the body.");

        protected override bool TryComputeLength(out long length) => (length = bytes) > 0;
    }
}
