using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// The linear program of a month whose days are tied by its peaks. Power is in units of the highest load, energy in that power for
/// one step, and money in what that energy costs at the highest price. One instance serves one thread.
/// </summary>
internal sealed class MonthProgram
{
    private const double TieBreak = 1e-8;

    private readonly WarmProgram _lp = new();
    private readonly List<Stretch> _stretches = [];
    private readonly List<(int Column, double PerKw, double PerKwh)> _sizedColumns = [];
    private readonly List<int> _stretchKeys = [];
    private readonly List<int> _midnightLevels = [];
    private readonly List<int> _cycleRows = [];
    private readonly Dictionary<ulong, int> _purchaseLimits = [];
    private double[] _reducedCosts = [];
    private int _keys;
    private int _peaks;
    private int _lastLevel;
    private double _unitKw;
    private double _unitPrice;
    private double _stepHours;
    private double _mostBought;

    /// <summary>Every step has all these keys, so that a basis still fits when another power cuts the days into other stretches.</summary>
    private enum StepKey
    {
        Balance,
        Level,
        PeakRow,
        PvForPeak,
        ChargeFromPv,
        ChargeFromGrid,
        DischargeForGrid,
        DischargeForPv,
        Count,
    }

    /// <summary>The month's least bill, less a constant, and its slopes.</summary>
    /// <param name="basis">Where the last solve of this month ended; it is updated.</param>
    public Tangent Solve(Scenario month, BatteryType battery, Size size, Basis basis, CancellationToken cancellation)
    {
        Begin(month, size);
        AddPeaks(month);
        AddPurchaseLimits(month);
        AddDays(month, battery, size);
        Complete(basis);
        if (_lp.Solve(basis, TieBreak, cancellation) is var status and not LpStatus.Optimal)
        {
            throw new InvalidOperationException($"The linear program of {month.Name} is {status}, though a battery at rest solves it.");
        }

        return Cost(battery);
    }

    /// <summary>Of the last solve.</summary>
    public MonthPlan Plan() => new(
        [.. _lp.Values[.._peaks].ToArray().Select(peak => peak * _unitKw)],
        [.. _midnightLevels.Select(level => _lp.Values[level] * _unitKw * _stepHours)]);

    private void Begin(Scenario month, Size size)
    {
        _lp.Clear();
        _sizedColumns.Clear();
        _stretchKeys.Clear();
        _midnightLevels.Clear();
        _cycleRows.Clear();
        _purchaseLimits.Clear();
        _keys = 0;
        _peaks = month.DemandCostPerKw.Length;
        _stepHours = month.Days[0].StepHours;
        _unitKw = month.Days.Max(day => day.LoadKw.Max()) is > 0 and var peakKw ? peakKw : 1;
        var highestPrice = month.Days.Max(day => Math.Max(day.BuyPerKwh.Max(), day.SellPerKwh.Max()));
        _unitPrice = Math.Max(highestPrice, month.DemandCostPerKw.Max() / 100) is > 0 and var price ? price : 1;
        _mostBought = 2 + (size.PowerKw / _unitKw);
    }

    /// <summary>The first columns: one peak for each charge.</summary>
    private void AddPeaks(Scenario month)
    {
        foreach (var (charge, costPerKw) in month.DemandCostPerKw.Index())
        {
            _purchaseLimits[1UL << charge] = _lp.AddColumn(_keys++, costPerKw / _stepHours / _unitPrice, 0, _mostBought);
        }
    }

    /// <summary>Steps that count toward several charges share a column below all those peaks, which leaves one row a step.</summary>
    private void AddPurchaseLimits(Scenario month)
    {
        foreach (var charges in month.OverlappingCharges)
        {
            var limit = _purchaseLimits[charges] = _lp.AddColumn(_keys++, 0, 0, _mostBought);
            for (var left = charges; left != 0; left &= left - 1)
            {
                var row = _lp.AddRow(_keys++, -2 * _mostBought, 0);
                _lp.Program.Set(row, limit, 1);
                _lp.Program.Set(row, (int)ulong.TrailingZeroCount(left), -1);
            }
        }
    }

    /// <summary>The level carries across midnight, and the month ends at the level at which it began.</summary>
    private void AddDays(Scenario month, BatteryType battery, Size size)
    {
        var lowestPeaksKw = Array.ConvertAll(month.HighestNetKw, netKw => netKw - size.PowerKw);
        var startLevel = _lastLevel = AddLevel(_keys++, battery, size);
        foreach (var day in month.Days)
        {
            var cycleRow = AddCycleLimit(battery, size);
            Stretch.Cut(day, size.PowerKw, lowestPeaksKw, _stretches);
            foreach (ref readonly var stretch in CollectionsMarshal.AsSpan(_stretches))
            {
                var key = _keys + (stretch.LastStep * (int)StepKey.Count);
                _stretchKeys.Add(key);
                var balanceRow = AddBalance(key, battery, size);
                AddFlows(key, day, stretch, battery, balanceRow, cycleRow);
            }

            _keys += day.Steps * (int)StepKey.Count;
            _midnightLevels.Add(_lastLevel);
        }

        var closure = _lp.AddRow(_keys++, 0, 0);
        _lp.Program.Set(closure, _lastLevel, 1);
        _lp.Program.Set(closure, startLevel, -1);
    }

    /// <summary>Σ discharge / ηd ≤ cycles × usable energy, over a day.</summary>
    private int AddCycleLimit(BatteryType battery, Size size)
    {
        var key = _keys++;
        if (battery.MaxCyclesPerDay is not { } cycles)
        {
            return -1;
        }

        _cycleRows.Add(_lp.AddRow(key, -1, cycles * UsablePerKwh(battery) * size.EnergyKwh));
        return _cycleRows[^1];
    }

    /// <summary>level = the level before + ηc × charge − discharge / ηd.</summary>
    private int AddBalance(int key, BatteryType battery, Size size)
    {
        var row = _lp.AddRow(key + (int)StepKey.Balance, 0, 0);
        _lp.Program.Set(row, _lastLevel, -1);
        _lastLevel = AddLevel(key + (int)StepKey.Level, battery, size);
        _lp.Program.Set(row, _lastLevel, 1);
        return row;
    }

    /// <summary>0 ≤ level ≤ usable energy.</summary>
    private int AddLevel(int key, BatteryType battery, Size size)
    {
        var level = _lp.AddColumn(key, 0, 0, UsablePerKwh(battery) * size.EnergyKwh);
        _sizedColumns.Add((level, 0, UsablePerKwh(battery)));
        return level;
    }

    /// <summary>Charge and discharge come in two bands each: one changes what is bought, and one the PV that is spared.</summary>
    private void AddFlows(int key, SiteDay day, in Stretch stretch, BatteryType battery, int balanceRow, int cycleRow)
    {
        var buy = day.BuyPerKwh[stretch.LastStep];
        var sell = day.SparePvPerKwh(stretch.LastStep);
        var peakRow = stretch.Charges == 0 ? -1 : AddPeakRow(key, day, stretch);
        AddBand(StepKey.ChargeFromPv, +1, stretch.ChargeFromPv, sell, -1);
        AddBand(StepKey.ChargeFromGrid, +1, stretch.ChargeFromGrid, buy, peakRow);
        AddBand(StepKey.DischargeForGrid, -1, stretch.DischargeForGrid, buy, peakRow);
        AddBand(StepKey.DischargeForPv, -1, stretch.DischargeForPv, sell, -1);

        void AddBand(StepKey which, int sign, Band band, double price, int purchaseRow)
        {
            if (band == default)
            {
                return;
            }

            var column = _lp.AddColumn(key + (int)which, sign * price / _unitPrice, 0, band.WidthKw / _unitKw);
            _lp.Program.Set(balanceRow, column, sign > 0 ? -battery.ChargeEfficiency : 1 / battery.DischargeEfficiency);
            if (purchaseRow >= 0)
            {
                _lp.Program.Set(purchaseRow, column, sign);
            }

            if (sign < 0 && cycleRow >= 0)
            {
                _lp.Program.Set(cycleRow, column, 1 / battery.DischargeEfficiency);
            }

            if (band.PerKw > 0)
            {
                _sizedColumns.Add((column, band.PerKw / _unitKw, 0));
            }
        }
    }

    /// <summary>bought + charge − discharge − PV that would rather be sold ≤ each peak that the step counts toward.</summary>
    private int AddPeakRow(int key, SiteDay day, in Stretch stretch)
    {
        var step = stretch.LastStep;
        var row = _lp.AddRow(key + (int)StepKey.PeakRow, -3 * _mostBought, -stretch.BoughtKw / _unitKw);
        _lp.Program.Set(row, _purchaseLimits[stretch.Charges], -1);
        if (!day.UsesPvFirst(step) && day.OwnPvKw(step) > 0)
        {
            var forgone = (day.SparePvPerKwh(step) - day.BuyPerKwh[step]) / _unitPrice;
            _lp.Program.Set(row, _lp.AddColumn(key + (int)StepKey.PvForPeak, forgone, 0, day.OwnPvKw(step) / _unitKw), -1);
        }

        return row;
    }

    /// <summary>A stretch that is new to the basis starts with its level in it, which spares a pivot for each.</summary>
    private void Complete(Basis basis)
    {
        basis.Extend(_keys);
        foreach (var key in _stretchKeys)
        {
            if (basis[key + (int)StepKey.Balance] == BasisStatus.Absent)
            {
                basis[key + (int)StepKey.Balance] = BasisStatus.AtLower;
                basis[key + (int)StepKey.Level] = BasisStatus.Basic;
            }
        }
    }

    private double UsablePerKwh(BatteryType battery) => battery.UsableShare() / _unitKw / _stepHours;

    /// <summary>The optimum, and its slopes from the duals of the bounds that grow with the size.</summary>
    private Tangent Cost(BatteryType battery)
    {
        var program = _lp.Program;
        var duals = _lp.RowDuals;
        _reducedCosts = _reducedCosts.Length < program.Columns ? new double[program.Columns] : _reducedCosts;
        program.Costs.CopyTo(_reducedCosts);
        foreach (var entry in program.Entries)
        {
            _reducedCosts[entry.Column] -= duals[entry.Row] * entry.Value;
        }

        double perKw = 0, perKwh = 0;
        foreach (var sized in _sizedColumns)
        {
            perKw += Math.Min(0, _reducedCosts[sized.Column]) * sized.PerKw;
            perKwh += Math.Min(0, _reducedCosts[sized.Column]) * sized.PerKwh;
        }

        foreach (var row in _cycleRows)
        {
            perKwh += battery.MaxCyclesPerDay is { } cycles ? Math.Min(0, duals[row]) * cycles * UsablePerKwh(battery) : 0;
        }

        var money = _unitKw * _stepHours * _unitPrice;
        return new(money * TensorPrimitives.Dot(program.Costs, _lp.Values), money * perKw, money * perKwh);
    }
}
