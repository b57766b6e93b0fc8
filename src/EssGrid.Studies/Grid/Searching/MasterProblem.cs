using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// The Benders master: a plan within the <see cref="PlanRules"/>, at its investment plus what the cuts know of its operation.
/// It answers three questions, each from a basis of its own. An answer is null where no plan of the scope meets what is asked.
/// </summary>
internal sealed class MasterProblem
{
    /// <summary>On the very edge of an imbalance the prices are those of one, so a projection stays this far from it.</summary>
    private const double ClearanceKwh = 2e-3;

    // The basis keys: these two, the items, the rules, those of a fixed schedule, the sums', the distance's, and the pool's.
    private const int LevelKey = 0;
    private const int CapKey = 1;
    private const int FirstColumnKey = 2;

    private readonly BuildSchedule _schedule;
    private readonly PlanRules _rules;
    private readonly double[] _mostMw;
    private readonly double _money;
    private readonly ServiceColumns _inService;
    private readonly int _firstSumKey;
    private readonly int _firstDistanceKey;
    private readonly WarmProgram _warm = new();
    private readonly Basis _cheapest = new();
    private readonly Basis _furthest = new();
    private readonly Basis _nearest = new();

    /// <param name="typicalCost">The cost of any plan, which sets the scale.</param>
    public MasterProblem(GridModel model, int groups, Risk? risk, double typicalCost)
    {
        _schedule = model.Schedule;
        _rules = model.Rules;
        _mostMw = [.. Enumerable.Range(0, _schedule.Size).Select(_schedule.MostMwOf)];

        // In these units the simplex's absolute tolerances are far below any gap that can be asked for.
        _money = 1e-5 * Math.Max(1, Math.Abs(typicalCost));
        _inService = new(_schedule);
        _firstSumKey = FirstColumnKey + (2 * _schedule.Size) + _rules.OfBatteries.Length + _rules.OfAlternatives.Length;
        _firstDistanceKey = _firstSumKey + (2 * _inService.Sums);
        Cuts = new(model, _inService, groups, risk, _money, _firstDistanceKey + (Distance.KeysPerCapacity * _schedule.Epochs.Length * model.Capacities));
    }

    public CutPool Cuts { get; }

    /// <summary>The best plan as far as the cuts know, and a cost that no plan of the scope is below.</summary>
    public Relaxation? Cheapest(Scope scope) => Solve(_cheapest, new(scope)) ? Read(_money) : null;

    /// <summary>The cuts on which that bound rests.</summary>
    public List<BindingCut> BindingCuts(Scope scope) => Cheapest(scope) is null ? [] : Cuts.Binding(_warm.RowDuals.ToArray());

    /// <summary>Of the plans that the cuts put at a level of cost or below, the one with the least weighted sum, and a bound on that sum.</summary>
    /// <param name="weights">One for each item.</param>
    public Relaxation? Furthest(Scope scope, double[] weights, double level) =>
        Cheapest(scope)?.Bound <= level && Solve(_furthest, new(scope) { Level = level, Weights = weights }) ? Read(1) : null;

    /// <summary>The nearest plan that the cuts put at a level of cost or below. Rounding may leave none.</summary>
    /// <param name="cap">The most that a weighted sum of its items may be.</param>
    public Trial? Project(Scope scope, Distance distance, double level, (double[] Weights, double Most)? cap = null) =>
        Solve(_nearest, new(scope) { Level = level, Distance = distance, Cap = cap }) ? ReadTrial() : null;

    private bool Solve(Basis basis, Question question)
    {
        basis.Extend(Cuts.NextKey);
        var (lower, upper) = BoundsWithin(question.Scope);
        do
        {
            _warm.Clear();
            AddColumns(question, lower, upper);
            AddRules(question.Scope);
            AddCap(question.Cap);
            Cuts.AddRows(_warm, basis, question.Distance is null ? 0 : ClearanceKwh);
            question.Distance?.Write(_warm, _inService, _firstDistanceKey);
            if (_warm.Solve(basis, 1e-9, CancellationToken.None) != LpStatus.Optimal)
            {
                return false;
            }
        }
        while (Cuts.AdmitViolated(_warm.Values, basis));

        Cuts.ReleaseSlack(basis);
        return true;
    }

    private Relaxation Read(double scale) => new(ReadTrial(), scale * _warm.Program.DualBound(_warm.RowDuals));

    private Trial ReadTrial()
    {
        var values = _warm.Values.ToArray();
        return new([.. values.Take(_schedule.Size).Select(mw => mw < 1e-9 ? 0 : mw)], Cuts.Thresholds(values));
    }

    /// <summary>0 ≤ MW bought ≤ the limit (2), but for what the scope has settled.</summary>
    private (double[] Lower, double[] Upper) BoundsWithin(Scope scope)
    {
        var (lower, upper) = (new double[_schedule.Size], _mostMw.ToArray());
        foreach (var (item, mw) in (scope.Batteries ?? []).Index().Where(item => _schedule.AlternativeOf(item.Index) is null))
        {
            lower[item] = upper[item] = mw;
        }

        foreach (var (choice, isUsed) in scope.Chosen)
        {
            lower[choice] = upper[choice] = isUsed ? _mostMw[choice] : 0;
            foreach (var item in isUsed ? [] : _schedule.BatteriesIn(choice))
            {
                upper[item] = 0;
            }
        }

        return (lower, upper);
    }

    /// <summary>With a level the cost goes into its row. In a projection a trace of it stays in the objective, to hold each θ down to its cuts.</summary>
    private void AddColumns(Question question, double[] lower, double[] upper)
    {
        var least = (Cuts.CheapestYear * _schedule.Epochs.Sum(epoch => epoch.Weight)) - 1;
        int? levelRow = question.Level is { } level ? _warm.AddRow(LevelKey, least, Math.Max(least, level / _money)) : null;
        var share = levelRow is null ? 1 : question.Weights is null ? 1e-6 : 0;
        foreach (var (item, cost) in _schedule.CostPerMw.Index())
        {
            Add(FirstColumnKey + item, cost / _money, lower[item], upper[item], question.Weights?[item] ?? 0);
        }

        _inService.Write(_warm, _firstSumKey);
        foreach (var (key, cost, from, upTo) in Cuts.Columns())
        {
            Add(key, cost, from, upTo, weight: 0);
        }

        void Add(int key, double cost, double from, double upTo, double weight)
        {
            var column = _warm.AddColumn(key, (share * cost) + weight, from, upTo);
            if (levelRow is { } row)
            {
                _warm.Program.Set(row, column, cost);
            }
        }
    }

    private void AddRules(Scope scope)
    {
        var key = FirstColumnKey + _schedule.Size;
        foreach (var (index, rule) in _rules.OfAlternatives.Concat(scope.Batteries is null ? _rules.OfBatteries : []).Index())
        {
            AddRow(key + index, rule);
        }

        key += _rules.OfAlternatives.Length + _rules.OfBatteries.Length;
        foreach (var twins in scope.IsFixedSchedule ? _rules.Twins : [])
        {
            foreach (var item in twins[1..])
            {
                AddRow(key + item, new(0, 0, [(item, 1), (twins[0], -1)]));
            }
        }
    }

    private void AddCap((double[] Weights, double Most)? cap)
    {
        if (cap is var (weights, most))
        {
            var least = weights.Zip(_mostMw, (weight, mostMw) => Math.Min(0, weight) * mostMw).Sum() - 1;
            AddRow(CapKey, new(Math.Min(least, most), most, [.. weights.Index()]));
        }
    }

    private void AddRow(int key, Rule rule)
    {
        var row = _warm.AddRow(key, rule.Lower, rule.Upper);
        foreach (var (column, value) in rule.Terms)
        {
            _warm.Program.Set(row, column, value);
        }
    }

    /// <summary>With no more than a scope, it asks for the least cost.</summary>
    private sealed record Question(Scope Scope)
    {
        public double? Level { get; init; }

        public double[]? Weights { get; init; }

        public Distance? Distance { get; init; }

        public (double[] Weights, double Most)? Cap { get; init; }
    }
}

/// <summary>What is best as far as the cuts know, with sites used in shares.</summary>
/// <param name="Bound">No plan of the scope does better.</param>
internal sealed record Relaxation(Trial Trial, double Bound);
