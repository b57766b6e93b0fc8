using System.Collections;
using System.Net.Mime;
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
        if (settings.IsAlone)
        {
            // On a user's own machine, Orleans' advice to turn on the server's garbage collector is only noise.
            builder.Logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error);
        }

        var instance = $"{Environment.MachineName}:{settings.SiloPort}";
        void Describe(ResourceBuilder resource) => resource
            .AddService("essgrid", settings.Cluster.Name, ToolVersion.Text, serviceInstanceId: instance)
            .AddEnvironmentVariableDetector();
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe).WithMetrics(metrics => metrics.ForPrometheus());
        if (string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            return;
        }

        // This exporter takes all three signals and ignores OTEL_*_EXPORTER, so one that is turned off is kept from it.
        telemetry.WithLogging(_ => { }, logging => logging.IncludeFormattedMessage = true).UseOtlpExporter();
        if (builder.IsTurnedOff("LOGS"))
        {
            builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(category: null, LogLevel.None);
        }

        if (builder.IsTurnedOff("METRICS"))
        {
            builder.Services.Replace(
                ServiceDescriptor.Singleton(_ => Sdk.CreateMeterProviderBuilder().ConfigureResource(Describe).ForPrometheus().Build()));
        }

        if (!builder.IsTurnedOff("TRACES"))
        {
            // Of the HTTP requests only a submission starts a trace; the others are polls and probes.
            telemetry.WithTracing(tracing => tracing
                .AddSource(Telemetry.Name)
                .AddAspNetCoreInstrumentation(http => http.Filter = context => HttpMethods.IsPut(context.Request.Method)));
        }
    }

    /// <summary>Neither route looks at the storage: restarting a silo does not help when that is down, and costs its warm starts.</summary>
    public static void MapOperations(this WebApplication app)
    {
        static IResult Health(bool isWell) => isWell ? Results.Text("ok") : Results.StatusCode(StatusCodes.Status503ServiceUnavailable);

        app.MapGet("/health/live", (ISiloStatusOracle silo) => Health(silo.CurrentStatus != SiloStatus.Dead))
            .Produces<string>(contentType: MediaTypeNames.Text.Plain).WithSummary("Whether the silo is alive.");
        app.MapGet("/health/ready", (ISiloStatusOracle silo, IHostApplicationLifetime host) =>
                Health(silo.CurrentStatus == SiloStatus.Active && !host.ApplicationStopping.IsCancellationRequested))
            .Produces<string>(contentType: MediaTypeNames.Text.Plain).WithSummary("Whether the silo is a member of the cluster and is not leaving.");
        app.MapPrometheusScrapingEndpoint();
    }

    private static MeterProviderBuilder ForPrometheus(this MeterProviderBuilder metrics) =>
        metrics.AddMeter(Telemetry.Name, "System.Runtime").AddPrometheusExporter();

    private static bool IsTurnedOff(this WebApplicationBuilder builder, string signal) =>
        "none".Equals(builder.Configuration[$"OTEL_{signal}_EXPORTER"]?.Trim(), StringComparison.OrdinalIgnoreCase);
}
