using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using EssGrid.Cli;

namespace EssGrid.Manual.Tests;

public sealed partial class CommandTests
{
    /// <summary>Their commands need a cluster, or minutes and reference data, so they are only parsed.</summary>
    private static readonly string[] NotRun = ["docs/cluster.md", "docs/deployment.md", "docs/ieee-300.md"];

    public static TheoryData<string> PagesWithCommands => [.. Page.Names.Where(page => Commands(page).Any())];

    public static TheoryData<string> PagesToRun => [.. Page.Names.Except(NotRun).Where(page => Commands(page).Any())];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Every_command_parses(string page) => Assert.All(Commands(page), command => Assert.Empty(CommandLine.Parse(command).Errors));

    [Theory]
    [MemberData(nameof(PagesToRun))]
    public async Task A_page_s_commands_run_in_order_beside_the_examples(string page)
    {
        using var folder = new ScratchFolder();
        foreach (var file in Schemas.Kinds.SelectMany(kind => Directory.GetFiles(Repository.File($"examples/{kind}"))))
        {
            folder.Write(Path.GetRelativePath(Repository.Root, file), await File.ReadAllTextAsync(file));
        }

        foreach (var command in Commands(page))
        {
            var start = Essgrid.Command(command);
            start.WorkingDirectory = folder.Root;
            (await ChildProcess.RunAsync(start)).Exited(0);
        }
    }

    [Fact]
    public void The_console_s_page_lists_exactly_the_commands_that_exist() => Assert.Equal(
        CommandLine.Parse([]).RootCommandResult.Command.Subcommands.Select(command => command.Name).Order(),
        new Page("docs/console.md").Rows("the-console").SelectMany(row => row.Keys).Select(usage => usage.Split(' ')[0]).Order());

    private static IEnumerable<string[]> Commands(string page) =>
        new Page(page).Snippets("sh", "console", "").SelectMany(snippet => Command().Matches(snippet))
            .Select(match => CommandLineParser.SplitCommandLine(match.Groups["arguments"].Value).ToArray());

    /// <summary>The tool by its name, from the checkout, or in the compose file's container.</summary>
    [GeneratedRegex(@"(^(\$ )?essgrid|\$\(essgrid|src/EssGrid\.Cli --|--rm console) (?<arguments>[^#)\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();
}
