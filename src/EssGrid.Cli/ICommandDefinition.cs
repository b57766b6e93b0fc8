using System.CommandLine;

namespace EssGrid.Cli;

/// <summary>
/// One command of the console. Every definition is created at each start, so keep the work in the command's action.
/// An action returns an <see cref="ExitCode"/> or throws; <see cref="CommandLine"/> turns exceptions into messages.
/// </summary>
internal interface ICommandDefinition
{
    Command Create();
}
