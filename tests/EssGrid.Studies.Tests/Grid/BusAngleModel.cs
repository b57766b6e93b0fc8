using EssGrid.Core.Optimization;
using EssGrid.Studies.Grid;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>
/// The independent check: a grid study as one plain linear program, written straight from the manual's equations. It reads the
/// problem's records and shares nothing else with the product. Every purchase is a battery with a power and an energy of its own.
/// </summary>
internal sealed class BusAngleModel
{
    private const double Infinity = double.PositiveInfinity;

    private readonly GridProblem _problem;
    private readonly LinearProgram _program = new();

    private BusAngleModel(GridProblem problem)
    {
        _problem = problem;
        var horizon = problem.Horizon ?? new([new(0, 1, 0, 0, problem.Storage.Technologies)], 0, 0);
        var years = Enumerable.Range(horizon.Stages[0].Year, horizon.LastYear - horizon.Stages[0].Year + 1).ToList();
        double Discounted(int year) => Math.Pow(1 + horizon.Discount, years[0] - year);

        var purchases = Purchases(horizon, years, Discounted);
        var alike = years.GroupBy(year => (
            Stage: horizon.Stages.Last(stage => stage.Year <= year),
            Serving: string.Join(' ', purchases.Where(purchase => purchase.Serves(year)).Select(purchase => purchase.Power))));
        foreach (var run in alike)
        {
            var serving = purchases.FindAll(purchase => purchase.Serves(run.First()));
            foreach (var site in serving.GroupBy(purchase => purchase.Site).Where(_ => problem.Plan is null))
            {
                _program.AddRow(-Infinity, problem.Storage.SiteLimitMw, [.. site.Select(purchase => (purchase.Power, 1.0))]);
            }

            AddYears(run.Key.Stage, serving, run.Sum(Discounted));
        }
    }

    /// <summary>The least total cost, of the problem's own plan where it has one; null where no dispatch balances.</summary>
    public static double? Optimum(GridProblem problem) =>
        LpSolver.Solve(new BusAngleModel(problem)._program, HighsMethod.InteriorPoint) is { Status: LpStatus.Optimal } solution ? solution.Objective : null;

    private List<Bought> Purchases(Horizon horizon, List<int> years, Func<int, double> discounted)
    {
        List<Bought> purchases = [];
        foreach (var (stageIndex, stage) in horizon.Stages.Index())
        {
            foreach (var (siteIndex, site) in StorageSite.All(_problem.Network, _problem.Farms, _problem.Storage).Index())
            {
                foreach (var (index, technology) in stage.Technologies.Index())
                {
                    bool Serves(int year) => year >= stage.Year && year < stage.Year + (technology.LifeYears ?? Infinity);
                    var paidFor = 1000 * years.Where(Serves).Sum(discounted);
                    var power = _program.AddColumn(paidFor * technology.AnnualCostPerKw);
                    var energy = _program.AddColumn(paidFor * technology.AnnualCostPerKwh);
                    _program.AddRow(0, Infinity, (energy, 1), (power, -technology.DurationHours));
                    _program.AddRow(-Infinity, 0, (energy, 1), (power, -(technology.LongestDurationHours ?? technology.DurationHours)));
                    if (_problem.Plan?.Where(each => (each.Stage, each.Site, each.Technology) == (stageIndex, siteIndex, index)) is { } given)
                    {
                        _program.AddRow(given.Sum(each => each.PowerMw), given.Sum(each => each.PowerMw), (power, 1));
                        _program.AddRow(given.Sum(each => each.EnergyMwh), given.Sum(each => each.EnergyMwh), (energy, 1));
                    }

                    purchases.Add(new(site, technology, power, energy, Serves));
                }
            }
        }

        return purchases;
    }

    /// <summary>(1 − weight) × the mean cost + weight × (a threshold + the mean excess over it ÷ (1 − level)).</summary>
    private void AddYears(PlanningStage stage, List<Bought> serving, double presentValue)
    {
        var risk = _problem.Risk ?? new(0, 0);
        var threshold = _program.AddColumn(presentValue * risk.Weight, -Infinity);
        var drawn = _problem.Scenarios.Drawn;
        var paths = drawn is null
            ? _problem.Scenarios.Given
            : [.. Enumerable.Range(0, drawn.Count).Select(path => new GivenPath("", 1.0 / drawn.Count, [.. drawn.Model.Draw(drawn.Seed, path)]))];
        foreach (var path in paths)
        {
            var weight = presentValue * path.Probability;
            var year = new BusAngleYear(_program, _problem, stage, serving, path.Values, weight * (1 - risk.Weight));
            if (risk.Weight > 0)
            {
                _program.AddRow(-Infinity, 0, [(threshold, -1), (_program.AddColumn(weight * risk.Weight / (1 - risk.Level)), -1), .. year.Costs]);
            }
        }
    }
}

/// <summary>A battery that may be bought, and the columns of its size.</summary>
internal sealed record Bought(StorageSite Site, Technology Technology, int Power, int Energy, Func<int, bool> Serves);
