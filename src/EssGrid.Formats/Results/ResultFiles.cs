using System.Text.Json.Nodes;
using EssGrid.Core;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.Results;

/// <param name="Name">A file name, with no folder.</param>
public sealed record ResultFile(string Name, byte[] Content);

/// <summary>Writes a result as <c>result.json</c> and CSV tables. Equal results give equal bytes.</summary>
public static class ResultFiles
{
    public const string JsonName = "result.json";

    /// <summary>Rises only when a key or a column changes its meaning; new ones do not raise it.</summary>
    private const int FormatVersion = 1;

    private static readonly ImmutableArray<IResultWriter> Writers = Discovery.All<IResultWriter>();

    /// <summary><c>result.json</c> first, then the kind's tables.</summary>
    public static ImmutableArray<ResultFile> Create(StudyHeader header, StudyResult result) =>
        Create(header, result, Writers.FirstOrDefault(writer => writer.Writes(result))
            ?? throw new NotSupportedException($"No writer for a {result.GetType().Name}."));

    internal static ImmutableArray<ResultFile> Create(StudyHeader header, StudyResult result, IResultWriter writer)
    {
        var tables = writer.Tables(result).Select(table => new ResultFile($"{table.Name}.csv", ResultCsv.Write(table))).ToList();
        var identity = new JsonObject
        {
            ["version"] = FormatVersion,
            ["kind"] = header.Kind,
            ["name"] = header.Name,
            ["status"] = ResultJson.Name(result.Status),
            ["currency"] = header.Currency,
        };
        var provenance = new JsonObject
        {
            ["tables"] = ResultJson.List(tables, table => table.Name),
            ["seed"] = header.Seed,
            ["inputs"] = ResultJson.List(header.Inputs, input => new JsonObject { ["file"] = input.Name, ["sha256"] = input.Sha256 }),
            ["tool_version"] = ToolVersion.Text,
            ["warnings"] = ResultJson.List(header.Warnings.Concat(result.Warnings).Distinct(), warning => warning),
        };
        return [new(JsonName, ResultJson.Write(identity, writer.Keys(result), provenance)), .. tables];
    }
}
