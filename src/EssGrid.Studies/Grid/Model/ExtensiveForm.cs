using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Model;

/// <summary>
/// The whole study as one linear program with bus angles, as Park (2021) writes it. It shares no modelling with the decomposition,
/// which it is there to check: every purchase is a battery of its own, with a column for its power and one for its energy.
/// </summary>
internal sealed class ExtensiveForm
{
    private const double Infinity = double.PositiveInfinity;
    private const double KwPerMw = 1000;
    private const double MostColumns = 3e7;

    private readonly GridModel _model;
    private readonly List<Battery> _batteries = [];

    public ExtensiveForm(GridModel model, Sample sample, Func<int, double[]> pathOf)
    {
        _model = model;
        RefuseIfTooLarge(sample);
        AddBatteries();
        if (model.Problem.Plan is { } plan)
        {
            FixBatteries(plan);
        }

        foreach (var epoch in model.Schedule.Epochs)
        {
            var serving = _batteries.Where(battery => battery.Stage <= epoch.Stage && epoch.LastYear <= battery.LastYear).ToArray();
            if (double.IsFinite(SiteLimitMw))
            {
                AddSiteLimits(serving);
            }

            AddOperation(epoch, serving, sample, pathOf);
        }
    }

    public LinearProgram Program { get; } = new();

    /// <summary>The columns that hold the plan. They come first.</summary>
    public IReadOnlyList<Battery> Batteries => _batteries;

    /// <summary>A given plan was checked when it was read, and may pass the limit by the rounding of its sizes.</summary>
    private double SiteLimitMw => _model.Problem.Plan is null ? _model.Problem.Storage.SiteLimitMw : Infinity;

    /// <summary>Null where the network cannot balance.</summary>
    public (double Cost, ImmutableArray<Purchase> Purchases)? Solve(CancellationToken cancellation)
    {
        var solution = LpSolver.Solve(Program, HighsMethod.InteriorPoint, cancellation);
        if (solution.Status != LpStatus.Optimal)
        {
            return null;
        }

        Purchase Bought(Battery battery) =>
            new(battery.Stage, battery.Site, battery.Technology, solution.Values[battery.Power], solution.Values[battery.Energy]);
        return (solution.Objective, [.. _batteries.Select(Bought)]);
    }

    private void RefuseIfTooLarge(Sample sample)
    {
        var problem = _model.Problem;
        var ofNetwork = (2 * problem.Network.Buses.Length) + problem.Network.Branches.Length;
        var ofGenerators = (2 * problem.ThermalUnits.Length) + problem.Farms.Length;
        var ofBatteries = 3.0 * _model.Grids.Length * _model.Fleet.Sites.Length * problem.Storage.Technologies.Length;
        var columns = (ofNetwork + ofGenerators + ofBatteries) * _model.PathHours * sample.Count * _model.Schedule.Epochs.Length;
        if (columns > MostColumns)
        {
            throw new UnsolvableStudyException(
                $"The extensive form would have about {columns:N0} columns, and the limit is {MostColumns:N0}. "
                + "Use fewer paths, or solver.method: benders.");
        }
    }

    /// <summary>(2), and the annuity of each year served.</summary>
    private void AddBatteries()
    {
        var stages = _model.Problem.Horizon?.Stages.Select(stage => stage.Technologies) ?? [_model.Problem.Storage.Technologies];
        foreach (var (stage, technologies) in stages.Index())
        {
            for (var site = 0; site < _model.Fleet.Sites.Length; site++)
            {
                foreach (var (index, technology) in technologies.Index())
                {
                    AddBattery(stage, site, index, technology);
                }
            }
        }
    }

    private void AddBattery(int stage, int site, int technologyIndex, Technology technology)
    {
        var lastYear = _model.Schedule.LastYear(stage, technologyIndex);
        var years = _model.Schedule.Epochs.Where(epoch => stage <= epoch.Stage && epoch.LastYear <= lastYear).Sum(epoch => epoch.Weight);
        var power = Program.AddColumn(KwPerMw * years * technology.AnnualCostPerKw, 0, SiteLimitMw);
        var energy = Program.AddColumn(KwPerMw * years * technology.AnnualCostPerKwh);
        Program.AddRow(0, technology.LongestDurationHours is null ? 0 : Infinity, (energy, 1), (power, -technology.DurationHours));
        if (technology.LongestDurationHours is { } longest)
        {
            Program.AddRow(-Infinity, 0, (energy, 1), (power, -longest));
        }

        _batteries.Add(new(stage, site, technologyIndex, lastYear, power, energy));
    }

    /// <summary>Holds every battery at the size that a given plan has for it, or at none.</summary>
    private void FixBatteries(ImmutableArray<Purchase> plan)
    {
        var purchases = plan.ToLookup(purchase => (purchase.Stage, purchase.Site, purchase.Technology));
        foreach (var battery in _batteries)
        {
            var given = purchases[(battery.Stage, battery.Site, battery.Technology)];
            var (powerMw, energyMwh) = (given.Sum(purchase => purchase.PowerMw), given.Sum(purchase => purchase.EnergyMwh));
            Program.AddRow(powerMw, powerMw, (battery.Power, 1));
            Program.AddRow(energyMwh, energyMwh, (battery.Energy, 1));
        }
    }

    /// <summary>(3): the technologies at a site share its limit.</summary>
    private void AddSiteLimits(Battery[] serving)
    {
        foreach (var site in serving.GroupBy(battery => battery.Site))
        {
            Program.AddRow(-Infinity, SiteLimitMw, [.. site.Select(battery => (battery.Power, 1.0))]);
        }
    }

    /// <summary>A year of operation for each path, which counts for all the years of the epoch.</summary>
    private void AddOperation(Epoch epoch, Battery[] serving, Sample sample, Func<int, double[]> pathOf)
    {
        var (grid, risk) = (_model.Grids[epoch.Stage], _model.Problem.Risk);
        var valueAtRisk = risk is null ? -1 : Program.AddColumn(epoch.Weight * risk.Weight, -Infinity);
        foreach (var (path, probability) in sample.Paths.Zip(sample.Probabilities))
        {
            var weight = epoch.Weight * probability;
            var year = new ExtensiveYear(Program, _model, grid, serving, pathOf(path), weight * (1 - (risk?.Weight ?? 0)));
            if (risk is not null)
            {
                AddTailCost(year, valueAtRisk, weight * risk.Weight / (1 - risk.Level));
            }
        }
    }

    /// <summary>CVaR = min over η of η + E[max(0, cost − η)] ÷ (1 − level) (Rockafellar and Uryasev 2000).</summary>
    private void AddTailCost(ExtensiveYear year, int valueAtRisk, double weight) =>
        Program.AddRow(-Infinity, 0, [(valueAtRisk, -1), (Program.AddColumn(weight), -1), .. year.Costs]);

    /// <summary>A purchase, and the columns of its power and its energy.</summary>
    internal sealed record Battery(int Stage, int Site, int Technology, int LastYear, int Power, int Energy);
}
