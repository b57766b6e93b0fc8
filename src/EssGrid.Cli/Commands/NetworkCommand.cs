using System.CommandLine;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;

namespace EssGrid.Cli.Commands;

internal sealed class NetworkCommand : ICommandDefinition
{
    public Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A MATPOWER case, an IEEE Common Data Format file, or a name such as pglib:case300_ieee.",
        };
        var command = new Command("network", "Summarise a network and solve its base case.") { file, CommonOptions.Json, CommonOptions.Quiet };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(file), parsed.GetValue(CommonOptions.Json)));
        return command;
    }

    private static int Run(string name, bool asJson)
    {
        var diagnostics = new Diagnostics();
        var file = NetworkReader.Read(new(diagnostics), name, namedAt: null, NetworkNeeds.Costs);
        diagnostics.ThrowIfFaulty();
        var summary = new NetworkSummary(file!, diagnostics);
        Console.Out.Write(asJson ? summary.ToJson() : summary.ToText());
        foreach (var warning in summary.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        diagnostics.ThrowIfFaulty();
        return ExitCode.Done;
    }
}
