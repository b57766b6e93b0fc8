using System.Globalization;
using System.Text;
using System.Text.Json;
using EssGrid.Formats.Results;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;

namespace EssGrid.Cli.Tests.Grid;

/// <summary>
/// A study that can be worked out by hand: 50 MW at bus 1, where a unit makes up to 300 MW at 20, a line to an empty bus 2,
/// and two hours, of which the second has sun. A MWh in one hour stands for 4,380 a year. Storage costs 10,000 a MW, and loses a fifth.
/// </summary>
internal sealed record TwoBuses
{
    public const double HourWeight = 4380;

    public string SecondBus { get; init; } = "2 1 0";

    public string Line { get; init; } = "1 2 0 0.1 0 0 0 0 0 0 1 -360 360";

    /// <summary>Statements that follow the network's own.</summary>
    public string More { get; init; } = "";

    /// <summary>Rows under <c>name,bus,type,capacity_mw,cost_per_mwh,must_run,min_mw</c>; null for the network file's own.</summary>
    public string? Units { get; init; }

    public async Task<SolvedStudy> SolveAsync(params string[] overrides)
    {
        using var folder = new ScratchFolder();
        folder.Write("net.m", $"""
            function mpc = net
            mpc.version = '2';
            mpc.baseMVA = 100;
            mpc.bus = [1 3 50 0 0 0 1 1 0 230 1 1.1 0.9; {SecondBus} 0 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [1 0 0 0 0 1 100 1 300 0];
            mpc.gencost = [2 0 0 2 20 0];
            mpc.branch = [{Line}];
            {More}
            """);
        folder.Write("paths.csv", "scenario,period,hour,load,solar\n1,day,0,1,0\n1,day,1,1,1\n");
        folder.Write("units.csv", $"name,bus,type,capacity_mw,cost_per_mwh,must_run,min_mw\n{Units}\n");
        var package = StudyReader.Read(
            folder.Write("study.yaml", $$"""
                version: 1
                kind: grid
                network: {file: net.m}
                scenarios: {file: paths.csv}
                storage:
                  sites: [2]
                  site_limit_mw: 500
                  period_ends: cyclic
                  round_trip_efficiency: 0.8
                  operating_cost_per_mwh: 0
                  technologies: [{name: 1h, duration_h: 1, annual_cost_per_kw: 10}]
                policy: {reserve_margin: 0, renewable_share: 0}
                penalties: {unserved_load_per_mwh: 1000, unmet_renewable_per_mwh: 300}
                solver: {gap: 1e-8}
                {{(Units is null ? "" : "generators: units.csv")}}
                """),
            overrides);
        var files = ResultFiles.Create(package.Header, await DirectSearch.RunAsync<StudyResult>(package.Open()));
        return new(files.ToDictionary(file => file.Name, file => Encoding.UTF8.GetString(file.Content)));
    }
}

internal sealed record SolvedStudy(Dictionary<string, string> Files)
{
    public JsonElement Json => JsonElement.Parse(Files[ResultFiles.JsonName]);

    public string Warnings => Json.GetProperty("warnings").ToString();

    public double this[string dottedKey] => dottedKey.Split('.').Aggregate(Json, (json, key) => json.GetProperty(key)).GetDouble();

    public double[] Column(string table, string header)
    {
        var rows = Files[table].TrimEnd().Split('\n').Select(row => row.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], header)], CultureInfo.InvariantCulture))];
    }
}
