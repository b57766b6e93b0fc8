using EssGrid.Cli;
using EssGrid.Cli.Commands;
using EssGrid.Silo.Hosting;

namespace EssGrid.Cluster.Tests.Deployment;

internal static class Settings
{
    /// <summary>Not loopback, and by RFC 5737 nobody's. It is only ever validated.</summary>
    public const string DocumentationAddress = "192.0.2.1";

    /// <summary>What a silo makes of a command line and variables, without starting. It must read every ESSGRID_ variable.</summary>
    public static SiloSettings OfSilo(string[] arguments, IReadOnlyDictionary<string, string> variables)
    {
        var parsed = CommandLine.Parse(arguments);
        Assert.Empty(parsed.Errors);
        Assert.Equal("silo", parsed.CommandResult.Command.Name);

        var unread = variables.Keys.Where(name => name.StartsWith("ESSGRID_", StringComparison.Ordinal)).ToHashSet();
        var settings = SiloCommand.Settings(parsed, name =>
        {
            unread.Remove(name);
            return variables.GetValueOrDefault(name);
        });
        Assert.Empty(unread);
        return settings;
    }
}
