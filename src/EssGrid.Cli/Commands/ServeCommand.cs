using System.CommandLine;
using System.Net;
using EssGrid.Cli.Cluster;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Storage;

namespace EssGrid.Cli.Commands;

internal sealed class ServeCommand : ICommandDefinition
{
    private readonly Option<string> _data = new("--data")
    {
        Description = "The folder that keeps the jobs and their results.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "essgrid-data",
    };

    public Command Create()
    {
        var command = new Command("serve", "Runs the whole service on this machine, with its jobs in a folder, until it is told to stop.")
        {
            _data,
            SiloCommand.HttpPort,
            CommonOptions.Threads,
            SiloCommand.MaxJobs,
            SiloCommand.MaxUpload,
        };
        command.SetAction((parsed, _) => ServeAsync(parsed));
        return command;
    }

    private async Task ServeAsync(ParseResult parsed)
    {
        using var folder = new FolderStorage(parsed.GetRequiredValue(_data) is [_, ..] name ? name : throw new UsageException("--data is empty. Name a folder."));
        var settings = new SiloSettings
        {
            Cluster = new(new(folder), ClusterAccess.DefaultName, Tls: null),
            Address = IPAddress.Loopback,
            SiloPort = SiloSettings.NoPort,
            GatewayPort = SiloSettings.NoPort,
            HttpPort = parsed.GetValue(SiloCommand.HttpPort),
            MaxUploadMegabytes = parsed.GetValue(SiloCommand.MaxUpload),
            Engine = SiloCommand.Engine(parsed),
            Token = ClusterOptions.Token(Environment.GetEnvironmentVariable),
        };
        await ClusterSilo.RunAsync(settings.Validated());
    }
}
