using System.Runtime.InteropServices;

namespace EssGrid.Core.Batteries;

/// <summary>The exact schedule of a day of any shape, such as one on which wasting energy pays, by a dynamic program over levels.</summary>
internal sealed class NonConvexDispatch
{
    private readonly MoveCosts _moveCosts = new();
    private readonly LevelCosts _levelCosts = new();
    private readonly List<Corner> _firstDay = [];
    private double[] _trial = [];
    private double _sliverKwh;

    private int Steps => _moveCosts.Steps;

    /// <summary>Writes each step's change in stored energy.</summary>
    public void Schedule(StepCosts costs, in CellLimits limits, double toll, Span<double> movesKwh)
    {
        // A trace of a toll picks the least throughput among equal schedules.
        _moveCosts.Fill(costs, limits, toll + (1e-8 * costs.PriceScale));

        // No day that ends where it began can span more than this.
        var usableKwh = Math.Min(limits.UsableKwh, Steps * Math.Min(limits.ChargeKwh, limits.DischargeKwh));
        _sliverKwh = 1e-11 * usableKwh;
        if (limits.StartKwh is { } startKwh)
        {
            SolveFrom(0, startKwh, limits.UsableKwh, movesKwh);
        }
        else
        {
            SolveCycle(usableKwh, 1e-11 * usableKwh * costs.PriceScale, movesKwh);
        }
    }

    /// <summary>
    /// Any cycle can be lowered until it touches empty, so the best of the days that start empty at each step is exact.
    /// Two relaxations, which mostly turn out feasible, come first.
    /// </summary>
    private void SolveCycle(double usableKwh, double tolerance, Span<double> movesKwh)
    {
        var bound = SolveRepeated(usableKwh, movesKwh, out var closes);
        if (closes && Cost(movesKwh) <= bound + tolerance)
        {
            return;
        }

        bound = Math.Max(bound, SolveFrom(0, usableKwh, 2 * usableKwh, movesKwh));
        if (Span(movesKwh, out var emptiest) <= usableKwh + _sliverKwh)
        {
            return;
        }

        Buffers.Reserve(ref _trial, Steps);
        var best = double.PositiveInfinity;
        for (var i = 0; i < Steps && best > bound + tolerance; i++)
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
    /// Runs the day twice from a free level. With φ the costs after the first run and ψ after the second, no cycle costs less
    /// than the least of ψ − φ, which is returned. The schedule is that of the second run.
    /// </summary>
    private double SolveRepeated(double usableKwh, Span<double> movesKwh, out bool closes)
    {
        Run(0, [default, new(usableKwh, 0, 0)], usableKwh);
        _firstDay.Clear();
        _firstDay.AddRange(_levelCosts[Steps]);
        var first = CollectionsMarshal.AsSpan(_firstDay);
        Run(0, first, usableKwh);
        var second = _levelCosts[Steps];
        var bound = double.PositiveInfinity;
        for (var i = 0; i < first.Length + second.Length; i++)
        {
            var level = i < first.Length ? first[i].Kwh : second[i - first.Length].Kwh;
            bound = Math.Min(bound, LevelCosts.At(second, level) - LevelCosts.At(first, level));
        }

        var startKwh = TraceBack(0, 0, movesKwh);
        closes = startKwh <= _sliverKwh || Math.Abs(TraceBack(0, startKwh, movesKwh) - startKwh) <= _sliverKwh;
        return bound;
    }

    private double SolveFrom(int firstStep, double levelKwh, double usableKwh, Span<double> movesKwh)
    {
        Run(firstStep, [new(levelKwh, 0, 0)], usableKwh);
        TraceBack(firstStep, levelKwh, movesKwh);
        return Cost(movesKwh);
    }

    private void Run(int firstStep, ReadOnlySpan<Corner> start, double usableKwh)
    {
        _levelCosts.Start(start, usableKwh, _sliverKwh);
        for (var stage = 0; stage < Steps; stage++)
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
    private double Span(ReadOnlySpan<double> movesKwh, out int emptiest)
    {
        double level = 0, lowest = 0, highest = 0;
        emptiest = 0;
        for (var step = 0; step < Steps; step++)
        {
            (lowest, emptiest) = level < lowest ? (level, step) : (lowest, emptiest);
            highest = Math.Max(highest, level);
            level += movesKwh[step];
        }

        return highest - lowest;
    }
}
