using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The whole study as one linear program, with whole numbers where sites are chosen. It reads the same statement as the
/// decomposition, so it checks how that is solved, and not what is stated.
/// </summary>
internal sealed class ExtensiveForm
{
    private const double Infinity = double.PositiveInfinity;
    private const double MostColumns = 3e7;

    private readonly GridModel _model;
    private readonly BuildSchedule _schedule;
    private readonly List<BatteryColumns> _batteries = [];
    private readonly int _firstItem;

    public ExtensiveForm(GridProblem problem, Sample sample)
    {
        _model = new(problem, inWholeHours: false);
        _schedule = _model.Schedule;
        RefuseIfTooLarge(sample);
        var batteries = Enumerable.Range(0, _schedule.Batteries).GroupBy(_schedule.BatteryOf).ToList();
        foreach (var (stage, site, technology) in batteries.Select(items => items.Key))
        {
            _batteries.Add(new(stage, site, technology, Power: Program.AddColumn(0), Energy: Program.AddColumn(0)));
        }

        _firstItem = Program.Columns;
        foreach (var (item, cost) in _schedule.CostPerMw.Index())
        {
            Program.AddColumn(cost, 0, item < _schedule.Batteries ? Infinity : _schedule.MostMwOf(item));
        }

        for (var item = _schedule.Choices.Start.Value; item < _schedule.Size; item++)
        {
            Program.WholeColumns.Add(Program.AddColumn(0, 0, 1));
            Program.AddRow(0, 0, (_firstItem + item, 1), (Program.WholeColumns[^1], -_schedule.MostMwOf(item)));
        }

        foreach (var (battery, items) in _batteries.Zip(batteries))
        {
            AddSizes(battery, items);
        }

        foreach (var (lower, upper, terms) in _model.Rules.OfAlternatives.Concat(problem.Plan is { } plan ? Holding(plan) : _model.Rules.OfBatteries))
        {
            Program.AddRow(lower, upper, [.. terms.Select(term => (_firstItem + term.Item, term.Value))]);
        }

        foreach (var (epoch, serving) in _schedule.Epochs.Zip(_schedule.Serving))
        {
            AddOperation(epoch, serving, sample);
        }
    }

    public LinearProgram Program { get; } = new();

    /// <summary>Those of the first columns: each battery's power and energy, and as far as they are needed, the items up to the alternatives.</summary>
    public ImmutableArray<string> PlanColumns
    {
        get
        {
            var batteries = _batteries.Select(each => $"stage{each.Stage + 1}_site{each.Site + 1}_technology{each.Technology + 1}");
            var items = Enumerable.Range(0, _model.Alternatives.All.IsEmpty ? 0 : _schedule.Additions.End.Value).Select(item => item < _schedule.Batteries
                ? $"x{_firstItem + item}"
                : $"added_mw_stage{_schedule.StageOf(item) + 1}_alternative{_schedule.CapacityOf(item) - _model.Fleet.Capacities + 1}");
            return [.. batteries.SelectMany(battery => new[] { $"mw_{battery}", $"mwh_{battery}" }), .. items];
        }
    }

    /// <summary>Null where the network cannot balance.</summary>
    public (double Cost, ImmutableArray<Purchase> Purchases, double[] AddedMw)? Solve(CancellationToken cancellation)
    {
        var solution = LpSolver.Solve(Program, HighsMethod.InteriorPoint, cancellation);
        if (solution.Status != LpStatus.Optimal)
        {
            return null;
        }

        var smallest = _model.HasFreeCapacity ? LpSolver.Solve(SmallestAt(solution.Objective), HighsMethod.InteriorPoint, cancellation) : null;
        var values = (smallest?.Status == LpStatus.Optimal ? smallest : solution).Values;
        Purchase Bought(BatteryColumns battery) => new(battery.Stage, battery.Site, battery.Technology, values[battery.Power], values[battery.Energy]);
        return (solution.Objective, [.. _batteries.Select(Bought)], values[_firstItem..][_schedule.Additions]);
    }

    /// <summary>The same program with its cost held, and the plan's power to be minimised.</summary>
    private LinearProgram SmallestAt(double cost)
    {
        var smallest = new LinearProgram();
        smallest.WholeColumns.AddRange(Program.WholeColumns);
        for (var row = 0; row < Program.Rows; row++)
        {
            smallest.AddRow(Program.RowLower[row], Program.RowUpper[row]);
        }

        var scale = _model.TypicalPrice * _model.HourWeights.Max();
        var held = smallest.AddRow(-Infinity, (cost + (1e-9 * Math.Abs(cost))) / scale);
        for (var column = 0; column < Program.Columns; column++)
        {
            var isItem = column >= _firstItem && column < _firstItem + _schedule.Additions.End.Value;
            smallest.AddColumn(isItem ? 1 : 0, Program.ColumnLower[column], Program.ColumnUpper[column]);
            smallest.Set(held, column, Program.Costs[column] / scale);
        }

        foreach (var (row, column, value) in Program.Entries)
        {
            smallest.Set(row, column, value);
        }

        return smallest;
    }

    private void RefuseIfTooLarge(Sample sample)
    {
        var network = _model.Problem.Network;
        var perHour = _model.StatementOf(0, 0).Columns.Count + network.Buses.Length + network.Branches.Length + (_model.Lines.Security?.Count ?? 0);
        var columns = (double)perHour * _model.PathHours * sample.Count * _schedule.Epochs.Length;
        if (columns > MostColumns)
        {
            var counted = _model.Lines.Security is null ? "columns" : "columns and limits after outages";
            throw new UnsolvableStudyException(
                $"The extensive form would have about {columns:N0} {counted}, and the limit is {MostColumns:N0}. "
                + "Use fewer paths, or solver.method: benders.");
        }
    }

    /// <summary>A battery's power and energy are those of its designs together.</summary>
    private void AddSizes(BatteryColumns battery, IEnumerable<int> items)
    {
        Program.AddRow(0, 0, [(battery.Power, -1), .. items.Select(item => (_firstItem + item, 1.0))]);
        Program.AddRow(0, 0, [(battery.Energy, -1), .. items.Select(item => (_firstItem + item, _schedule.DurationHoursOf(item)))]);
    }

    /// <summary>Holds every battery at the size that a given plan has for it, or at none.</summary>
    private IEnumerable<Rule> Holding(ImmutableArray<Purchase> purchases) => _schedule.Plan(purchases).Index()
        .Where(item => _schedule.AlternativeOf(item.Index) is null)
        .Select(item => new Rule(item.Item, item.Item, [(item.Index, 1)]));

    /// <summary>A year of operation for each path, which counts for all the years of the epoch.</summary>
    private void AddOperation(Epoch epoch, ImmutableArray<int> serving, Sample sample)
    {
        var risk = _model.Problem.Risk;
        var columnsOfCapacity = serving.ToLookup(_schedule.CapacityOf, item => _firstItem + item);
        var valueAtRisk = risk is null ? -1 : Program.AddColumn(epoch.Weight * risk.Weight, -Infinity);
        foreach (var (path, probability) in sample.Paths.Zip(sample.Probabilities))
        {
            var weight = epoch.Weight * probability;
            var (own, values, _) = _model.Scenarios.Open(path);
            var year = new ExtensivePath(Program, own, epoch.Stage, columnsOfCapacity, values, weight * (1 - (risk?.Weight ?? 0)));
            if (risk is not null)
            {
                AddTailCost(year, valueAtRisk, weight * risk.Weight / (1 - risk.Level));
            }
        }
    }

    /// <summary>CVaR = min over η of η + E[max(0, cost − η)] ÷ (1 − level) (Rockafellar and Uryasev 2000).</summary>
    private void AddTailCost(ExtensivePath year, int valueAtRisk, double weight) =>
        Program.AddRow(-Infinity, 0, [(valueAtRisk, -1), (Program.AddColumn(weight), -1), .. year.Costs]);

    /// <summary>A purchase, and the columns of its power and its energy.</summary>
    private sealed record BatteryColumns(int Stage, int Site, int Technology, int Power, int Energy);
}
