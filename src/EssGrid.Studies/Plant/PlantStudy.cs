using EssGrid.Studies.Engine;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Plant;

/// <summary>
/// A scenario is a run of days, the fitting runs first. A candidate is a power, an energy and the wear cost that its controller
/// sees. The measure is the scheme.
/// </summary>
internal sealed class PlantStudy : IStudy
{
    /// <summary>Long enough that the charge at its two ends hardly matters, and short enough to share a year among cores.</summary>
    private const int MostDaysInRun = 92;

    private const int CandidatesPerCall = 128;

    private readonly int[][] _runs;
    private readonly int _fittingRuns;

    public PlantStudy(PlantProblem problem)
    {
        Model = new(problem);
        var fitting = Runs(Model.Days.Fitting);
        (_runs, _fittingRuns) = ([.. fitting, .. Runs(Model.Days.HeldOut)], fitting.Length);
    }

    public PlantModel Model { get; }

    public IEnumerable<int[]> HeldOutRuns => _runs[_fittingRuns..];

    public async Task<StudyResult> SearchAsync(ISearchContext context) => await new PlantSearch(this, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        PlantSize[] sizes = [.. work.Candidates.Select(candidate => new PlantSize(candidate[0], candidate[1]))];
        var operations = PlantSimulation.Run(Model, (Scheme)work.Measure, work.Candidates[0][2], sizes, _runs[work.Scenario], cancellation);
        return new(PlantOperation.Pack(operations), []);
    }

    /// <summary>Asks what some sizes do on a mean day. They share one controller, and so one look at each horizon.</summary>
    public Valuation Ask(bool heldOut, Scheme scheme, double wearCostPerKwh, IEnumerable<PlantSize> sizes)
    {
        int[] runs = [.. heldOut ? Enumerable.Range(_fittingRuns, _runs.Length - _fittingRuns) : Enumerable.Range(0, _fittingRuns)];
        var days = runs.Sum(run => _runs[run].Length);
        double[][] candidates = [.. sizes.Select(size => new[] { size.PowerKw, size.EnergyKwh, wearCostPerKwh })];
        return new(0, (int)scheme, runs, Array.ConvertAll(runs, _ => 1.0 / days), candidates) { CandidatesPerCall = CandidatesPerCall };
    }

    private static int[][] Runs(int[] days)
    {
        var count = (days.Length + MostDaysInRun - 1) / MostDaysInRun;
        return [.. Enumerable.Range(0, count).Select(run => days[(run * days.Length / count)..((run + 1) * days.Length / count)])];
    }
}
