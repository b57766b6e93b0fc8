using System.Diagnostics;
using System.Text.Json;
using EssGrid.Formats.Results;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>What the benchmarks of one run share: ways to measure, the baseline B, and the table of results.</summary>
internal sealed class BenchmarkRun(bool measuresBaseline, CancellationToken cancellation) : IDisposable
{
    private Task<StudyMeasurement>? _baseline;
    private int _studies;

    public BenchmarkTable Table { get; } = new();

    /// <summary>For the inputs that a benchmark makes. Deleted when the run ends.</summary>
    public ScratchFolder Scratch { get; } = new();

    /// <summary>The IEEE 300-bus case with 3, 5, 10 or 30 paths or, without <c>../shared</c>, the built-in example with as many.</summary>
    public static StudyInput Grid300(int paths) => Repository.HasShared
        ? new($"IEEE 300-bus, {paths} paths", Repository.Shared($"cases/grid-ieee300/study-{paths}.yaml"), [])
        : new(
            $"Built-in 300-bus example, {paths} paths",
            Repository.File("examples/grid/study.yaml"),
            [$"scenarios.arta.count={paths}", "analysis=[]"]);

    /// <summary>The median time of some work in this process, after one call that lets it be compiled.</summary>
    public static TimeSpan Time(Action work, int repeats = 3)
    {
        work();
        var times = new TimeSpan[repeats];
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            GC.Collect();
            var started = Stopwatch.GetTimestamp();
            work();
            times[repeat] = Stopwatch.GetElapsedTime(started);
        }

        return times.Order().ElementAt(repeats / 2);
    }

    /// <summary>A benchmark that fails is a missed row, so that the others' minutes are not lost.</summary>
    public async Task RunAsync(IBenchmark benchmark)
    {
        await Console.Error.WriteLineAsync($"Running {benchmark.Name}...");
        try
        {
            await benchmark.RunAsync(this);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            await Console.Error.WriteLineAsync(error.ToString());
            Table.Add(benchmark.Name, $"failed: {error.Message}", "runs to its end", isMet: false);
        }
    }

    /// <summary>B: the extensive form of the 300-bus case with 5 paths, measured once a run. Null under <c>--no-baseline</c>.</summary>
    public async Task<StudyMeasurement?> BaselineAsync() => measuresBaseline ? await (_baseline ??= MeasureBaselineAsync()) : null;

    /// <summary>Runs <c>essgrid</c> as a whole process, which must succeed.</summary>
    public Task<ProcessMeasurement> EssgridAsync(params IEnumerable<string> arguments) => ProgramAsync(Essgrid.Command(arguments));

    /// <summary>Runs a study into a new folder, so that nothing is resumed.</summary>
    /// <param name="options">More of the command line, such as <c>--threads</c>, <c>1</c>.</param>
    public Task<StudyMeasurement> StudyAsync(StudyInput study, params IEnumerable<string> options) => StudyAsync(null, study, options);

    /// <summary>Runs any program as a whole process, which must succeed.</summary>
    public Task<ProcessMeasurement> ProgramAsync(ProcessStartInfo start) => ProcessMeasurement.TakeAsync(start, cancellation);

    /// <summary>The median time of each study, taken in turns so that a drift of the machine falls on all alike.</summary>
    /// <param name="runs">A tool of null is the one under test.</param>
    public async Task<TimeSpan[]> InTurnsAsync(params (string? Tool, StudyInput Study)[] runs)
    {
        const int Turns = 5;
        var times = Array.ConvertAll(runs, _ => new List<TimeSpan>());
        for (var turn = 0; turn < Turns * runs.Length; turn++)
        {
            var (tool, study) = runs[turn % runs.Length];
            times[turn % runs.Length].Add((await StudyAsync(tool, study, [])).WallTime);
        }

        return Array.ConvertAll(times, each => each.Order().ElementAt(Turns / 2));
    }

    /// <summary>Adds a row whose target is B ÷ <paramref name="divisor"/>.</summary>
    public async Task AddAgainstBaselineAsync(string work, TimeSpan time, double divisor)
    {
        var target = divisor >= 1 ? $"B/{divisor:0.##}" : $"{1 / divisor:0.##} B";
        if (await BaselineAsync() is { WallTime: var baseline })
        {
            var ratio = time < baseline ? $"B/{baseline / time:0.0}" : $"{time / baseline:0.00} B";
            Table.Add(work, $"{BenchmarkTable.Text(time)} = {ratio}", $"{target} or less", time <= baseline / divisor);
        }
        else
        {
            Table.Add(work, BenchmarkTable.Text(time), $"{target} or less");
        }
    }

    public void Dispose() => Scratch.Dispose();

    private async Task<StudyMeasurement> StudyAsync(string? tool, StudyInput study, IEnumerable<string> options)
    {
        var folder = Scratch[$"results-{Interlocked.Increment(ref _studies)}"];
        string[] arguments = ["run", .. study.Arguments, "--out", folder, "--quiet", .. options];
        var process = await ProgramAsync(tool is null ? Essgrid.Command(arguments) : new(tool, arguments));
        var result = JsonElement.Parse(await File.ReadAllBytesAsync(Path.Combine(folder, ResultFiles.JsonName), cancellation));
        return new(process.WallTime, process.PeakBytes, result, folder);
    }

    private async Task<StudyMeasurement> MeasureBaselineAsync()
    {
        await Console.Error.WriteLineAsync("Measuring B, which takes minutes...");
        var study = Grid300(paths: 5);
        var baseline = await StudyAsync(study.With("solver.method=extensive"));
        Table.Add(
            $"B: {study.Title}, extensive form", $"{BenchmarkTable.Text(baseline.WallTime)}, {BenchmarkTable.Megabytes(baseline.PeakBytes)}");
        return baseline;
    }
}

/// <param name="Overrides">Each as <c>--set</c> takes it.</param>
internal sealed record StudyInput(string Title, string Path, ImmutableArray<string> Overrides)
{
    public IEnumerable<string> Arguments => [Path, .. Overrides.SelectMany(setting => new[] { "--set", setting })];

    public StudyInput With(params IEnumerable<string> overrides) => this with { Overrides = Overrides.AddRange(overrides) };
}

/// <param name="Result">The run's <c>result.json</c>.</param>
/// <param name="Folder">Where its tables and report are.</param>
internal sealed record StudyMeasurement(TimeSpan WallTime, long PeakBytes, JsonElement Result, string Folder);
