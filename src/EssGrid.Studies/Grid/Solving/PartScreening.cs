using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// Keeps a sized part in a period's program only while it has work to do there; on most days most have none. A part that is out is
/// valued alone at the period's prices, by the statement's shortcut or else by its own small program.
/// </summary>
internal sealed class PartScreening
{
    private const int FirstAdmitted = 8;

    private readonly PeriodInputs _inputs;
    private readonly PeriodPrices _prices;
    private readonly DualBound _bound;
    private readonly Basis _basis;
    private readonly double _typicalPrice;
    private readonly IShortcut? _shortcut;
    private readonly WarmProgram _own;
    private readonly StatementWriter _writer;
    private readonly List<(double Loss, int Part)> _found = [];
    private readonly double[] _shares;
    private bool _shortcutIsCurrent;

    /// <param name="own">A program that is free between calls.</param>
    public PartScreening(GridModel model, PeriodInputs inputs, PeriodPrices prices, DualBound bound, WarmProgram own, Basis basis)
    {
        _inputs = inputs;
        _prices = prices;
        _bound = bound;
        _basis = basis;
        _own = own;
        _typicalPrice = model.TypicalPrice;
        _shortcut = inputs.Statement.Shortcut?.Invoke();
        _writer = new(inputs, own, basis);
        _shares = new double[model.Capacities];
        ProfitsPerMw = new double[model.Capacities];
    }

    /// <summary>By capacity. All hold after <see cref="FindAllProfits"/>.</summary>
    public double[] ProfitsPerMw { get; }

    private ImmutableArray<Part> Parts => _inputs.Statement.SizedParts;

    /// <summary>At new prices, admits the most profitable of the parts that are built and missing. False where none is.</summary>
    public bool Admit(ReadOnlySpan<double> capacities, int round)
    {
        _shortcutIsCurrent = false;
        _found.Clear();
        for (var index = 0; index < Parts.Length; index++)
        {
            var part = Parts[index];
            if (part.SizeAt(capacities) is > 0 and var size && !IsPresent(part))
            {
                ValueAlone(part, capacities);
                if (ProfitOf(part, capacities) is var profit && profit > 1e-8 * _typicalPrice * size)
                {
                    _found.Add((-profit, index));
                }
            }
        }

        _found.Sort();
        foreach (var (_, index) in _found.Take(FirstAdmitted << Math.Min(round, 16)))
        {
            // Its best operation at these prices is a basis that disturbs no other price.
            if (Parts[index].HasShortcut)
            {
                SolveAlone(Parts[index], capacities);
            }

            _basis[_inputs.FirstKey + Parts[index].Key] = BasisStatus.Basic;
        }

        return _found.Count > 0;
    }

    public void AdmitBuilt(ReadOnlySpan<double> capacities)
    {
        foreach (var part in Parts)
        {
            if (part.SizeAt(capacities) > 0)
            {
                _basis[_inputs.FirstKey + part.Key] = BasisStatus.Basic;
            }
        }
    }

    /// <summary>Once nothing more is admitted, finds every part's coefficient in the cut, built or not.</summary>
    public void FindAllProfits(ReadOnlySpan<double> capacities)
    {
        UseShortcut();
        foreach (var part in Parts)
        {
            var isBuilt = part.SizeAt(capacities) > 0;
            if (isBuilt && IsPresent(part))
            {
                // The prices of its own rows make the cut touch, which a shortcut need not.
                var shortcutProfit = ProfitsPerMw[part.Capacities[0]];
                _bound.FindProfits(part, ProfitsPerMw);
                ref var profit = ref ProfitsPerMw[part.Capacities[0]];
                profit = part.HasShortcut ? Math.Min(profit, shortcutProfit) : profit;
            }
            else if (!isBuilt && !part.HasShortcut)
            {
                _basis[_inputs.FirstKey + part.Key] = BasisStatus.Absent;
                ValueAlone(part, capacities);
            }
        }
    }

    /// <summary>Takes out the parts that stood idle, unless they set a price.</summary>
    public void ReleaseIdle(PeriodProgram program, PeriodDispatch dispatch)
    {
        foreach (var part in program.Parts)
        {
            var isIdle = true;
            foreach (var column in part.Columns)
            {
                isIdle &= !dispatch.Running.Has(column.Index);
            }

            if (isIdle)
            {
                TryRelease(part);
            }
        }
    }

    /// <summary>Takes out the parts that are not built, unless they set a price: then one more solve, at size 0, pivots them out.</summary>
    public void ReleaseUnbuilt(ReadOnlySpan<double> capacities)
    {
        foreach (var part in Parts)
        {
            if (IsPresent(part) && part.SizeAt(capacities) == 0)
            {
                TryRelease(part);
            }
        }
    }

    private bool IsPresent(Part part) => _basis[_inputs.FirstKey + part.Key] != BasisStatus.Absent;

    private double ProfitOf(Part part, ReadOnlySpan<double> capacities)
    {
        var profit = 0.0;
        foreach (var capacity in part.Capacities)
        {
            profit += ProfitsPerMw[capacity] * capacities[capacity];
        }

        return profit;
    }

    private void UseShortcut()
    {
        if (!_shortcutIsCurrent)
        {
            _shortcut?.FindProfits(_prices, ProfitsPerMw);
            _shortcutIsCurrent = true;
        }
    }

    private void ValueAlone(Part part, ReadOnlySpan<double> capacities)
    {
        if (part.HasShortcut)
        {
            UseShortcut();
            return;
        }

        SolveAlone(part, capacities);
        foreach (var row in part.Rows)
        {
            _prices.Read(row, _writer.Rows[row.Index], _own.RowDuals, 1);
        }

        _bound.FindProfits(part, ProfitsPerMw);
    }

    /// <summary>Operates one MW of the part at the period's prices, from and into its own keys of the path's basis.</summary>
    private void SolveAlone(Part part, ReadOnlySpan<double> capacities)
    {
        var size = part.SizeAt(capacities);
        foreach (var capacity in part.Capacities)
        {
            _shares[capacity] = size > 0 ? capacities[capacity] / size : 1.0 / part.Capacities.Length;
        }

        _own.Clear();
        _writer.Clear();
        foreach (var column in part.Columns)
        {
            _writer.Add(column, _prices.NetCosts(column), _shares);
        }

        foreach (var row in part.Rows)
        {
            _writer.Add(row, _shares, evenIfLazy: true);
        }

        if (_own.Solve(_basis, 1e-7 * _typicalPrice, CancellationToken.None) is not LpStatus.Optimal and var status)
        {
            throw new InvalidOperationException($"The program of one part, which may always stand idle, was found {status}.");
        }

        ForgetSlackLazyRows(part);
    }

    private void ForgetSlackLazyRows(Part part)
    {
        foreach (var row in part.Rows)
        {
            for (int key = _inputs.FirstKey + row.Key, end = key + _inputs.Hours; row.IsLazy && key < end; key++)
            {
                _basis[key] = _basis[key] == BasisStatus.Basic ? BasisStatus.Absent : _basis[key];
            }
        }
    }

    /// <summary>
    /// A part with more basic variables than rows is marginal for some other row, and the basis cannot spare it.
    /// One that is valued by its own program keeps its statuses, as the start of that.
    /// </summary>
    private void TryRelease(Part part)
    {
        var (first, end) = (_inputs.FirstKey + part.Key, _inputs.FirstKey + part.EndKey);
        var firstRow = part.Rows.Count > 0 ? _inputs.FirstKey + part.Rows[0].Key : end;
        var surplus = 0;
        for (var key = first + 1; key < end; key++)
        {
            surplus += (_basis[key] == BasisStatus.Basic ? 1 : 0) - (key >= firstRow && _basis[key] != BasisStatus.Absent ? 1 : 0);
        }

        for (var key = first; surplus <= 0 && key < (part.HasShortcut ? end : first + 1); key++)
        {
            _basis[key] = BasisStatus.Absent;
        }
    }
}
