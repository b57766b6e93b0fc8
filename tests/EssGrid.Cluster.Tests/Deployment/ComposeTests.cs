using System.Diagnostics;
using EssGrid.Cli;
using EssGrid.Cli.Cluster;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class ComposeTests
{
    private static readonly string ComposeFile = Repository.File("docker-compose.yml");

    private static readonly Dictionary<string, Service> Services = new DeserializerBuilder()
        .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.UnderscoredNamingConvention.Instance)
        .IgnoreUnmatchedProperties()
        .Build()
        .Deserialize<Project>(new MergingParser(new Parser(new StringReader(File.ReadAllText(ComposeFile)))))
        .Services;

    [Fact]
    public void A_silo_accepts_the_command_and_variables_of_its_service()
    {
        // 'auto' depends on the machine's networks, of which a container has one.
        string[] command = [.. Services["silo"].Command.Select(word => word == "auto" ? Settings.DocumentationAddress : word)];

        var settings = Settings.OfSilo(command, Services["silo"].Environment);

        Assert.Equal("azurite:10000", settings.Cluster.Storage.ToString());
        Assert.Contains(
            $"AccountKey={Services["azurite"].Environment["AZURITE_ACCOUNTS"].Split(':')[1]};", Services["silo"].Environment["ESSGRID_STORAGE"]);
    }

    [Fact]
    public void The_console_accepts_the_command_of_its_service_and_finds_the_same_cluster()
    {
        var parsed = CommandLine.Parse(Services["console"].Command);

        Assert.Empty(parsed.Errors);
        Assert.Equal("azurite:10000", ClusterOptions.Access(parsed, Services["console"].Environment.GetValueOrDefault).Storage.ToString());
    }

    [Fact]
    public void Nothing_is_published_beyond_loopback() =>
        Assert.StartsWith("127.0.0.1:", Assert.Single(Services.Values.SelectMany(service => service.Ports)));

    [ComposeFact]
    public async Task Compose_finds_the_file_valid() =>
        (await ChildProcess.RunAsync(new ProcessStartInfo(ComposeFactAttribute.Program!, ["--file", ComposeFile, "config", "--quiet"]))).Exited(0);

    private sealed class ComposeFactAttribute : FactAttribute
    {
        public ComposeFactAttribute() => Skip = Program is null ? "Needs docker-compose, which .ci/install-tools installs." : null;

        public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "docker-compose")).FirstOrDefault(File.Exists);
    }

    public sealed class Project
    {
        public Dictionary<string, Service> Services { get; init; } = [];
    }

    public sealed class Service
    {
        public List<string> Command { get; init; } = [];

        public List<string> Ports { get; init; } = [];

        public Dictionary<string, string> Environment { get; init; } = [];
    }
}
