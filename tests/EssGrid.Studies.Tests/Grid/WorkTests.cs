using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>
/// Speed is lost by more pivots or more iterations long before a clock shows it. Each count is that of version 0.1.0, summed over
/// some seeds because a search's steps are chaotic, and may be passed by a tenth.
/// </summary>
public sealed class WorkTests
{
    private const double Allowance = 1.1;

    [Theory]
    [InlineData("solar", 57_186, 30)]
    [InlineData("all", 142_859, 34)]
    public Task The_example_takes_no_more_pivots_and_iterations_than_it_did(string sites, long pivots, int iterations) =>
        AssertWorkAsync(Repository.File("examples/grid/study.yaml"), sites, pivots, iterations);

    [SharedTheory]
    [InlineData("solar", 125_633, 95)]
    public Task The_IEEE_300_bus_case_takes_no_more_pivots_and_iterations_than_it_did(string sites, long pivots, int iterations) =>
        AssertWorkAsync(Repository.Shared("cases/grid-ieee300/study-arta.yaml"), sites, pivots, iterations);

    private static async Task AssertWorkAsync(string file, string sites, long pivots, int iterations)
    {
        long pivotsTaken = 0;
        var iterationsTaken = 0;
        for (var seed = 1; seed <= 4; seed++)
        {
            string[] settings = [$"seed={seed}", $"storage.sites={sites}", "scenarios.arta.count=8", "analysis=[]"];
            var study = (GridStudy)StudyReader.Read(file, settings).Open();
            iterationsTaken += (await DirectSearch.RunAsync<GridResult>(study)).Iterations.Length;
            pivotsTaken += study.Work.Pivots;
            Assert.Equal(0, study.Work.FallBacks);
        }

        Assert.True(
            pivotsTaken <= Allowance * pivots && iterationsTaken <= Allowance * iterations,
            $"It took {pivotsTaken} pivots and {iterationsTaken} iterations, against {pivots} and {iterations}.");
    }
}
