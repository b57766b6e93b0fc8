using System.CommandLine;
using EssGrid.Cli.Cluster;
using EssGrid.Cli.Running;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Clients;

namespace EssGrid.Cli.Commands;

internal sealed class SilosCommand : ICommandDefinition
{
    public Command Create() => new Command("silos", "Lists a cluster's members, their load, and their grains by type.") { CommonOptions.Json }
        .Connected(async (parsed, client) =>
        {
            var silos = await client.CallAsync(service => service.ListSilosAsync());
            Console.WriteLine(parsed.GetValue(CommonOptions.Json)
                ? JobJson.OfSilos(silos)
                : TextTable.Of(["SILO", "STATE", "HOST", "VERSION", "BUSY", "WAITING", "MEMORY", "GRAINS"], silos.Select(Row)));
            return ExitCode.Done;
        });

    private static string[] Row(SiloLoad silo) =>
    [
        silo.Address,
        silo.State,
        silo.Host ?? "",
        silo.Version ?? "",
        silo.Threads is null ? "" : $"{silo.BusyThreads}/{silo.Threads}",
        $"{silo.WaitingSolves}",
        silo.MemoryMb is { } megabytes ? $"{megabytes:N0} MB" : "",
        string.Join(", ", silo.Grains?.Select(type => $"{type.Key} {type.Value:N0}") ?? []),
    ];
}
