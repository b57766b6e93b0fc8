using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>Long periods and adequacy, at the default gap.</summary>
internal sealed class YearBenchmark : IBenchmark
{
    private const long Megabyte = 1_000_000;

    public string Name => "grid-years";

    public string Description => $"RTS-GMLC over four weeks, a year and ten years, and RTS-79's adequacy; against PyPSA if {PyPsa.PythonVariable} is set.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var example = new StudyInput("The example year, with its adequacy", Repository.File("examples/grid/year/study.yaml"), []);
        run.Table.AddTime(example.Title, (await run.StudyAsync(example)).WallTime, TimeSpan.FromMinutes(1));
        if (!Repository.HasShared)
        {
            run.Table.Add("RTS-GMLC and RTS-79", "need the reference data");
            return;
        }

        var weeks = new StudyInput("RTS-GMLC, four weeks", Repository.Shared("cases/system-rts/weeks-4.yaml"), []);
        var year = new StudyInput("RTS-GMLC, a year", Repository.Shared("cases/system-rts/year.yaml"), []);
        var adequacy = new StudyInput("RTS-79, adequacy and capacity credit", Repository.Shared("cases/adequacy-rts79/study.yaml"), []);
        var decade = year.With("scenarios={arta: {path: year, count: 10, history: {file: history.csv}}}") with { Title = "RTS-GMLC, ten drawn years" };
        var peer = (await PyPsa.SolveAsync(run, weeks))?.Time;

        var ofWeeks = await AgainstPeerAsync(weeks, divisor: 20, 500);
        await AgainstPeerAsync(adequacy, divisor: 10, 1000);
        var ofYear = await AgainstPeerAsync(year, divisor: 1, 2000);
        AddRatio("A year against four weeks", ofYear, ofWeeks, most: 20);
        ScheduleCheck.Holds(GridKind.Unpack(StudyReader.Read(year.Path, []).Problem), ofYear.Folder);
        run.Table.Add("The year's schedule, checked hour by hour", "holds");
        run.Table.AddMemory("The year's report", new FileInfo(Path.Combine(ofYear.Folder, "report.html")).Length, 10 * Megabyte);

        var ofDecade = await run.StudyAsync(decade);
        AddRatio($"{decade.Title}, against one", ofDecade, ofYear, most: 10);
        run.Table.AddMemory($"{decade.Title}, memory", ofDecade.PeakBytes, 3000 * Megabyte);

        async Task<StudyMeasurement> AgainstPeerAsync(StudyInput study, int divisor, int mostMegabytes)
        {
            var own = await run.StudyAsync(study);
            var ratio = peer is null ? "" : $" = P/{peer / own.WallTime:0.0}";
            run.Table.Add(study.Title, BenchmarkTable.Text(own.WallTime) + ratio, $"P/{divisor} or less", peer is null ? null : own.WallTime <= peer / divisor);
            run.Table.AddMemory($"{study.Title}, memory", own.PeakBytes, mostMegabytes * Megabyte);
            return own;
        }

        void AddRatio(string work, StudyMeasurement one, StudyMeasurement other, int most) => run.Table.Add(
            work,
            $"{BenchmarkTable.Text(one.WallTime)} = {one.WallTime / other.WallTime:0.0} times",
            $"{most} times or less",
            one.WallTime <= most * other.WallTime);
    }
}
