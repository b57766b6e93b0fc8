using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using System.Net.Mime;
using System.Security.Authentication;
using System.Text.Json;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Http;
using EssGrid.Silo.Tls;

namespace EssGrid.Silo.Clients;

/// <summary>The jobs through a silo's HTTP API.</summary>
internal sealed class HttpJobService : IJobService, IDisposable
{
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan TransferPatience = TimeSpan.FromMinutes(30);

    private readonly HttpClient _http;

    public HttpJobService(Uri server, string? token, string? caFile = null)
    {
        // A redirect would carry the study, and a proxy the token, to somewhere that the user did not name.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !server.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            Expect100ContinueTimeout = TimeSpan.FromSeconds(15),
            SslOptions = caFile is null ? new() : PrivateTrust.In(caFile),
        };
        _http = new(handler) { BaseAddress = new($"{server.GetLeftPart(UriPartial.Path).TrimEnd('/')}/"), Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    public async Task<JobStatus> SubmitAsync(string id, ReadOnlyMemory<byte> package, double? timeLimitSeconds)
    {
        var query = timeLimitSeconds is { } limit ? $"?time_limit_s={Uri.EscapeDataString(limit.ToString(CultureInfo.InvariantCulture))}" : "";
        using var content = new ReadOnlyMemoryContent(package) { Headers = { ContentType = new(MediaTypeNames.Application.Json) } };
        content.Headers.Add(ContentDigest.Header, ContentDigest.Of(package.Span));
        return Status(await SendAsync(HttpMethod.Put, Job(id) + query, TransferPatience, content));
    }

    public async Task<JobStatus[]> ListAsync() =>
        JsonSerializer.Deserialize(await SendAsync(HttpMethod.Get, JobApi.Jobs, CallPatience), ApiJson.Default.JobStatusArray)!;

    public async Task<JobStatus> GetStatusAsync(string id, TimeSpan wait) => Status(
        await SendAsync(HttpMethod.Get, string.Create(CultureInfo.InvariantCulture, $"{Job(id)}?wait_s={wait.TotalSeconds}"), CallPatience));

    public async Task<JobEvent[]> ListEventsAsync(string id) =>
        JsonSerializer.Deserialize(await SendAsync(HttpMethod.Get, $"{Job(id)}/events", CallPatience), ApiJson.Default.JobEventArray)!;

    public async Task<SiloLoad[]> ListSilosAsync() =>
        JsonSerializer.Deserialize(await SendAsync(HttpMethod.Get, ClusterPages.Silos, CallPatience), ApiJson.Default.SiloLoadArray)!;

    public async Task<JobStatus> CancelAsync(string id) => Status(await SendAsync(HttpMethod.Post, $"{Job(id)}/cancel", CallPatience));

    public Task DeleteAsync(string id) => SendAsync(HttpMethod.Delete, Job(id), TransferPatience);

    public async Task<ReadOnlyMemory<byte>> ReadFileAsync(string id, string name) =>
        await SendAsync(HttpMethod.Get, $"{Job(id)}/files/{BlobNames.Checked(name, "file name")}", TransferPatience);

    public void Dispose() => _http.Dispose();

    private static string Job(string id) => $"{JobApi.Jobs}/{BlobNames.Checked(id, "job id")}";

    private static JobStatus Status(byte[] json) => JsonSerializer.Deserialize(json, ApiJson.Default.JobStatus)!;

    private async Task<HttpResponseMessage> ExchangeAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        try
        {
            return await _http.SendAsync(request, cancellation);
        }
        catch (HttpRequestException exception) when (exception.InnerException is AuthenticationException refusal)
        {
            throw new HttpRequestException(
                $"TLS failed: {refusal.Message.TrimEnd('.')}. The port must be the silo's --https-port, and its certificate must name " +
                $"{_http.BaseAddress!.Host}. Give a private authority's certificate as --ca-file.",
                refusal);
        }
    }

    private async Task<byte[]> SendAsync(HttpMethod method, string path, TimeSpan patience, HttpContent? content = null)
    {
        // Asking first lets the server refuse a token or a size before any of the study is sent.
        using var request = new HttpRequestMessage(method, path) { Content = content, Headers = { ExpectContinue = content is not null } };
        using var timeout = new CancellationTokenSource(patience);
        using var response = await ExchangeAsync(request, timeout.Token);
        if (response.IsSuccessStatusCode)
        {
            return await response.Content.ReadAsByteArrayAsync(timeout.Token);
        }

        var problem = response.Content.Headers.ContentType?.MediaType == MediaTypeNames.Application.ProblemJson
            ? await response.Content.ReadFromJsonAsync(ApiJson.Default.Problem, timeout.Token)
            : null;
        var message = problem?.Detail ?? $"{_http.BaseAddress!.Authority} answered {(int)response.StatusCode}, and not as an EssGrid silo does.";
        throw response.StatusCode >= HttpStatusCode.InternalServerError
            ? new HttpRequestException(message, inner: null, response.StatusCode)
            : new JobException(problem is null ? JobFault.Failed : Problem.FaultOf(problem.Status), message);
    }
}
