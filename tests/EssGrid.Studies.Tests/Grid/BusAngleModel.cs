using EssGrid.Core.Optimization;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Tests.Grid;

/// <summary>
/// The independent check: a grid study as one plain linear program, written straight from the manual's equations. It reads the
/// problem's records and shares nothing else with the product. Every purchase is a battery with a power and an energy of its own, and
/// every way through a tree is written out year by year.
/// </summary>
internal sealed class BusAngleModel
{
    private const double Infinity = double.PositiveInfinity;

    private readonly GridProblem _problem;
    private readonly Horizon _horizon;
    private readonly LinearProgram _program = new();
    private readonly List<Bought> _purchases = [];
    private readonly List<Added> _additions = [];

    private BusAngleModel(GridProblem problem, bool isFixedSchedule)
    {
        _problem = problem;
        _horizon = problem.Horizon ?? new([new(0, 1, 0, 0, problem.Storage.Technologies)], 0, 0);
        foreach (var node in Nodes)
        {
            AddBatteries(node);
            AddAlternatives(node);
        }

        var alike = Nodes.SelectMany(YearsOf, (node, year) => (Node: node, Year: year))
            .GroupBy(when => (when.Node, string.Join(' ', Serving(when.Node, when.Year).Select(purchase => purchase.Power))));
        foreach (var run in alike)
        {
            var (node, year) = run.First();
            AddYears(node, Serving(node, year), run.Sum(when => Weight(node, when.Year)));
        }

        var columns = _purchases.SelectMany(each => new[] { (each.Node, Column: each.Power), (each.Node, Column: each.Energy) })
            .Concat(_additions.Select(each => (each.Node, each.Column)))
            .ToLookup(each => each.Node, each => each.Column);
        foreach (var node in isFixedSchedule ? Nodes : [])
        {
            var first = Nodes.First(other => _horizon.Stages[other].Year == _horizon.Stages[node].Year);
            foreach (var (one, other) in columns[node].Zip(columns[first]).Where(pair => pair.First != pair.Second))
            {
                _program.AddRow(0, 0, (one, 1), (other, -1));
            }
        }
    }

    private IEnumerable<int> Nodes => Enumerable.Range(0, _horizon.Stages.Length);

    /// <summary>The least total cost, with the problem's own batteries where it has a plan; null where no dispatch balances.</summary>
    public static double? Optimum(GridProblem problem, bool isFixedSchedule = false) => Solve(new BusAngleModel(problem, isFixedSchedule)._program);

    /// <summary>The least power (sign 1) or the most (sign -1) that the first stage can buy in a plan that costs no more than a limit.</summary>
    public static double Extreme(GridProblem problem, int sign, double costLimit)
    {
        var model = new BusAngleModel(problem, isFixedSchedule: false);
        var (from, to, scale) = (model._program, new LinearProgram(), 1e-4 * Math.Abs(costLimit));
        var first = model._purchases.Where(each => model.ParentOf(each.Node) is null).ToDictionary(each => each.Power, each => model.Probability(each.Node));
        for (var row = 0; row < from.Rows; row++)
        {
            to.AddRow(from.RowLower[row], from.RowUpper[row]);
        }

        var limit = to.AddRow(-Infinity, costLimit / scale);
        for (var column = 0; column < from.Columns; column++)
        {
            to.Set(limit, to.AddColumn(sign * first.GetValueOrDefault(column), from.ColumnLower[column], from.ColumnUpper[column]), from.Costs[column] / scale);
        }

        Array.ForEach(from.Entries.ToArray(), entry => to.Set(entry.Row, entry.Column, entry.Value));
        to.WholeColumns.AddRange(from.WholeColumns);
        return sign * Solve(to)!.Value;
    }

    private static double? Solve(LinearProgram program) =>
        LpSolver.Solve(program, HighsMethod.InteriorPoint) is { Status: LpStatus.Optimal } solution ? solution.Objective : null;

    private int? ParentOf(int node) => _horizon.Stages[node].Fork is { } fork ? fork.Parent : node > 0 ? node - 1 : null;

    private bool Leads(int earlier, int? node) => node is { } later && (later == earlier || Leads(earlier, ParentOf(later)));

    private double Probability(int? node) => node is { } index ? (_horizon.Stages[index].Fork?.Probability ?? 1) * Probability(ParentOf(index)) : 1;

    private IEnumerable<int> YearsOf(int node) => Enumerable.Range(0, _horizon.LastYear + 1)
        .Where(year => _horizon.Stages.LastOrDefault(stage => stage.Year <= year)?.Year == _horizon.Stages[node].Year);

    private double Weight(int node, int year) => Probability(node) * Math.Pow(1 + _horizon.Discount, _horizon.Stages[0].Year - year);

    private double PaidFor(int node, Func<int, bool> serves) =>
        Nodes.Where(later => Leads(node, later)).Sum(later => YearsOf(later).Where(serves).Sum(year => Weight(later, year)));

    private List<Bought> Serving(int node, int year) => _purchases.FindAll(purchase => Leads(purchase.Node, node) && purchase.Serves(year));

    private void AddBatteries(int node)
    {
        var stage = _horizon.Stages[node];
        foreach (var (siteIndex, site) in StorageSite.All(_problem.Network, _problem.Farms, _problem.Storage).Index())
        {
            foreach (var (index, technology) in stage.Technologies.Index())
            {
                bool Serves(int year) => year < stage.Year + (technology.LifeYears ?? Infinity);
                var paidFor = 1000 * PaidFor(node, Serves);
                var power = _program.AddColumn(paidFor * technology.AnnualCostPerKw);
                var energy = _program.AddColumn(paidFor * technology.AnnualCostPerKwh);
                _program.AddRow(0, Infinity, (energy, 1), (power, -technology.DurationHours));
                _program.AddRow(-Infinity, 0, (energy, 1), (power, -(technology.LongestDurationHours ?? technology.DurationHours)));
                if (_problem.Plan?.Where(each => (each.Stage, each.Site, each.Technology) == (node, siteIndex, index)) is { } given)
                {
                    _program.AddRow(given.Sum(each => each.PowerMw), given.Sum(each => each.PowerMw), (power, 1));
                    _program.AddRow(given.Sum(each => each.EnergyMwh), given.Sum(each => each.EnergyMwh), (energy, 1));
                }

                _purchases.Add(new(site, technology, power, energy, Serves) { Node = node });
            }
        }
    }

    private void AddAlternatives(int node)
    {
        var units = _problem.ThermalUnits.Select(unit => (unit.Name, unit.Options))
            .Concat(_problem.Farms.Select(farm => (farm.Name, farm.Options)))
            .Concat((_problem.OtherUnits ?? []).Select(unit => (unit.Name, Options: (UnitOptions?)unit.Options)));
        var offers = units.Where(unit => unit.Options?.MaxAddedMw > 0)
            .Select(unit => (What: (object)unit.Name, unit.Options!.MaxAddedMw, Cost: 1000 * unit.Options.AnnualCostPerKw!.Value))
            .Concat((_problem.Upgrades ?? []).Select(upgrade => (What: (object)upgrade.Branch, upgrade.MaxAddedMw, Cost: upgrade.AnnualCostPerMw)));
        foreach (var (what, mostMw, cost) in offers)
        {
            _additions.Add(new(node, what, _program.AddColumn(cost * PaidFor(node, _ => true))));
            _program.AddRow(0, mostMw, [.. _additions.Where(each => each.What.Equals(what) && Leads(each.Node, node)).Select(each => (each.Column, 1.0))]);
        }
    }

    private void AddSites(List<Bought> serving, double presentValue)
    {
        var (rules, limitMw) = (_problem.Storage.SiteRules, _problem.Plan is null ? _problem.Storage.SiteLimitMw : 1000);
        var count = _program.AddRow(0, rules?.MaxSites ?? Infinity);
        foreach (var site in serving.GroupBy(purchase => purchase.Site, purchase => (purchase.Power, 1.0)))
        {
            var used = _program.AddColumn(presentValue * (rules?.CostPerYear ?? 0), rules is null ? 1 : 0, 1);
            _program.WholeColumns.AddRange(Enumerable.Repeat(used, rules is null ? 0 : 1));
            _program.AddRow(-Infinity, 0, [.. site, (used, -limitMw)]);
            _program.AddRow(0, Infinity, [.. site, (used, -(rules?.MinSiteMw ?? 0))]);
            _program.Set(count, used, 1);
        }
    }

    /// <summary>(1 − weight) × the mean cost + weight × (a threshold + the mean excess over it ÷ (1 − level)).</summary>
    private void AddYears(int node, List<Bought> serving, double presentValue)
    {
        AddSites(serving, presentValue);
        var added = _additions.Where(each => Leads(each.Node, node)).ToLookup(each => each.What, each => each.Column);
        var risk = _problem.Risk ?? new(0, 0);
        var threshold = _program.AddColumn(presentValue * risk.Weight, -Infinity);
        var drawn = _problem.Scenarios.Drawn;
        var paths = drawn is null
            ? _problem.Scenarios.Given
            : [.. Enumerable.Range(0, drawn.Count).Select(path => new GivenPath("", 1.0 / drawn.Count, [.. drawn.Model.Draw(drawn.Seed, path)]))];
        foreach (var path in paths)
        {
            var weight = presentValue * path.Probability;
            var year = new BusAngleYear(_program, _problem, (_horizon.Stages[node], serving, added), path.Values, weight * (1 - risk.Weight));
            if (risk.Weight > 0)
            {
                _program.AddRow(-Infinity, 0, [(threshold, -1), (_program.AddColumn(weight * risk.Weight / (1 - risk.Level)), -1), .. year.Costs]);
            }
        }
    }

    /// <param name="What">A unit's name, or a branch's index.</param>
    private sealed record Added(int Node, object What, int Column);
}

/// <summary>A battery that may be bought, and the columns of its size.</summary>
internal sealed record Bought(StorageSite Site, Technology Technology, int Power, int Energy, Func<int, bool> Serves)
{
    public int Node { get; init; }
}
