using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>The exact schedule of a day of any shape, such as one on which wasting energy pays, by a dynamic program over levels.</summary>
internal sealed class NonConvexDispatch
{
    private readonly MoveCosts _moveCosts = new();
    private readonly LevelCosts _levelCosts = new();
    private readonly List<Corner> _startCosts = [];
    private double[] _trial = [];
    private double _sliverKwh;
    private double _ripple;

    private int Steps => _moveCosts.Steps;

    /// <summary>Writes each step's change in stored energy.</summary>
    public void Schedule(StepCosts costs, in CellLimits limits, double toll, Span<double> movesKwh)
    {
        // A trace of a toll picks the least throughput among equal schedules.
        _moveCosts.Fill(costs, limits, toll + (1e-8 * costs.PriceScale));

        // No day that ends where it began can span more than this.
        var usableKwh = Math.Min(limits.UsableKwh, Steps * Math.Min(limits.ChargeKwh, limits.DischargeKwh));
        _sliverKwh = 1e-11 * usableKwh;
        _ripple = 1e-8 * usableKwh * costs.PriceScale;
        if (limits.StartKwh is { } startKwh)
        {
            Run(0, Steps, [new(startKwh, 0, 0)], limits.UsableKwh);
            TraceBack(0, limits.EndKwh ?? startKwh, movesKwh);
        }
        else
        {
            var isRoomy = usableKwh >= Steps * limits.ChargeKwh / 4;
            SolveCycle(usableKwh, isRoomy, 1e-11 * usableKwh * costs.PriceScale, movesKwh);
        }
    }

    /// <summary>
    /// Any cycle can be lowered until it touches empty, so the best of the days that start empty at each step is exact.
    /// Two relaxations, which mostly turn out feasible, come first.
    /// </summary>
    private void SolveCycle(double usableKwh, bool isRoomy, double tolerance, Span<double> movesKwh)
    {
        var (firstConvex, convexSteps) = _moveCosts.LongestConvexRun();
        var firstStep = (firstConvex + convexSteps) % Steps;
        var bound = double.NegativeInfinity;
        if (isRoomy && FitsWithTwiceTheRoom(firstStep, usableKwh, movesKwh, ref bound))
        {
            return;
        }

        // Only a good guess at the cost of each starting level is needed, and the convex steps alone give one cheaply.
        var price = _moveCosts.BalancingPrice();
        Run(firstConvex, convexSteps, [new(0, 0, price), new(usableKwh, price * usableKwh, 0)], usableKwh);
        for (var repeat = 0; repeat < 2; repeat++)
        {
            bound = Math.Max(bound, SolveOnceMore(firstStep, usableKwh, movesKwh, out var closes));
            if (closes && Cost(movesKwh) <= bound + tolerance + (2 * _levelCosts.Error))
            {
                return;
            }
        }

        if (!isRoomy && FitsWithTwiceTheRoom(firstStep, usableKwh, movesKwh, ref bound))
        {
            return;
        }

        Buffers.Reserve(ref _trial, Steps);
        var (best, emptiest) = (double.PositiveInfinity, Extent(movesKwh).EmptiestStep);
        for (var i = 0; i < Steps && best > bound + tolerance + (2 * _levelCosts.Error); i++)
        {
            var cost = SolveFrom((emptiest + i) % Steps, 0, usableKwh, _trial);
            if (cost < best)
            {
                best = cost;
                _trial.AsSpan(0, Steps).CopyTo(movesKwh);
            }
        }
    }

    /// <summary>
    /// Every cycle fits in a battery twice as large that starts half full. If that one's best is narrow enough, it is the answer.
    /// </summary>
    private bool FitsWithTwiceTheRoom(int firstStep, double usableKwh, Span<double> movesKwh, ref double bound)
    {
        bound = Math.Max(bound, SolveFrom(firstStep, usableKwh, 2 * usableKwh, movesKwh));
        return Extent(movesKwh).Kwh <= usableKwh + _sliverKwh;
    }

    /// <summary>
    /// Runs the day on from the costs φ that the last run left, and arrives at costs ψ. Whatever φ is, no cycle costs less than
    /// the least of ψ − φ, which is returned.
    /// </summary>
    /// <param name="closes">Whether the schedule ends where it began.</param>
    private double SolveOnceMore(int firstStep, double usableKwh, Span<double> movesKwh, out bool closes)
    {
        _startCosts.Clear();
        _startCosts.AddRange(_levelCosts.Last);
        var first = CollectionsMarshal.AsSpan(_startCosts);
        Run(firstStep, Steps, first, usableKwh);
        var second = _levelCosts.Last;
        var bound = double.PositiveInfinity;
        for (var i = 0; i < first.Length + second.Length; i++)
        {
            var level = i < first.Length ? first[i].Kwh : second[i - first.Length].Kwh;
            bound = Math.Min(bound, LevelCosts.At(second, level) - LevelCosts.At(first, level));
        }

        var startKwh = TraceBack(firstStep, 0, movesKwh);
        closes = startKwh <= _sliverKwh || Math.Abs(TraceBack(firstStep, startKwh, movesKwh) - startKwh) <= _sliverKwh;
        return bound;
    }

    private double SolveFrom(int firstStep, double levelKwh, double usableKwh, Span<double> movesKwh)
    {
        Run(firstStep, Steps, [new(levelKwh, 0, 0)], usableKwh);
        TraceBack(firstStep, levelKwh, movesKwh);
        return Cost(movesKwh);
    }

    private void Run(int firstStep, int steps, ReadOnlySpan<Corner> start, double usableKwh)
    {
        _levelCosts.Start(start, usableKwh, _sliverKwh, _ripple);
        for (var stage = 0; stage < steps; stage++)
        {
            _levelCosts.Advance(_moveCosts[(firstStep + stage) % Steps]);
        }
    }

    private double TraceBack(int firstStep, double levelKwh, Span<double> movesKwh)
    {
        for (var stage = Steps - 1; stage >= 0; stage--)
        {
            var step = (firstStep + stage) % Steps;
            movesKwh[step] = _levelCosts.BestMove(stage, _moveCosts[step], levelKwh);
            levelKwh -= movesKwh[step];
        }

        return levelKwh;
    }

    private double Cost(ReadOnlySpan<double> movesKwh)
    {
        var cost = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            cost += LevelCosts.At(_moveCosts[step], movesKwh[step]);
        }

        return cost;
    }

    /// <summary>The distance between a schedule's highest and lowest levels, and the step that starts at the lowest.</summary>
    private (double Kwh, int EmptiestStep) Extent(ReadOnlySpan<double> movesKwh)
    {
        double level = 0, lowest = 0, highest = 0;
        var emptiest = 0;
        for (var step = 0; step < Steps; step++)
        {
            (lowest, emptiest) = level < lowest ? (level, step) : (lowest, emptiest);
            highest = Math.Max(highest, level);
            level += movesKwh[step];
        }

        return (highest - lowest, emptiest);
    }
}
