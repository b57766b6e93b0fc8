using System.Text.Json;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Http;

namespace EssGrid.Silo.Clients;

/// <summary>Jobs as the HTTP API writes them, for <c>--json</c>.</summary>
public static class JobJson
{
    public static string Of(JobStatus job) => JsonSerializer.Serialize(job, ApiJson.Default.JobStatus);

    public static string Of(JobStatus[] jobs) => JsonSerializer.Serialize(jobs, ApiJson.Default.JobStatusArray);

    public static string OfEvents(JobEvent[] events) => JsonSerializer.Serialize(events, ApiJson.Default.JobEventArray);

    public static string OfSilos(SiloLoad[] silos) => JsonSerializer.Serialize(silos, ApiJson.Default.SiloLoadArray);
}
