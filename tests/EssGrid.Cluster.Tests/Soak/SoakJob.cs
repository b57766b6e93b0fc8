using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Http;

namespace EssGrid.Cluster.Tests.Soak;

/// <summary>A job, followed over HTTP through any silo that answers. Once accepted, it is never sent again.</summary>
internal sealed class SoakJob
{
    private readonly SoakCluster _cluster;
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string _path;
    private int _silo;

    public SoakJob(SoakCluster cluster, int number, ReadOnlyMemory<byte> package, CancellationToken abandoned)
    {
        _cluster = cluster;
        _path = $"v1/jobs/soak-{number}";
        _silo = number;
        Result = FollowAsync(package, abandoned);
    }

    /// <summary>What was last heard of it; null until it is accepted.</summary>
    public JobStatus? Status { get; private set; }

    /// <summary>Ends when the job has left the queue.</summary>
    public Task Started => _started.Task;

    /// <summary>Its <c>result.json</c>. It fails if the cluster ever denies knowing the job, or ends it in another way.</summary>
    public Task<JsonElement> Result { get; }

    private static JobStatus Parse(byte[] json) => JsonSerializer.Deserialize(json, ApiJson.Default.JobStatus)!;

    private async Task<JsonElement> FollowAsync(ReadOnlyMemory<byte> package, CancellationToken abandoned)
    {
        Status = Parse(await CallAsync(_path, package, abandoned));
        while (!Status.HasEnded())
        {
            Status = Parse(await CallAsync($"{_path}?wait_s={(Started.IsCompleted ? "2" : "0.05")}", null, abandoned));
            if (Status.State != JobState.Queued)
            {
                _started.TrySetResult();
            }
        }

        Assert.True(Status.State == JobState.Done, $"{_path} has ended as {Status}");
        return JsonElement.Parse(await CallAsync($"{_path}/files/result.json", null, abandoned));
    }

    private async Task<byte[]> CallAsync(string path, ReadOnlyMemory<byte>? package, CancellationToken abandoned)
    {
        for (; ; _silo++)
        {
            var server = _cluster.Server(_silo % SoakCluster.SiloCount);
            using var request = new HttpRequestMessage(package is null ? HttpMethod.Get : HttpMethod.Put, new Uri(server, path));
            request.Content = package is { } bytes ? new ReadOnlyMemoryContent(bytes) : null;
            request.Content?.Headers.ContentType = new("application/json");
            try
            {
                using var response = await _cluster.Http.SendAsync(request, abandoned);
                if (response.StatusCode != HttpStatusCode.ServiceUnavailable)
                {
                    Assert.True(response.IsSuccessStatusCode, $"{path}: {await response.Content.ReadAsStringAsync(abandoned)}");
                    return await response.Content.ReadAsByteArrayAsync(abandoned);
                }
            }
            catch (Exception exception) when (exception is HttpRequestException or TaskCanceledException or SocketException)
            {
                // That silo is down, frozen or cut off.
            }

            await Task.Delay(TimeSpan.FromMilliseconds(300), abandoned);
        }
    }
}
