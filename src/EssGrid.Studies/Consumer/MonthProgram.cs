using System.Numerics.Tensors;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Consumer;

/// <param name="Cost">The month's bill, less a constant.</param>
/// <param name="PeaksKw">For each demand charge.</param>
internal sealed record MonthOptimum(Tangent Cost, double[] PeaksKw);

/// <summary>
/// The linear program of a month whose days are tied by its peaks. Power is in units of the highest load, energy in that power for
/// one step, and money in what that energy costs at the highest price. One instance serves one thread.
/// </summary>
internal sealed class MonthProgram
{
    private const double TieBreak = 1e-8;

    private readonly WarmProgram _lp = new();
    private readonly List<(int Column, double PerKw, double PerKwh)> _sizedColumns = [];
    private readonly List<int> _cycleRows = [];
    private readonly Dictionary<ulong, int> _purchaseLimits = [];
    private double[] _reducedCosts = [];
    private int _keys;
    private double _unitKw;
    private double _unitPrice;
    private double _stepHours;
    private double _mostBought;

    /// <param name="basis">Where the last solve of this month ended; it is updated.</param>
    public MonthOptimum Solve(Scenario month, BatteryType battery, Size size, Basis basis, CancellationToken cancellation)
    {
        Begin(month, size);
        AddPeaks(month);
        foreach (var day in month.Days)
        {
            AddDay(day, battery, size);
        }

        basis.Extend(_keys);
        if (_lp.Solve(basis, TieBreak, cancellation) is var status and not LpStatus.Optimal)
        {
            throw new InvalidOperationException($"The linear program of {month.Name} is {status}, though a battery at rest solves it.");
        }

        return new(Cost(battery), [.. _lp.Values[..month.DemandCostPerKw.Length].ToArray().Select(peak => peak * _unitKw)]);
    }

    private void Begin(Scenario month, Size size)
    {
        _lp.Clear();
        _sizedColumns.Clear();
        _cycleRows.Clear();
        _purchaseLimits.Clear();
        _keys = 0;
        _stepHours = month.Days[0].StepHours;
        _unitKw = month.Days.Max(day => day.LoadKw.Max()) is > 0 and var peakKw ? peakKw : 1;
        _unitPrice = Math.Max(month.Days.Max(day => Math.Max(day.BuyPerKwh.Max(), day.SellPerKwh.Max())), month.DemandCostPerKw.Max() / 100);
        _unitPrice = _unitPrice > 0 ? _unitPrice : 1;
        _mostBought = 2 + (size.PowerKw / _unitKw);
    }

    /// <summary>The first columns: one peak for each charge.</summary>
    private void AddPeaks(Scenario month)
    {
        foreach (var costPerKw in month.DemandCostPerKw)
        {
            _lp.AddColumn(_keys++, costPerKw / _stepHours / _unitPrice, 0, _mostBought);
        }
    }

    /// <summary>level[t] = level[t − 1] + ηc × charge − discharge / ηd, round the day; Σ discharge / ηd ≤ cycles × usable energy.</summary>
    private void AddDay(SiteDay day, BatteryType battery, Size size)
    {
        var usablePerKwh = battery.UsableShare() / _unitKw / _stepHours;
        var firstBalance = _lp.Program.Rows;
        for (var step = 0; step < day.Steps; step++)
        {
            _lp.AddRow(_keys++, 0, 0);
        }

        var cycleRow = battery.MaxCyclesPerDay is { } cycles ? _lp.AddRow(_keys, -1, cycles * usablePerKwh * size.EnergyKwh) : -1;
        _cycleRows.Add(cycleRow);
        _keys++;
        for (var step = 0; step < day.Steps; step++)
        {
            var level = _lp.AddColumn(_keys++, 0, 0, usablePerKwh * size.EnergyKwh);
            _sizedColumns.Add((level, 0, usablePerKwh));
            if (day.Steps > 1)
            {
                _lp.Program.Set(firstBalance + step, level, 1);
                _lp.Program.Set(firstBalance + ((step + 1) % day.Steps), level, -1);
            }

            AddStep(day, step, battery, size.PowerKw, firstBalance + step, cycleRow);
        }
    }

    /// <summary>
    /// Charge and discharge come in two bands each: the one that changes what is bought, and the one that changes PV sales.
    /// </summary>
    private void AddStep(SiteDay day, int step, BatteryType battery, double powerKw, int balanceRow, int cycleRow)
    {
        double load = day.LoadKw[step], buy = day.BuyPerKwh[step], sell = day.SellPerKwh[step];
        var usedFirstKw = buy >= sell ? day.PvKw[step] : 0;
        double boughtKw = Math.Max(0, load - usedFirstKw), surplusKw = Math.Max(0, usedFirstKw - load);
        var peakRow = AddPeakRow(day.Charges[step], boughtKw);
        if (peakRow >= 0 && day.PvKw[step] > usedFirstKw)
        {
            _lp.Program.Set(peakRow, _lp.AddColumn(_keys++, (sell - buy) / _unitPrice, 0, day.PvKw[step] / _unitKw), -1);
        }

        AddBand(+1, 0, surplusKw, sell, -1);
        AddBand(+1, surplusKw, double.PositiveInfinity, buy, peakRow);
        AddBand(-1, 0, boughtKw, buy, peakRow);
        AddBand(-1, boughtKw, load, sell, -1);

        void AddBand(int sign, double fromKw, double toKw, double price, int purchaseRow)
        {
            if (toKw <= fromKw)
            {
                return;
            }

            var column = _lp.AddColumn(_keys++, sign * price / _unitPrice, 0, (Math.Clamp(powerKw, fromKw, toKw) - fromKw) / _unitKw);
            _lp.Program.Set(balanceRow, column, sign > 0 ? -battery.ChargeEfficiency : 1 / battery.DischargeEfficiency);
            if (purchaseRow >= 0)
            {
                _lp.Program.Set(purchaseRow, column, sign);
            }

            if (sign < 0 && cycleRow >= 0)
            {
                _lp.Program.Set(cycleRow, column, 1 / battery.DischargeEfficiency);
            }

            if (powerKw >= fromKw && powerKw < toKw)
            {
                _sizedColumns.Add((column, 1 / _unitKw, 0));
            }
        }
    }

    /// <summary>bought + charge − discharge ≤ the peak of every charge that the step counts toward.</summary>
    private int AddPeakRow(ulong charges, double boughtKw)
    {
        if (charges == 0)
        {
            return -1;
        }

        var limit = PurchaseLimit(charges);
        var row = _lp.AddRow(_keys++, -3 * _mostBought, -boughtKw / _unitKw);
        _lp.Program.Set(row, limit, -1);
        return row;
    }

    /// <summary>Steps that count toward several charges share a column below all those peaks, which leaves one row a step.</summary>
    private int PurchaseLimit(ulong charges)
    {
        if (ulong.IsPow2(charges))
        {
            return (int)ulong.Log2(charges);
        }

        if (!_purchaseLimits.TryGetValue(charges, out var limit))
        {
            _purchaseLimits[charges] = limit = _lp.AddColumn(_keys++, 0, 0, _mostBought);
            for (; charges != 0; charges &= charges - 1)
            {
                var row = _lp.AddRow(_keys++, -2 * _mostBought, 0);
                _lp.Program.Set(row, limit, 1);
                _lp.Program.Set(row, (int)ulong.TrailingZeroCount(charges), -1);
            }
        }

        return limit;
    }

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
            perKwh += battery.MaxCyclesPerDay is { } cycles
                ? Math.Min(0, duals[row]) * cycles * battery.UsableShare() / _unitKw / _stepHours
                : 0;
        }

        var money = _unitKw * _stepHours * _unitPrice;
        return new(money * TensorPrimitives.Dot(program.Costs, _lp.Values), money * perKw, money * perKwh);
    }
}
