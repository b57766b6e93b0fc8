using System.Diagnostics;
using EssGrid.Contracts.Jobs;
using EssGrid.Core.Batteries;
using EssGrid.Formats.StudyFiles;
using EssGrid.Silo.Embedded;
using EssGrid.Studies.Consumer;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>What the engine, the optimum off the grid and the result files add to the dispatch of a year of candidates.</summary>
internal sealed class ConsumerBenchmark : IBenchmark
{
    private int _seed;

    public string Name => "consumer";

    public string Description => "A year of days times a grid of candidates, against the dispatch alone.";

    /// <summary>The steel works or, without <c>../shared</c>, the built-in example at its own step, with 1,600 candidates.</summary>
    public static StudyInput Year => Repository.HasShared
        ? new("Steel works", Repository.Shared("cases/consumer-steel/study.yaml"), [])
        : new("Built-in factory", Repository.File("examples/consumer/study.yaml"),
        [
            "scenarios={method: all-days}",
            "batteries=[li-ion]",
            "candidates={power_kw: {from: 10, to: 400, step: 10}, energy_kwh: {from: 50, to: 2000, step: 50}}",
        ]);

    public static StudyInput UnderDemandCharge =>
        Year.With("tariff.demand_charges=[{cost_per_kw_month: 40}]", "candidates.power_kw.step=39", "candidates.energy_kwh.step=195") with
        {
            Title = $"{Year.Title} under a demand charge, 121 candidates",
        };

    public static ConsumerProblem Read(StudyInput study) => ConsumerKind.Unpack(StudyReader.Read(study.Path, study.Overrides).Problem);

    public static BatteryLimits[] Candidates(ConsumerProblem problem) =>
        [.. from powerKw in problem.PowersKw from energyKwh in problem.EnergiesKwh select problem.Batteries[0].Limits(powerKw, energyKwh)];

    public async Task RunAsync(BenchmarkRun run)
    {
        var (study, silo) = (Year, new EmbeddedSilo(run.Scratch["consumer-silo"], new()));
        var problem = Read(study);
        var (days, candidates) = (new ScenarioSet(problem).Valued, Candidates(problem));
        var dispatch = BenchmarkRun.Time(() => Parallel.ForEach(days, day =>
        {
            var dispatcher = Workspace.OfThisThread.Dispatcher;
            dispatcher.Load(day.Costs(day.Days[0], problem.Batteries[0], []));
            Array.ForEach(candidates, limits => dispatcher.Solve(limits));
        }));
        var title = $"{study.Title}, {days.Length} days × {problem.LoadKw.StepsPerDay} steps × {candidates.Length:N0} candidates";
        run.Table.Add($"{title}, the dispatch alone on all cores", BenchmarkTable.Text(dispatch));

        // The first jobs start the silo and let the code be compiled.
        await TimeJobAsync(silo, study, repeats: 2);
        var job = await TimeJobAsync(silo, study, repeats: 3);
        var tenfold = await TimeJobAsync(silo, study.With("candidates.power_kw={from: 1, to: 400, step: 1}"), repeats: 1);
        run.Table.Add(
            "The same as a job on a running silo, from its inputs in memory to its result files and report",
            $"{BenchmarkTable.Text(job)} = {job / dispatch:0.0} times the dispatch",
            "3 times or less",
            job <= 3 * dispatch);
        run.Table.Add("Ten times the candidates", $"{BenchmarkTable.Text(tenfold)} = {tenfold / job:0.0} times as long", "11 times or less",
            tenfold <= 11 * job);
        run.Table.Add($"{study.Title}, `run` as a whole process", BenchmarkTable.Text((await run.StudyAsync(study)).WallTime));
        run.Table.Add(UnderDemandCharge.Title, BenchmarkTable.Text((await run.StudyAsync(UnderDemandCharge)).WallTime));
    }

    /// <summary>The median time of a job.</summary>
    private async Task<TimeSpan> TimeJobAsync(EmbeddedSilo silo, StudyInput study, int repeats)
    {
        var times = new List<TimeSpan>();
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            // A job of its own each time, so that none is answered from another's checkpoints.
            var package = StudyReader.Read(study.Path, study.With($"seed={++_seed}").Overrides);
            GC.Collect();
            var started = Stopwatch.GetTimestamp();
            using var job = await silo.RunAsync(package);
            var status = job.Queued;
            while (!status.HasEnded())
            {
                status = (await job.Coordinator.GetStatusAsync(TimeSpan.FromSeconds(1)))!;
            }

            times.Add(status.Result == ResultStatus.Optimal
                ? Stopwatch.GetElapsedTime(started)
                : throw new InvalidOperationException($"{status}"));
        }

        return times.Order().ElementAt(repeats / 2);
    }
}
