using System.CommandLine;
using System.Text.Json.Nodes;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;

namespace EssGrid.Cli.Commands;

internal sealed class ValidateCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new Command("validate", "Read a study and its files, list every fault, and say what was understood.")
        {
            CommonOptions.Study,
            CommonOptions.Set,
            CommonOptions.Json,
        };
        command.SetAction(parsed =>
        {
            var study = parsed.GetRequiredValue(CommonOptions.Study);
            var header = StudyReader.Read(study, parsed.Overrides()).Header;
            if (parsed.GetValue(CommonOptions.Json))
            {
                Console.WriteLine(ToJson(header));
            }
            else
            {
                Describe(study, header);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Describe(string study, StudyHeader header)
    {
        InputFact[] facts = [new("Name", header.Name), new("Currency", header.Currency), new("Seed", $"{header.Seed}"), .. header.Facts];
        var width = facts.Max(fact => fact.Subject.Length);
        Console.WriteLine($"{study} is a valid {header.Kind} study.");
        foreach (var fact in facts)
        {
            Console.WriteLine($"  {fact.Subject.PadRight(width)}  {fact.Text}");
        }

        foreach (var warning in header.Warnings)
        {
            Console.WriteLine($"warning: {warning}");
        }
    }

    private static JsonObject ToJson(StudyHeader header) => new()
    {
        ["kind"] = header.Kind,
        ["name"] = header.Name,
        ["currency"] = header.Currency,
        ["seed"] = header.Seed,
        ["inputs"] = new JsonArray([.. header.Inputs.Select(input => new JsonObject { ["name"] = input.Name, ["sha256"] = input.Sha256 })]),
        ["facts"] = new JsonArray([.. header.Facts.Select(fact => new JsonObject { ["subject"] = fact.Subject, ["text"] = fact.Text })]),
        ["warnings"] = new JsonArray([.. header.Warnings.Select(warning => (JsonNode)warning)]),
    };
}
