using System.CommandLine;
using System.Globalization;

namespace EssGrid.Cli;

/// <summary>The arguments and options that mean the same in every command that takes them.</summary>
internal static class CommonOptions
{
    private const int MaxThreads = 4096;

    public static Argument<string> Study { get; } = new("STUDY") { Description = "The study file (YAML or JSON)." };

    public static Option<string> Out { get; } = new("--out")
    {
        Description = "The folder for the results.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "results",
    };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON and nothing else." };

    public static Option<string[]> Set { get; } = new("--set")
    {
        Description = "Override a key of the study. May be repeated.",
        HelpName = "key.path=value",
    };

    public static Option<int> Threads { get; } =
        WholeNumber("--threads", "How many solves may run at once.", 1, MaxThreads, Environment.ProcessorCount);

    public static Option<bool> Quiet { get; } = new("--quiet") { Description = "Print no progress." };

    /// <summary>The <c>--out</c> of a command that writes one file.</summary>
    public static Option<string> OutFile(string helpName, string description) =>
        new("--out") { Description = description, HelpName = helpName, Required = true };

    public static Option<int> WholeNumber(string name, string description, int min, int max, int byDefault) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = _ => byDefault,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out var number) || number < min || number > max)
            {
                result.AddError($"{name} is '{text}'. Give a whole number from {min} to {max}.");
            }

            return number;
        },
    };

    /// <summary>The values of <c>--set</c>, in order.</summary>
    public static IReadOnlyList<string> Overrides(this ParseResult parsed) => parsed.GetValue(Set) ?? [];
}
