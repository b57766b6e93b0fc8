using System.Numerics.Tensors;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// A master's columns for the cost of operation, and its cuts. For each epoch and group of paths a cost θ lies above its cuts. Under
/// risk each epoch also has a threshold η, and each group an expected excess over it (Rockafellar and Uryasev 2000).
/// Cuts wait here, and are in the program only while they matter. Those of obstacles are always in it.
/// </summary>
internal sealed class CutPool
{
    private const double Tolerance = 1e-6;

    /// <summary>An obstacle's row is in kWh, so that the simplex's tolerance is far below that of an imbalance.</summary>
    private const double KwhPerMwh = 1000;

    private readonly BuildSchedule _schedule;
    private readonly ServiceColumns _inService;
    private readonly Risk? _risk;
    private readonly int _groups;
    private readonly double _money;
    private readonly int _firstColumn;
    private readonly int _firstKey;
    private readonly List<PooledCut> _pool = [];
    private readonly List<PooledCut> _written = [];
    private readonly List<(int Key, Obstacle Obstacle)> _obstacles = [];
    private readonly double[] _probabilities;

    /// <summary>For each θ and excess, the most that a cut can ask of it; for each η, the most that any cut can ask of one year.</summary>
    private readonly double[] _ceilings;
    private int _firstCutRow;

    /// <param name="money">What a unit of cost in the program stands for.</param>
    /// <param name="firstKey">It has all the basis keys from here on.</param>
    public CutPool(GridModel model, ServiceColumns inService, int groups, Risk? risk, double money, int firstKey)
    {
        _schedule = model.Schedule;
        _groups = groups;
        _risk = risk;
        _money = money;
        _firstColumn = model.Schedule.Size + inService.Sums;
        _inService = inService;
        _firstKey = firstKey;
        CheapestYear = model.CheapestConceivableYear() / money;
        _ceilings = new double[Epochs * (risk is null ? groups : (2 * groups) + 1)];
        _probabilities = new double[groups];
    }

    /// <summary>In the program's units.</summary>
    public double CheapestYear { get; }

    /// <summary>The columns have the first keys, and the rows of the excess the next.</summary>
    public int NextKey => _firstKey + _ceilings.Length + (Epochs * _groups) + _pool.Count + _obstacles.Count;

    private int Epochs => _schedule.Epochs.Length;

    public void Add(Obstacle obstacle) => _obstacles.Add((NextKey, obstacle));

    /// <param name="ofTail">Whether it bounds the excess over the threshold, and not the cost itself.</param>
    public void Add(CutOrigin origin, Cut cut, bool ofTail)
    {
        var (epoch, group, _) = origin;
        var place = ofTail ? Excess(epoch, group) : Cost(epoch, group);
        TensorPrimitives.Divide(cut.ProfitsPerMw, _money, cut.ProfitsPerMw);
        cut = cut with { Bound = cut.Bound / _money };
        _pool.Add(new(NextKey, origin, place, ofTail ? cut.Probability : 0, cut, cut.MostProfit(_schedule.MostMw)));
        var highest = cut.Bound + cut.MostLoss(_schedule.MostMw);
        _ceilings[place] = Math.Max(_ceilings[place], highest);
        if (_risk is not null && cut.Probability > 0)
        {
            _ceilings[Threshold(epoch)] = Math.Max(_ceilings[Threshold(epoch)], highest / cut.Probability);
        }

        if (!ofTail)
        {
            _probabilities[group] = cut.Probability;
        }
    }

    /// <summary>The simplex needs finite bounds. These cut off no optimum, so the dual bound stays a true one.</summary>
    public IEnumerable<(int Key, double Cost, double Lower, double Upper)> Columns()
    {
        var weight = _risk?.Weight ?? 0;
        for (var place = 0; place < _ceilings.Length; place++)
        {
            var (epoch, group) = (place / _groups % Epochs, place % _groups);
            var most = 1 + Math.Max(_ceilings[place], _ceilings[Cost(epoch, group)]) - CheapestYear;
            yield return place < Excess(0, 0)
                ? (_firstKey + place, _schedule.Epochs[epoch].Weight * (1 - weight), CheapestYear * _probabilities[group], most)
                : place < Threshold(0)
                ? (_firstKey + place, _schedule.Epochs[epoch].Weight * weight / (1 - _risk!.Level), 0, most)
                : (_firstKey + place, _schedule.Epochs[place - Threshold(0)].Weight * weight, CheapestYear, 1 + _ceilings[place]);
        }
    }

    /// <summary>Writes the obstacles, and the cuts whose keys the basis holds.</summary>
    /// <param name="clearanceKwh">How far to stay from the edge of an imbalance.</param>
    public void AddRows(WarmProgram warm, Basis basis, double clearanceKwh)
    {
        AddExcessOfMeans(warm);
        foreach (var (key, (epoch, _, _, cut)) in _obstacles)
        {
            // Profits · MW in service ≥ the imbalance with none.
            var row = AddRowAbove(warm, key, (KwhPerMwh * cut.Bound) + clearanceKwh, [], KwhPerMwh * cut.MostProfit(_schedule.MostMw));
            AddProfits(warm, row, epoch, KwhPerMwh, cut.ProfitsPerMw);
        }

        _written.Clear();
        _firstCutRow = warm.Program.Rows;
        foreach (var cut in _pool)
        {
            if (basis[cut.Key] != BasisStatus.Absent)
            {
                _written.Add(cut);
                var row = cut.TailProbability > 0
                    ? AddRowAbove(warm, cut.Key, cut.Cut.Bound, [(cut.Place, 1), (Threshold(cut.Epoch), cut.TailProbability)], cut.MostProfit)
                    : AddRowAbove(warm, cut.Key, cut.Cut.Bound, [(cut.Place, 1)], cut.MostProfit);
                AddProfits(warm, row, cut.Epoch, 1, cut.Cut.ProfitsPerMw);
            }
        }
    }

    /// <summary>Admits the most violated cut of each column. False where none is violated.</summary>
    public bool AdmitViolated(ReadOnlySpan<double> solution, Basis basis)
    {
        var inService = new double[Epochs][];
        for (var epoch = 0; epoch < Epochs; epoch++)
        {
            inService[epoch] = _schedule.InService(epoch, solution);
        }

        var values = solution[_firstColumn..];
        var worst = new (double Violation, int Key)[_ceilings.Length];
        foreach (var cut in _pool)
        {
            var threshold = cut.TailProbability > 0 ? cut.TailProbability * values[Threshold(cut.Epoch)] : 0;
            cut.Slack = values[cut.Place] + threshold - cut.Cut.At(inService[cut.Epoch]);
            if (-cut.Slack > Math.Max(Tolerance, worst[cut.Place].Violation) && basis[cut.Key] == BasisStatus.Absent)
            {
                worst[cut.Place] = (-cut.Slack, cut.Key);
            }
        }

        var violated = Array.FindAll(worst, cut => cut.Violation > 0);
        Array.ForEach(violated, cut => basis[cut.Key] = BasisStatus.Basic);
        return violated.Length > 0;
    }

    /// <summary>Keeps as many slack cuts as there are binding ones: the nearest.</summary>
    public void ReleaseSlack(Basis basis)
    {
        var slack = _written.Where(cut => basis[cut.Key] == BasisStatus.Basic).OrderBy(cut => cut.Slack).ToArray();
        foreach (var cut in slack.Skip(_written.Count - slack.Length))
        {
            basis[cut.Key] = BasisStatus.Absent;
        }
    }

    /// <summary>The cuts on which the last solve rests.</summary>
    public List<BindingCut> Binding(double[] rowDuals) =>
    [
        .. _written.Zip(rowDuals.Skip(_firstCutRow)).Where(cut => cut.Second > 1e-9).Select(each =>
            new BindingCut(each.First.Origin, each.Second, each.First.Cut.ProfitsPerMw.Select(profit => profit * _money / each.First.Cut.Probability))),
    ];

    /// <summary>For each epoch, the operating cost above which a path counts as tail; empty without risk.</summary>
    public double[] Thresholds(double[] solution) => _risk is null ? [] : [.. solution.Skip(_firstColumn + Threshold(0)).Take(Epochs).Select(cost => _money * cost)];

    private int Cost(int epoch, int group) => (epoch * _groups) + group;

    private int Excess(int epoch, int group) => Cost(Epochs + epoch, group);

    private int Threshold(int epoch) => Cost(2 * Epochs, epoch);

    /// <summary>A group's expected excess is at least the excess of its mean; for a single path that is all there is to it.</summary>
    private void AddExcessOfMeans(WarmProgram warm)
    {
        for (var place = 0; _risk is not null && place < Epochs * _groups; place++)
        {
            var (epoch, group) = Math.DivRem(place, _groups);
            AddRowAbove(warm, _firstKey + _ceilings.Length + place, 0, [(Excess(epoch, group), 1), (place, -1), (Threshold(epoch), _probabilities[group])]);
        }
    }

    private void AddProfits(WarmProgram warm, int row, int epoch, double multiple, double[] profitsPerMw)
    {
        var mostMw = warm.Program.ColumnUpper;
        for (var capacity = 0; capacity < profitsPerMw.Length; capacity++)
        {
            if (_inService[epoch, capacity] is { } column && mostMw[column] > 0)
            {
                warm.Program.Set(row, column, multiple * profitsPerMw[capacity]);
            }
        }
    }

    /// <summary>A row with a lower bound, and an upper one that it cannot reach.</summary>
    private int AddRowAbove(WarmProgram warm, int key, double lower, ReadOnlySpan<(int Place, double Value)> terms, double mostProfit = 0)
    {
        var program = warm.Program;
        var upper = 1 + (2 * mostProfit);
        foreach (var (place, value) in terms)
        {
            upper += Math.Max(value * program.ColumnLower[_firstColumn + place], value * program.ColumnUpper[_firstColumn + place]);
        }

        var row = warm.AddRow(key, lower, Math.Max(lower + 1, upper));
        foreach (var (place, value) in terms)
        {
            program.Set(row, _firstColumn + place, value);
        }

        return row;
    }

    /// <param name="Place">That of the θ or the excess which it bounds.</param>
    /// <param name="Cut">In the program's units of money.</param>
    private sealed record PooledCut(int Key, CutOrigin Origin, int Place, double TailProbability, Cut Cut, double MostProfit)
    {
        public int Epoch => Origin.Epoch;

        public double Slack { get; set; }
    }
}
