using System.Diagnostics;
using System.Text.Json;

namespace EssGrid.Manual.Tests;

public sealed class HttpExampleTests
{
    private const string Token = "a-token-for-the-examples";

    [ScriptFact]
    public async Task The_curl_and_python_examples_fetch_the_result_that_run_gives()
    {
        using var folder = new ScratchFolder();
        using var served = await Served.StartAsync(folder["data"], Token);
        var own = (await Essgrid.RunAsync("run", Repository.File("examples/grid/equipment/study.yaml"), "--out", folder["own"], "--json")).Exited(0).Json();
        foreach (var (language, program) in new[] { ("bash", "bash"), ("python", "python3") })
        {
            foreach (var file in Directory.GetFiles(Repository.File("examples/grid/equipment")))
            {
                folder.Write($"{language}/{Path.GetFileName(file)}", await File.ReadAllTextAsync(file));
            }

            var start = new ProcessStartInfo(program, [folder.Write($"{language}.script", new Page("docs/http.md").Snippets(language).Single())])
            {
                WorkingDirectory = folder[language],
                Environment = { ["ESSGRID_SERVER"] = served.Server, ["ESSGRID_TOKEN"] = Token, ["no_proxy"] = "*" },
            };

            (await ChildProcess.RunAsync(start)).Exited(0);

            var found = JsonElement.Parse(await File.ReadAllTextAsync(folder[$"{language}/result.json"]));
            Assert.Equal(1, found.GetProperty("total_cost").GetDouble() / own.GetProperty("total_cost").GetDouble(), 1e-4);
        }
    }

    private sealed class ScriptFactAttribute : FactAttribute
    {
        private static readonly string[] Programs = ["bash", "curl", "zip", "python3"];

        public ScriptFactAttribute()
        {
            var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            var missing = Array.Find(Programs, program => !folders.Any(folder => File.Exists(Path.Combine(folder, program))));
            Skip = missing is null ? null : $"Needs {missing}.";
        }
    }
}
