using System.CommandLine;
using System.Text.RegularExpressions;
using EssGrid.Contracts.Jobs;
using EssGrid.Core;
using EssGrid.Formats.Input;
using EssGrid.Grains;
using EssGrid.Studies.Engine;

namespace EssGrid.Cli;

/// <summary>Parses the command line, runs the command, and turns whatever it throws into a message and an exit code.</summary>
internal static partial class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments)
    {
        var parsed = Parse(arguments is [] ? ["--help"] : arguments);
        if (parsed.Errors.Count > 0)
        {
            return RefuseUsage(parsed);
        }

        try
        {
            // Commands that can stop gracefully listen for signals themselves.
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (BadInputException exception)
        {
            return Fail(ExitCode.BadInput, exception.Faults.Select(fault => fault.ToString()));
        }
        catch (Exception exception)
            when (exception is UnsolvableStudyException or UsageException or JobException { Fault: not JobFault.Failed })
        {
            return Fail(ExitCode.BadInput, [exception.Message]);
        }
        catch (Exception exception)
        {
            return Fail(ExitCode.Failed, [EngineOptions.ShowsStackTraces ? exception.ToString() : exception.Message]);
        }
    }

    public static ParseResult Parse(IReadOnlyList<string> arguments)
    {
        var root = new RootCommand("Plans battery storage under uncertain load, wind and sun: how much, where and when.");
        foreach (var command in Discovery.All<ICommandDefinition>().Select(definition => definition.Create()))
        {
            root.Add(command);
        }

        // Without response files, a name that starts with '@' is only a name.
        return root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
    }

    private static int RefuseUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command is RootCommand ? "essgrid" : $"essgrid {parsed.CommandResult.Command.Name}";
        Fail(ExitCode.BadInput, parsed.Errors.Select(error => error.Message));
        Console.Error.WriteLine($"See '{command} --help'.");
        return ExitCode.BadInput;
    }

    private static int Fail(int exitCode, IEnumerable<string> messages)
    {
        foreach (var message in messages)
        {
            Console.Error.WriteLine($"error: {Secret().Replace(message, "$1...")}");
        }

        return exitCode;
    }

    /// <summary>A connection string in the wrong place is quoted back, and a silo's errors end up in logs.</summary>
    [GeneratedRegex(
        @"\b((?:AccountKey|SharedAccessSignature|sig)=)[^;'\s]+|\b(?<1>postgres(?:ql)?://)(?=\S*(?:[:=]\S*@|password=))\S*[^'\s.]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
