using System.Diagnostics;
using EssGrid.Cli;
using EssGrid.Cli.Cluster;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class ComposeTests
{
    private static readonly string ComposeFile = Repository.File("docker-compose.yml");

    private static readonly string PostgresFile = Repository.File("deploy/compose-postgres.yml");

    private static readonly Dictionary<string, Service> Services = ServicesOf(File.ReadAllText(ComposeFile));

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

    [Fact]
    public void The_console_s_home_is_a_volume_that_any_user_can_write_to()
    {
        var image = File.ReadAllText(Repository.File("deploy/Dockerfile"));
        var home = Services["console"].Volumes.Single(volume => char.IsAsciiLetter(volume[0])).Split(':')[1];

        Assert.Contains($" HOME={home}\n", image);
        Assert.Contains($"--mode 1777 {home}\n", image);
    }

    [ComposeFact]
    public async Task With_the_second_file_the_silos_and_the_console_use_PostgreSQL_and_Azurite_does_not_run()
    {
        var merged = await ChildProcess.RunAsync(
            new(ComposeFactAttribute.Program!, ["--file", ComposeFile, "--file", PostgresFile, "config"]));

        var services = Read<MergedProject>(merged.Exited(0).Output).Services;
        var server = services["postgres"].Environment;
        var url = $"postgres://{server["POSTGRES_USER"]}:{server["POSTGRES_PASSWORD"]}@postgres:5432/{server["POSTGRES_DB"]}";
        Assert.Equal(url, services["silo"].Environment["ESSGRID_STORAGE"]);
        Assert.Equal(0, services["azurite"].Deploy["replicas"]);

        // Compose leaves a service with a profile out of what it prints.
        var added = ServicesOf(await File.ReadAllTextAsync(PostgresFile));
        Assert.Equal(url, added["console"].Environment["ESSGRID_STORAGE"]);
        Assert.Empty(added.Values.SelectMany(service => service.Ports));
    }

    [ComposeFact]
    public async Task Compose_finds_the_file_valid() =>
        (await ChildProcess.RunAsync(new ProcessStartInfo(ComposeFactAttribute.Program!, ["--file", ComposeFile, "config", "--quiet"]))).Exited(0);

    private static Dictionary<string, Service> ServicesOf(string yaml) => Read<Project>(yaml).Services;

    private static T Read<T>(string yaml) => new DeserializerBuilder()
        .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.UnderscoredNamingConvention.Instance)
        .IgnoreUnmatchedProperties()
        .Build()
        .Deserialize<T>(new MergingParser(new Parser(new StringReader(yaml))));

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

    public sealed class MergedProject
    {
        public Dictionary<string, MergedService> Services { get; init; } = [];
    }

    /// <summary>Versions of Compose print ports and volumes in different forms, so they are not read.</summary>
    public sealed class MergedService
    {
        public Dictionary<string, string> Environment { get; init; } = [];

        public Dictionary<string, int> Deploy { get; init; } = [];
    }

    public sealed class Service
    {
        public List<string> Command { get; init; } = [];

        public List<string> Volumes { get; init; } = [];

        public List<string> Ports { get; init; } = [];

        public Dictionary<string, string> Environment { get; init; } = [];
    }
}
