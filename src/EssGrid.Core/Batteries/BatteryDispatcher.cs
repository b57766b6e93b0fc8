using System.Numerics.Tensors;

namespace EssGrid.Core.Batteries;

/// <summary>
/// The best schedule of one battery over a day that ends at the level at which it began, or at a given one. It is exact, never charges
/// and discharges in one step, and of equally good schedules takes the one with least throughput. <see cref="Load"/> a day once, then
/// <see cref="Solve(in BatteryLimits)"/> it for any number of sizes. One instance serves one thread, and reuses its memory.
/// </summary>
public sealed class BatteryDispatcher
{
    private readonly PriceRanks _chargeRanks = new();
    private readonly PriceRanks _dischargeRanks = new();
    private readonly ThresholdTable _table = new();
    private readonly ThresholdTable _wholeTable = new();
    private readonly ThresholdTable[] _tolledTables = [.. Enumerable.Range(0, 16).Select(_ => new ThresholdTable())];
    private readonly ConvexDispatch _convex = new();
    private readonly NonConvexDispatch _nonConvex = new();
    private StepCosts _costs = new(1, 1, 1);
    private double[] _movesKwh = [];
    private double[] _otherMovesKwh = [];
    private double _capToll;
    private int _tolledFills;

    private Span<double> MovesKwh => _movesKwh.AsSpan(0, _costs.Steps);

    /// <summary>Takes the day to solve. Load it again after any change to it.</summary>
    public void Load(StepCosts costs)
    {
        (_costs, _tolledFills) = (costs, 0);
        Buffers.Reserve(ref _movesKwh, costs.Steps);
        Buffers.Reserve(ref _otherMovesKwh, costs.Steps);
        if (double.IsFinite(costs.ConvexFromToll))
        {
            _chargeRanks.Fill(costs.AllCharge);
            _dischargeRanks.Fill(costs.AllDischarge);
            _table.Fill(costs, _chargeRanks, _dischargeRanks, costs.ConvexFromToll);
        }
    }

    public DispatchOutcome Solve(in BatteryLimits limits) => Solve(limits, wantsMoves: false);

    /// <summary>Solves the day and writes its schedule.</summary>
    /// <param name="powerKw">For each step, the power at the terminal, positive when charging.</param>
    /// <param name="levelKwh">
    /// Empty, or for each step the stored energy at its end. A free level is as low as the schedule allows.
    /// </param>
    public DispatchOutcome Solve(in BatteryLimits limits, Span<double> powerKw, Span<double> levelKwh = default)
    {
        var outcome = Solve(limits, wantsMoves: true);
        var roundOffKwh = 1e-10 * Math.Min(limits.UsableKwh, _costs.StoredKwh(limits.PowerKw));
        double level = 0, lowest = 0;
        for (var step = 0; step < _costs.Steps; step++)
        {
            powerKw[step] = Math.Abs(_movesKwh[step]) <= roundOffKwh ? 0 : _costs.PowerKw(_movesKwh[step]);
            lowest = Math.Min(lowest, level += _movesKwh[step]);
        }

        level = limits.StartKwh ?? -lowest;
        for (var step = 0; step < Math.Min(_costs.Steps, levelKwh.Length); step++)
        {
            levelKwh[step] = Math.Clamp(level += _movesKwh[step], 0, limits.UsableKwh);
        }

        return outcome;
    }

    /// <summary>
    /// What more of each limit would save, on a convex day with a free level. The saving is concave in the limits, and these are
    /// the slopes of a plane that touches it here and is nowhere below it.
    /// </summary>
    public LimitValues ValueOfLimits(in BatteryLimits limits)
    {
        if (!_costs.IsConvex || limits.StartKwh is not null)
        {
            throw new InvalidOperationException("Limits have a value only on a convex day with a free level.");
        }

        var saving = Solve(limits).Saving;
        var (perKw, perKwh) = Bottlenecks.Value(TableAt(_capToll), _capToll, _costs, limits);
        return new(saving, perKw, perKwh, _capToll);
    }

    private DispatchOutcome Solve(in BatteryLimits limits, bool wantsMoves)
    {
        if (!(limits is { PowerKw: >= 0 and < double.PositiveInfinity, UsableKwh: >= 0 and < double.PositiveInfinity, MaxDrawnKwh: >= 0 })
            || limits.StartKwh < 0 || limits.StartKwh > limits.UsableKwh || limits.EndKwh < 0 || limits.EndKwh > limits.UsableKwh
            || limits is { StartKwh: null, EndKwh: not null })
        {
            throw new ArgumentException(
                $"Limits must be finite and not negative, with the levels inside them and no end without a start, but are {limits}.",
                nameof(limits));
        }

        _capToll = 0;
        var endKwh = limits.EndKwh == limits.StartKwh ? null : limits.EndKwh;
        var cells = new CellLimits(
            _costs.StoredKwh(limits.PowerKw), -_costs.StoredKwh(-limits.PowerKw), limits.UsableKwh, limits.StartKwh, endKwh);
        if (endKwh is null)
        {
            var canPay = limits is { PowerKw: > 0, UsableKwh: > 0, MaxDrawnKwh: > 0 } && _costs.PriceScale > 0;
            return canPay ? SolveWithin(cells, limits.MaxDrawnKwh, wantsMoves) : Try(cells, double.PositiveInfinity, MovesKwh).Outcome;
        }

        var outcome = SolveWithin(cells, limits.MaxDrawnKwh, wantsMoves: true);
        return Math.Abs(limits.StartKwh!.Value + TensorPrimitives.Sum<double>(MovesKwh) - endKwh.Value) <= 1e-6 * limits.UsableKwh
            ? outcome
            : throw new ArgumentException($"The day cannot go from {limits.StartKwh} to {endKwh} kWh.", nameof(limits));
    }

    private DispatchOutcome SolveWithin(in CellLimits cells, double maxDrawnKwh, bool wantsMoves)
    {
        var capKwh = maxDrawnKwh * (1 + 1e-12);
        Trial? under = null;

        // A cap that binds hard enough makes a non-convex day convex, which is far quicker to solve.
        if (!_costs.IsConvex && double.IsFinite(_costs.ConvexFromToll) && double.IsFinite(capKwh))
        {
            under = Try(cells, _costs.ConvexFromToll, default);
            if (under.Value.Outcome.DrawnKwh > capKwh)
            {
                return MeetCapFromLeast(cells, maxDrawnKwh, under.Value, wantsMoves);
            }
        }

        var free = Try(cells, 0, wantsMoves ? MovesKwh : default);
        return free.Outcome.DrawnKwh <= capKwh ? free.Outcome
            : under is null ? MeetCapFromLeast(cells, maxDrawnKwh, free, wantsMoves)
            : MeetCap(cells, maxDrawnKwh, free, under.Value, wantsMoves);
    }

    /// <summary>Rest draws least, or on a day that ends at another level, the schedule under a toll that no cycle can earn.</summary>
    private DispatchOutcome MeetCapFromLeast(in CellLimits cells, double capKwh, Trial over, bool wantsMoves)
    {
        var least = cells.EndKwh is null ? new(double.PositiveInfinity, default) : Try(cells, 3 * _costs.PriceScale, MovesKwh);
        return least.Outcome.DrawnKwh >= capKwh ? least.Outcome : MeetCap(cells, capKwh, over, least, wantsMoves);
    }

    /// <summary>
    /// Finds the toll on drawn energy at which a schedule over the cap and one under it are both best, by trying the toll at which
    /// the two in hand are equal. A blend of them meets the cap, and no schedule that does can save more.
    /// </summary>
    private DispatchOutcome MeetCap(in CellLimits cells, double capKwh, Trial over, Trial under, bool wantsMoves)
    {
        var tolerance = 1e-12 * _costs.PriceScale * over.Outcome.DrawnKwh;
        while (true)
        {
            var toll = (over.Outcome.Saving - under.Outcome.Saving) / (over.Outcome.DrawnKwh - under.Outcome.DrawnKwh);
            _capToll = Math.Clamp(toll, over.Toll, under.Toll);
            if (!(toll > over.Toll && toll < under.Toll))
            {
                break;
            }

            var trial = Try(cells, toll, default);
            if (trial.Outcome.Saving - over.Outcome.Saving - (toll * (trial.Outcome.DrawnKwh - over.Outcome.DrawnKwh)) <= tolerance)
            {
                break;
            }

            (over, under) = trial.Outcome.DrawnKwh > capKwh ? (trial, under) : (over, trial);
        }

        var share = (capKwh - under.Outcome.DrawnKwh) / (over.Outcome.DrawnKwh - under.Outcome.DrawnKwh);
        var blend = new DispatchOutcome(double.Lerp(under.Outcome.Saving, over.Outcome.Saving, share), capKwh);
        var isConvex = over.Toll >= _costs.ConvexFromToll;
        if (wantsMoves || !isConvex)
        {
            var overMovesKwh = _otherMovesKwh.AsSpan(0, _costs.Steps);
            Try(cells, over.Toll, overMovesKwh);
            Try(cells, under.Toll, MovesKwh);
            TensorPrimitives.Lerp(MovesKwh, overMovesKwh, share, MovesKwh);
        }

        if (isConvex)
        {
            return blend;
        }

        if (_costs.Price(MovesKwh).Saving < blend.Saving - (MixedIntegerDispatch.RelativeGap * Math.Abs(blend.Saving)))
        {
            MixedIntegerDispatch.Schedule(_costs, cells, capKwh, MovesKwh);
        }

        return _costs.Price(MovesKwh);
    }

    /// <summary>Solves the day with a toll in place of the cap, and writes the moves where there is room for them.</summary>
    private Trial Try(in CellLimits cells, double toll, Span<double> movesKwh)
    {
        if (double.IsInfinity(toll))
        {
            movesKwh.Clear();
            return new(toll, default);
        }

        if (toll < _costs.ConvexFromToll)
        {
            movesKwh = movesKwh.IsEmpty ? MovesKwh : movesKwh;
            _nonConvex.Schedule(_costs, cells, toll, movesKwh);
            return new(toll, _costs.Price(movesKwh));
        }

        if (cells.EndKwh is not null)
        {
            movesKwh = movesKwh.IsEmpty ? MovesKwh : movesKwh;
            _wholeTable.Fill(_costs, _chargeRanks, _dischargeRanks, toll, keepsAllBands: true);
            _convex.Schedule(_wholeTable, cells, movesKwh);
            return new(toll, _costs.Price(movesKwh));
        }

        var table = TableAt(toll);
        if (!movesKwh.IsEmpty)
        {
            _convex.Schedule(table, cells, movesKwh);
        }

        return new(toll, _convex.Solve(table, cells));
    }

    private ThresholdTable TableAt(double toll)
    {
        if (toll <= _costs.ConvexFromToll)
        {
            return _table;
        }

        // A day has few distinct tables, and size after size asks for the same ones.
        foreach (var known in _tolledTables.AsSpan(0, Math.Min(_tolledFills, _tolledTables.Length)))
        {
            if (known.Holds(toll))
            {
                return known;
            }
        }

        var table = _tolledTables[_tolledFills++ % _tolledTables.Length];
        table.Fill(_costs, _chargeRanks, _dischargeRanks, toll);
        return table;
    }

    /// <param name="Outcome">Of the schedule that is best at the toll, without the toll.</param>
    private readonly record struct Trial(double Toll, DispatchOutcome Outcome);
}
