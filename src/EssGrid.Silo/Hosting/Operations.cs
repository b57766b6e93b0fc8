using System.Collections;
using EssGrid.Core;
using EssGrid.Grains;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EssGrid.Silo.Hosting;

/// <summary>What an operator sees of a silo: logs, traces, metrics and health.</summary>
internal static class Operations
{
    private const string Scraped = "prometheus";

    private static readonly string[] Meters = [Telemetry.Name, "System.Runtime"];

    public static void AddTelemetry(this WebApplicationBuilder builder, SiloSettings settings)
    {
        // OpenTelemetry's standard variables are all the configuration that the host takes from its surroundings.
        builder.Configuration.AddInMemoryCollection(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value))
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));

        builder.Logging
            .AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-dd HH:mm:ssZ "))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .SetMinimumLevel(EngineOptions.ShowsStackTraces ? LogLevel.Information : LogLevel.Warning)
            .AddFilter(nameof(EssGrid), LogLevel.Information);

        var instance = $"{Environment.MachineName}:{settings.SiloPort}";
        void Describe(ResourceBuilder resource) => resource
            .AddService("essgrid", settings.Cluster.Name, ToolVersion.Text, serviceInstanceId: instance)
            .AddEnvironmentVariableDetector();

        // Prometheus has a provider of its own, so that /metrics stays when the export of metrics is turned off.
        builder.Services.AddKeyedSingleton(Scraped, (_, _) =>
            Sdk.CreateMeterProviderBuilder().ConfigureResource(Describe).AddMeter(Meters).AddPrometheusExporter().Build());
        if (!string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            builder.Export(builder.Services.AddOpenTelemetry().ConfigureResource(Describe));
        }
    }

    /// <summary>Neither route looks at the storage: restarting a silo does not help when that is down, and costs its warm starts.</summary>
    public static void MapOperations(this WebApplication app)
    {
        static IResult Health(bool isWell) => isWell ? Results.Text("ok") : Results.StatusCode(StatusCodes.Status503ServiceUnavailable);

        app.MapGet("/health/live", (ISiloStatusOracle silo) => Health(silo.CurrentStatus != SiloStatus.Dead))
            .WithSummary("Whether the silo is alive.");
        app.MapGet("/health/ready", (ISiloStatusOracle silo, IHostApplicationLifetime host) =>
                Health(silo.CurrentStatus == SiloStatus.Active && !host.ApplicationStopping.IsCancellationRequested))
            .WithSummary("Whether the silo is a member of the cluster and is not leaving.");
        app.MapPrometheusScrapingEndpoint(
            path: null, app.Services.GetRequiredKeyedService<MeterProvider>(Scraped), configureBranchedPipeline: null, optionsName: null);
    }

    /// <summary>The library's exporter takes all three signals and ignores <c>OTEL_*_EXPORTER</c>. So one that is off is given nothing.</summary>
    private static void Export(this WebApplicationBuilder builder, OpenTelemetryBuilder telemetry)
    {
        bool IsOn(string signal) =>
            !"none".Equals(builder.Configuration[$"OTEL_{signal}_EXPORTER"]?.Trim(), StringComparison.OrdinalIgnoreCase);

        telemetry.WithLogging(_ => { }, logging => logging.IncludeFormattedMessage = true).UseOtlpExporter();
        if (!IsOn("LOGS"))
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(category: null, LogLevel.None);
        }

        if (IsOn("METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Meters));
        }
        else
        {
            // A provider with no meters would still send empty requests.
            builder.Services.RemoveAll<MeterProvider>();
        }

        if (IsOn("TRACES"))
        {
            // Of the HTTP requests only a submission starts a trace; the others are polls and probes.
            telemetry.WithTracing(tracing => tracing
                .AddSource(Telemetry.Name)
                .AddAspNetCoreInstrumentation(http => http.Filter = context => HttpMethods.IsPut(context.Request.Method)));
        }
    }
}
