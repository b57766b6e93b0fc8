using System.CommandLine;
using System.Globalization;
using EssGrid.Benchmarks;
using EssGrid.Core;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var benchmarks = Discovery.All<IBenchmark>();
var names = new Argument<string[]>("NAME")
{
    Description = string.Join(
        '\n', ["The benchmarks to run; all of them if none is named.", .. benchmarks.Select(each => $"{each.Name}: {each.Description}")]),
    HelpName = "NAME",
};
names.AcceptOnlyFromAmong([.. benchmarks.Select(benchmark => benchmark.Name)]);
var noBaseline =
    new Option<bool>("--no-baseline") { Description = "Do not measure B, which takes minutes. Targets stated in B are then not judged." };
var root = new RootCommand("Measures EssGrid and prints a Markdown table. Exits with 1 if a target is missed.") { names, noBaseline };
root.SetAction(async (parsed, cancellation) =>
{
    var chosen = parsed.GetValue(names) ?? [];
    await PrecompiledTool.UseAsync();
    using var run = new BenchmarkRun(measuresBaseline: !parsed.GetValue(noBaseline), cancellation);
    foreach (var benchmark in benchmarks.Where(benchmark => chosen.Length == 0 || chosen.Contains(benchmark.Name)))
    {
        await run.RunAsync(benchmark);
    }

    Console.Write(run.Table.ToMarkdown());
    return run.Table.HasMiss ? 1 : 0;
});
return await root.Parse(args).InvokeAsync();
