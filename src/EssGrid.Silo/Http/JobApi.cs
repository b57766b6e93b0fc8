using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Serialization;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace EssGrid.Silo.Http;

/// <summary>The HTTP API, for consoles outside the cluster's network. Any silo answers for all jobs.</summary>
internal static class JobApi
{
    public const string Jobs = "v1/jobs";

    public static IServiceCollection AddJobApi(this IServiceCollection services, SiloSettings settings) => services
        .AddRouting()
        .AddSingleton<Submission>()
        .AddSingleton(_ => new StudyZip(settings))
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.PropertyNamingPolicy = ApiJson.Default.Options.PropertyNamingPolicy;
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower));
        })
        .AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            Describe(document);
            return Task.CompletedTask;
        }));

    public static void MapJobApi(this WebApplication app, SiloSettings settings)
    {
        var gatekeeper = new Gatekeeper(settings);
        app.UseRouting();
        app.Use((context, next) =>
            context.GetEndpoint()?.Metadata.GetMetadata<Gatekeeper>() is null ? next(context) : gatekeeper.HandleAsync(context, next));
        app.MapOpenApi();
        app.MapClusterPages(gatekeeper);

        var jobs = app.MapGroup($"/{Jobs}").WithTags("Jobs").WithMetadata(gatekeeper);
        foreach (var status in (int[])[400, 401, 404, 409, 413, 422, 503])
        {
            jobs.WithMetadata(new ProducesResponseTypeMetadata(status, typeof(Problem), [MediaTypeNames.Application.ProblemJson]));
        }

        jobs.MapGet("", (IJobService service) => service.ListAsync())
            .WithName("listJobs").WithSummary("Lists the jobs in order of submission.");
        jobs.MapPut("{id}", SubmitAsync)
            .WithName("submitJob").WithSummary("Submits a study. Repeating it returns the same job, and resumes one that was cut short.");
        jobs.MapGet("{id}", (string id, [FromQuery(Name = "wait_s")] double? wait, IJobService service) =>
                service.GetStatusAsync(id, TimeSpan.FromSeconds(wait > 0 ? Math.Min(wait.Value, 60) : 0)))
            .WithName("getJob").WithSummary("A job's status. With wait_s, it answers when the job ends or after that long (at most 5 s).");
        jobs.MapGet("{id}/events", (string id, IJobService service) => service.ListEventsAsync(id))
            .WithName("listEvents").WithSummary("What has happened to a job, the oldest first.");
        jobs.MapPost("{id}/cancel", (string id, IJobService service) => service.CancelAsync(id))
            .WithName("cancelJob").WithSummary("Ends a job with no result. Its checkpoints are kept.");
        jobs.MapDelete("{id}", (string id, IJobService service) => service.DeleteAsync(id))
            .WithName("deleteJob").WithSummary("Removes a job that has ended, with its input, checkpoints and results.");
        jobs.MapGet("{id}/files/{name}", async (string id, string name, IJobService service) =>
                Results.Bytes(await service.ReadFileAsync(id, name), MediaTypeNames.Application.Octet, name))
            .Produces<Stream>(contentType: MediaTypeNames.Application.Octet)
            .WithName("getFile").WithSummary("One of the files that the job's status lists.");
    }

    private static async Task<JobStatus> SubmitAsync(
        string id,
        [FromQuery(Name = "time_limit_s")] double? timeLimitSeconds,
        HttpRequest request,
        Submission submission,
        StudyZip zips)
    {
        var cancellation = request.HttpContext.RequestAborted;
        if (!await StudyZip.IsInAsync(request))
        {
            var announced = ContentDigest.Sha256In(request.Headers[ContentDigest.Header].ToString());
            return await submission.SubmitAsync(id, request.Body, announced, timeLimitSeconds, cancellation);
        }

        BlobNames.Checked(id, "job id");
        var study = await zips.ReadAsync(request.Body, cancellation);
        await using var package = new BinaryData(PackageFormat.Write(study)).ToStream();
        return await submission.SubmitAsync(id, package, announcedSha256: null, timeLimitSeconds ?? study.TimeLimitSeconds, cancellation);
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info.Title = "EssGrid";
        document.AddComponent<IOpenApiSecurityScheme>("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Paths[$"/{Jobs}/{{id}}"].Operations![HttpMethod.Put].RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [StudyZip.MediaType] = new()
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary", Description = "A study.yaml, and the files that it names." },
                },
                [MediaTypeNames.Application.Json] = new()
                {
                    Schema = new OpenApiSchema { Type = JsonSchemaType.Object, Description = "A package, as 'essgrid pack' writes it." },
                },
            },
        };
        foreach (var operation in document.Paths.Where(path => path.Key.StartsWith("/v1/", StringComparison.Ordinal))
            .SelectMany(path => path.Value.Operations!.Values))
        {
            operation.Security = [new() { [new("token", document)] = [] }];
        }
    }
}
