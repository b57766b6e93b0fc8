using System.Numerics.Tensors;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The Benders master: investment, plus for each epoch and group of paths a cost θ that lies above its cuts.
/// Under risk each epoch also has a threshold η, and each group an expected excess over it (Rockafellar and Uryasev 2000).
/// Cuts wait in a pool, and are in the program only while they matter. Those of obstacles are always in it.
/// </summary>
internal sealed class MasterProblem
{
    private const double Tolerance = 1e-6;

    /// <summary>An obstacle's row is in kWh, so that the simplex's tolerance is far below that of an imbalance.</summary>
    private const double KwhPerMwh = 1000;

    /// <summary>On the very edge of an imbalance the prices are those of one, so a projection stays this far from it.</summary>
    private const double ClearanceKwh = 2e-3;

    private readonly GridModel _model;
    private readonly BuildSchedule _schedule;
    private readonly Risk? _risk;
    private readonly int _groups;
    private readonly double _money;
    private readonly double _cheapestYear;
    private readonly WarmProgram _warm = new();
    private readonly List<PooledCut> _pool = [];
    private readonly List<PooledCut> _written = [];
    private readonly List<(int Key, Obstacle Obstacle)> _obstacles = [];
    private readonly double[] _ceilings;
    private readonly double[] _probabilities;
    private readonly Basis _minimising = new();
    private readonly Basis _projecting = new();
    private readonly double _years;
    private readonly int _columns;
    private int? _levelRow;
    private int _firstCutRow;

    /// <param name="typicalCost">The cost of any plan, which sets the scale.</param>
    public MasterProblem(GridModel model, int groups, Risk? risk, double typicalCost)
    {
        (_model, _schedule, _groups, _risk) = (model, model.Schedule, groups, risk);

        // In these units the simplex's absolute tolerances are far below any gap that can be asked for.
        _money = 1e-5 * Math.Max(1, Math.Abs(typicalCost));
        _years = _schedule.Epochs.Sum(epoch => epoch.Weight);
        _cheapestYear = model.CheapestConceivableYear() / _money;
        _columns = _schedule.Size + (Epochs * (risk is null ? groups : (2 * groups) + 1));
        (_ceilings, _probabilities) = (new double[_columns], new double[groups]);
    }

    /// <summary>The cuts on which the last lower bound rests.</summary>
    public List<BindingCut> BindingCuts { get; private set; } = [];

    private int Epochs => _schedule.Epochs.Length;

    // Basis keys: the columns, the site limits, the rows of the excess, the level, the distance, the cuts.
    private int FirstDistanceKey => _columns + (Epochs * (_model.Fleet.Sites.Length + _groups)) + 1;

    private int FirstCutKey => FirstDistanceKey + (Distance.KeysPerItem * _schedule.Size);

    private int NextCutKey => FirstCutKey + _pool.Count + _obstacles.Count;

    public void Add(Obstacle obstacle) => _obstacles.Add((NextCutKey, obstacle));

    /// <param name="ofTail">Whether it bounds the excess over the threshold, and not the cost itself.</param>
    public void Add(CutOrigin origin, Cut cut, bool ofTail)
    {
        var (epoch, group, _) = origin;
        var column = ofTail ? ExcessColumn(epoch, group) : CostColumn(epoch, group);
        var tailProbability = ofTail ? cut.Probability : 0;
        TensorPrimitives.Divide(cut.ProfitsPerMw, _money, cut.ProfitsPerMw);
        _pool.Add(new(NextCutKey, origin, column, tailProbability, cut with { Bound = cut.Bound / _money }));
        _ceilings[column] = Math.Max(_ceilings[column], cut.Bound / _money);
        if (!ofTail)
        {
            _probabilities[group] = cut.Probability;
        }
    }

    /// <summary>The best plan as far as the cuts know, and a cost that no plan is below; null where the obstacles leave no plan.</summary>
    /// <param name="upperBound">The cost of any plan.</param>
    public (Trial Trial, double LowerBound)? Minimise(double upperBound)
    {
        if (Solve(_minimising, upperBound, projection: null) is not { } trial)
        {
            return null;
        }

        var duals = _warm.RowDuals[_firstCutRow..].ToArray();
        BindingCuts = [.. _written.Select((cut, index) => Binding(cut, duals[index])).Where(cut => cut.Dual > 1e-9)];
        return (trial, _money * _warm.Program.DualBound(_warm.RowDuals));
    }

    /// <summary>The nearest plan that the cuts put at a level of cost or below; null where rounding leaves none.</summary>
    public Trial? Project(Distance distance, double level, double upperBound) =>
        Solve(_projecting, upperBound, (distance, level / _money));

    private BindingCut Binding(PooledCut cut, double dual) =>
        new(cut.Origin, dual, cut.Cut.ProfitsPerMw.Select(profit => profit * _money / cut.Cut.Probability));

    private Trial? Solve(Basis basis, double upperBound, (Distance Distance, double Level)? projection)
    {
        basis.Extend(NextCutKey);
        do
        {
            _warm.Clear();
            _levelRow = projection is null ? null : _warm.AddRow(FirstDistanceKey - 1, (_cheapestYear * _years) - 1, projection.Value.Level);
            AddPurchases();
            AddOperatingCosts(upperBound / _money);
            AddSiteLimits();
            AddObstacles(clearanceKwh: projection is null ? 0 : ClearanceKwh);
            AddCuts(basis);
            projection?.Distance.Write(_warm, FirstDistanceKey, _model.Problem.Storage.SiteLimitMw);
            if (_warm.Solve(basis, 1e-9, CancellationToken.None) != LpStatus.Optimal)
            {
                return null;
            }
        }
        while (AdmitViolatedCuts(basis));

        ReleaseSlackCuts(basis);
        var values = _warm.Values.ToArray();
        return new(
            [.. values.Take(_schedule.Size).Select(mw => mw < 1e-9 ? 0 : mw)],
            _risk is null ? [] : [.. Enumerable.Range(0, Epochs).Select(epoch => _money * values[ThresholdColumn(epoch)])]);
    }

    private int CostColumn(int epoch, int group) => _schedule.Size + (epoch * _groups) + group;

    private int ExcessColumn(int epoch, int group) => CostColumn(Epochs + epoch, group);

    private int ThresholdColumn(int epoch) => CostColumn(2 * Epochs, epoch);

    /// <summary>0 ≤ MW bought ≤ the site's limit (2).</summary>
    private void AddPurchases()
    {
        foreach (var costPerMw in _schedule.CostPerMw)
        {
            AddColumn(costPerMw / _money, 0, _model.Problem.Storage.SiteLimitMw);
        }
    }

    /// <summary>
    /// In a projection the cost goes into the level's row, and only a trace of it into the objective, to hold each θ down to its cuts.
    /// </summary>
    private void AddColumn(double cost, double lower, double upper)
    {
        var column = _warm.AddColumn(_warm.Program.Columns, _levelRow is null ? cost : 1e-6 * cost, lower, upper);
        if (_levelRow is { } row)
        {
            _warm.Program.Set(row, column, cost);
        }
    }

    /// <summary>The simplex needs finite bounds. These cut off no optimum, so the dual bound stays a true one.</summary>
    private void AddOperatingCosts(double upperBound)
    {
        var weight = _risk?.Weight ?? 0;
        AddColumnForEachGroup(1 - weight, _cheapestYear);
        if (_risk is null)
        {
            return;
        }

        AddColumnForEachGroup(weight / (1 - _risk.Level), 0);
        var room = upperBound - (_cheapestYear * _years);
        foreach (var epoch in _schedule.Epochs)
        {
            AddColumn(epoch.Weight * weight, _cheapestYear, _cheapestYear + (room / (epoch.Weight * weight)));
        }

        AddExcessOfMeans();
    }

    private void AddColumnForEachGroup(double cost, double least)
    {
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            for (var group = 0; group < _groups; group++)
            {
                var column = _warm.Program.Columns;
                var most = 1 + Math.Max(_ceilings[column], _ceilings[CostColumn(epoch, group)]) - _cheapestYear;
                AddColumn(_schedule.Epochs[epoch].Weight * cost, least * _probabilities[group], most);
            }
        }
    }

    /// <summary>A group's expected excess is at least the excess of its mean; for a single path that is all there is to it.</summary>
    private void AddExcessOfMeans()
    {
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            for (var group = 0; group < _groups; group++)
            {
                var key = FirstDistanceKey - 2 - (epoch * _groups) - group;
                var (excess, cost, threshold) = (ExcessColumn(epoch, group), CostColumn(epoch, group), ThresholdColumn(epoch));
                AddRowAbove(key, 0, [(excess, 1), (cost, -1), (threshold, _probabilities[group])]);
            }
        }
    }

    /// <summary>In each epoch, the MW in service at a site ≤ its limit (3).</summary>
    private void AddSiteLimits()
    {
        var sites = _model.Fleet.Sites.Length;
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            var first = _warm.Program.Rows;
            for (var site = 0; site < sites; site++)
            {
                _warm.AddRow(_columns + (epoch * sites) + site, -1, _model.Problem.Storage.SiteLimitMw);
            }

            foreach (var item in _schedule.Serving[epoch])
            {
                _warm.Program.Set(first + _model.Fleet.SiteOf(_schedule.UnitOf(item)), item, 1);
            }
        }
    }

    /// <summary>Profits · MW in service ≥ the imbalance without storage.</summary>
    private void AddObstacles(double clearanceKwh)
    {
        foreach (var (key, (epoch, _, _, cut)) in _obstacles)
        {
            var row = AddRowAbove(key, (KwhPerMwh * cut.Bound) + clearanceKwh, [], KwhPerMwh * MostProfit(cut.ProfitsPerMw));
            AddProfits(row, epoch, KwhPerMwh, cut.ProfitsPerMw);
        }
    }

    private void AddCuts(Basis basis)
    {
        _written.Clear();
        _firstCutRow = _warm.Program.Rows;
        foreach (var cut in _pool)
        {
            if (basis[cut.Key] == BasisStatus.Absent)
            {
                continue;
            }

            _written.Add(cut);
            var mostProfit = MostProfit(cut.Cut.ProfitsPerMw);
            var row = cut.TailProbability > 0
                ? AddRowAbove(cut.Key, cut.Cut.Bound, [(cut.Column, 1), (ThresholdColumn(cut.Epoch), cut.TailProbability)], mostProfit)
                : AddRowAbove(cut.Key, cut.Cut.Bound, [(cut.Column, 1)], mostProfit);
            AddProfits(row, cut.Epoch, 1, cut.Cut.ProfitsPerMw);
        }
    }

    private void AddProfits(int row, int epoch, double multiple, double[] profitsPerMw)
    {
        foreach (var item in _schedule.Serving[epoch])
        {
            _warm.Program.Set(row, item, multiple * profitsPerMw[_schedule.UnitOf(item)]);
        }
    }

    private double MostProfit(double[] profitsPerMw) =>
        TensorPrimitives.Sum<double>(profitsPerMw) * _model.Problem.Storage.SiteLimitMw * _model.Grids.Length;

    /// <summary>A row with a lower bound, and an upper one that it cannot reach.</summary>
    private int AddRowAbove(int key, double lower, ReadOnlySpan<(int Column, double Value)> terms, double mostOfOtherTerms = 0)
    {
        var program = _warm.Program;
        var upper = 1 + mostOfOtherTerms;
        foreach (var (column, value) in terms)
        {
            upper += Math.Max(value * program.ColumnLower[column], value * program.ColumnUpper[column]);
        }

        var row = _warm.AddRow(key, lower, Math.Max(lower + 1, upper));
        foreach (var (column, value) in terms)
        {
            program.Set(row, column, value);
        }

        return row;
    }

    /// <summary>Admits the most violated cut of each column.</summary>
    private bool AdmitViolatedCuts(Basis basis)
    {
        var values = _warm.Values.ToArray();
        var inService = Enumerable.Range(0, Epochs).Select(epoch => _schedule.InService(epoch, values)).ToArray();
        var worst = new (double Violation, int Key)[_columns];
        foreach (var cut in _pool)
        {
            var threshold = cut.TailProbability > 0 ? cut.TailProbability * values[ThresholdColumn(cut.Epoch)] : 0;
            cut.Slack = values[cut.Column] + threshold - cut.Cut.At(inService[cut.Epoch]);
            if (-cut.Slack > Math.Max(Tolerance, worst[cut.Column].Violation) && basis[cut.Key] == BasisStatus.Absent)
            {
                worst[cut.Column] = (-cut.Slack, cut.Key);
            }
        }

        var any = false;
        foreach (var (violation, key) in worst)
        {
            if (violation > 0)
            {
                (basis[key], any) = (BasisStatus.Basic, true);
            }
        }

        return any;
    }

    /// <summary>Keeps as many slack cuts as there are binding ones: the nearest.</summary>
    private void ReleaseSlackCuts(Basis basis)
    {
        var slack = _written.Where(cut => basis[cut.Key] == BasisStatus.Basic).OrderBy(cut => cut.Slack).ToArray();
        foreach (var cut in slack.Skip(_written.Count - slack.Length))
        {
            basis[cut.Key] = BasisStatus.Absent;
        }
    }

    /// <param name="Cut">In the master's units of money.</param>
    private sealed record PooledCut(int Key, CutOrigin Origin, int Column, double TailProbability, Cut Cut)
    {
        public int Epoch => Origin.Epoch;

        public double Slack { get; set; }
    }
}
