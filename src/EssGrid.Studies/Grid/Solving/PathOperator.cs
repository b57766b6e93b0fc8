using System.Numerics.Tensors;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// Operates one stage's grid over one path at least cost, with given capacities. Only the quota ties a path's periods together, and it
/// is nearly always either slack or short, so each period is solved alone at that price. Where it binds, they are solved as one.
/// An instance is a workspace for one thread.
/// </summary>
internal sealed class PathOperator
{
    private const double ElasticFactor = 100;
    private const double LoosestCut = 1e-6;

    // The basis keys that belong to the whole path.
    private const int QuotaRowKey = 0;
    private const int ShortfallKey = 1;
    private const int FirstPeriodKey = 2;

    private readonly GridModel _model;
    private readonly WarmProgram _warm = new();
    private readonly WarmProgram _own = new();
    private readonly Basis _basis = new();
    private readonly OperatedPeriod[] _periods;
    private readonly double _elasticPrice;
    private readonly double? _quotaPenalty;

    /// <summary>
    /// Each attempt at a path, and how closely its cut must touch the cost. Breaking ties saves many pivots, but along a large store's
    /// levels it adds up. So a second attempt hardly does it, and a last one is left to another solver.
    /// </summary>
    private readonly (double? TieBreak, double Tolerance)[] _attempts;

    public PathOperator(GridModel model, int stage)
    {
        _model = model;
        Statement[] statements = [.. model.Layout.Periods.Select((_, index) => model.StatementOf(stage, index))];
        int FirstKeyOf(int period) => FirstPeriodKey + statements.Take(period).Sum(statement => statement.Keys);
        Watches = new(_basis, FirstKeyOf(statements.Length), statements.Length, statements.Max(statement => statement.Hours));
        _periods = [.. statements.Select((statement, index) => new OperatedPeriod(model, new(model, statement, index, FirstKeyOf(index)), _warm, _own, Watches))];
        _quotaPenalty = statements[0].QuotaPenalty;

        var penalties = model.Problem.Penalties;
        var allPrices = model.TypicalPrice + penalties.UnservedLoadPerMwh + penalties.UnmetReservePerMwh + penalties.UnmetRenewablePerMwh;
        _elasticPrice = ElasticFactor * allPrices;
        _attempts =
        [
            (1e-7 * model.TypicalPrice, Math.Clamp(model.Problem.Solver.Gap / 10, 1e-9, LoosestCut)),
            (1e-10 * model.TypicalPrice, LoosestCut),
            (null, LoosestCut),
        ];
        ProfitsPerMw = new double[model.Capacities];
    }

    public IReadOnlyList<OperatedPeriod> Periods => _periods;

    /// <summary>With the basis, that of the last solve.</summary>
    public WatchList Watches { get; }

    /// <summary>The operating cost of a year.</summary>
    public double Cost { get; private set; }

    /// <summary>What the year lacks of its quota.</summary>
    public double Shortfall { get; private set; }

    /// <summary>
    /// With <see cref="ProfitsPerMw"/>, the cut: for any capacities, cost ≥ this − profits · capacities.
    /// After an imbalance, the same bounds the MWh by which the path's limits are missed.
    /// </summary>
    public double BoundWithoutCapacities { get; private set; }

    public double[] ProfitsPerMw { get; }

    /// <summary>The pivots in the periods' programs.</summary>
    public long Pivots => _warm.Pivots;

    /// <summary>The programs that had to be left to another solver.</summary>
    public long FallBacks => _warm.FallBacks + _own.FallBacks;

    /// <summary>Finds the dispatch and its prices alone, with every part that is built in the program from the start, and makes no cut.</summary>
    /// <returns>Whether it meets the limits.</returns>
    public bool Dispatch(ReadOnlySpan<double> path, ReadOnlySpan<double> capacities, PathWarmStart start, CancellationToken cancellation)
    {
        Load(path, capacities, start);
        foreach (var period in _periods)
        {
            period.Parts.AdmitBuilt(capacities);
        }

        start.QuotaPrice = Solve(start.QuotaPrice, new(capacities, _attempts[0].TieBreak, cancellation));
        foreach (var period in _periods)
        {
            period.Flows.Release(capacities);
        }

        start.Keep(Watches);
        return Array.TrueForAll(_periods, period => period.Dispatch.Imbalance is null);
    }

    /// <returns>Null, unless no dispatch meets the limits.</returns>
    public Imbalance? Operate(ReadOnlySpan<double> path, ReadOnlySpan<double> capacities, PathWarmStart start, CancellationToken cancellation)
    {
        Load(path, capacities, start);
        foreach (var (tieBreak, tolerance) in _attempts)
        {
            var effort = new Effort(capacities, tieBreak, cancellation);
            start.QuotaPrice = Solve(start.QuotaPrice, effort);
            if (Array.FindAll(_periods, period => period.Dispatch.Imbalance is not null) is [_, ..] unbalanced)
            {
                start.Keep(Watches);
                return MakeFeasibilityCut(unbalanced, effort);
            }

            MakeCut(capacities);
            var slack = Cost - BoundWithoutCapacities + TensorPrimitives.Dot(ProfitsPerMw, capacities);
            if (Math.Abs(slack) <= tolerance * (Math.Abs(Cost) + _model.TypicalPrice))
            {
                break;
            }
        }

        foreach (var period in _periods)
        {
            period.Flows.Release(capacities);
            period.Parts.ReleaseIdle(period.Program, period.Dispatch);
        }

        start.Keep(Watches);
        return null;
    }

    private void Load(ReadOnlySpan<double> path, ReadOnlySpan<double> capacities, PathWarmStart start)
    {
        start.Restore(Watches);
        foreach (var period in _periods)
        {
            period.Inputs.Load(path);
            period.Parts.ReleaseUnbuilt(capacities);
        }
    }

    /// <summary>Returns the price of the quota; null where it binds.</summary>
    private double? Solve(double? quotaPrice, Effort effort)
    {
        var penalty = _quotaPenalty ?? 0;
        if (quotaPrice is { } price)
        {
            if (double.IsNaN(price))
            {
                // At first the base case is the best guess of whether the quota falls short.
                price = OverYear(period => period.Inputs.Quota) < 0 ? penalty : 0;
            }

            for (var index = 0; index < _periods.Length; index++)
            {
                Balance(_periods.AsSpan(index, 1), price, effort);
            }

            var quota = OverYear(period => period.Dispatch.Quota);
            if ((price == 0 && quota >= 0) || (price == penalty && quota <= 0))
            {
                return price;
            }

            _basis[QuotaRowKey] = price == 0 ? BasisStatus.Basic : BasisStatus.AtUpper;
            _basis[ShortfallKey] = price == 0 ? BasisStatus.AtLower : BasisStatus.Basic;
        }

        Balance(_periods, null, effort);
        return _basis[QuotaRowKey] == BasisStatus.Basic ? 0
            : _basis[ShortfallKey] == BasisStatus.Basic ? penalty
            : null;
    }

    /// <summary>An imbalance that is left may merely be dearer to mend than the elastic price, so that is raised once.</summary>
    private void Balance(ReadOnlySpan<OperatedPeriod> periods, double? quotaPrice, Effort effort)
    {
        if (!Settle(periods, quotaPrice, costWeight: 1, _elasticPrice, effort))
        {
            Settle(periods, quotaPrice, costWeight: 1, 1000 * _elasticPrice, effort);
        }
    }

    /// <summary>Solves some periods as one program, again and again until it lacks nothing. False where an imbalance is left.</summary>
    /// <param name="quotaPrice">Null to write the quota as a row.</param>
    private bool Settle(ReadOnlySpan<OperatedPeriod> periods, double? quotaPrice, double costWeight, double elasticPrice, Effort effort)
    {
        for (var round = 0; ; round++)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            _warm.Clear();
            int? quotaRow = quotaPrice is null ? AddQuota(effort.Capacities) : null;
            foreach (var period in periods)
            {
                period.Program.Write(effort.Capacities, new(quotaRow is null ? 1 : Scale(period), costWeight, quotaPrice ?? 0, quotaRow, elasticPrice));
            }

            SolveProgram(effort);
            var price = quotaPrice ?? Math.Clamp(_warm.RowDuals[quotaRow!.Value], 0, _quotaPenalty!.Value);
            var admitted = false;
            var isBalanced = true;
            foreach (var period in periods)
            {
                period.Dispatch.Read(period.Program, _warm.Values);
                period.Prices.Read(period.Program, _warm.RowDuals, price);
                admitted |= period.Flows.Admit(effort.Capacities, round);
                admitted |= period.Screening.Admit(effort.Capacities, round);
                admitted |= period.Parts.Admit(effort.Capacities, round);
                isBalanced &= period.Dispatch.Imbalance is null;
            }

            if (!admitted)
            {
                return isBalanced;
            }
        }
    }

    private void SolveProgram(Effort effort)
    {
        var status = effort.TieBreak is { } tieBreak ? _warm.Solve(_basis, tieBreak, effort.Cancellation) : _warm.SolveCold(effort.Cancellation);
        if (status != LpStatus.Optimal)
        {
            throw new InvalidOperationException($"The operating program, which always has a solution, was found {status}.");
        }
    }

    private int AddQuota(ReadOnlySpan<double> capacities)
    {
        var sizedMw = 4 * TensorPrimitives.Sum(capacities);
        var plenty = _periods.Sum(period => (period.Inputs.PlentyMw + sizedMw) * period.Inputs.Hours);
        var row = _warm.AddRow(QuotaRowKey, -_periods.Sum(period => Scale(period) * period.Inputs.Quota), plenty);
        _warm.Program.Set(row, _warm.AddColumn(ShortfallKey, _quotaPenalty!.Value, 0, plenty), 1);
        return row;
    }

    private double Scale(OperatedPeriod period) => period.Inputs.HourWeight / _model.HourWeights.Max();

    private double OverYear(Func<OperatedPeriod, double> amount) => _periods.Sum(period => period.Inputs.HourWeight * amount(period));

    private void MakeCut(ReadOnlySpan<double> capacities)
    {
        Shortfall = Math.Max(0, -OverYear(period => period.Dispatch.Quota));
        Cost = OverYear(period => period.Dispatch.Cost) + ((_quotaPenalty ?? 0) * Shortfall);
        AddUpBounds(_periods, capacities, period => period.Inputs.HourWeight);
    }

    /// <summary>Minimises the imbalance alone, whose bound tells what the capacities would have to do.</summary>
    private Imbalance MakeFeasibilityCut(OperatedPeriod[] unbalanced, Effort effort)
    {
        Imbalance? Worst() => unbalanced.Select(period => period.Dispatch.Imbalance).OfType<Imbalance>().MaxBy(imbalance => Math.Abs(imbalance.Excess));

        var atLeastCost = Worst()!;
        for (var index = 0; index < unbalanced.Length; index++)
        {
            Settle(unbalanced.AsSpan(index, 1), quotaPrice: 0, costWeight: 0, _model.TypicalPrice, effort);
        }

        Cost = double.PositiveInfinity;
        AddUpBounds(unbalanced, effort.Capacities, _ => 1 / _model.TypicalPrice);
        return Worst() ?? atLeastCost;
    }

    private void AddUpBounds(OperatedPeriod[] periods, ReadOnlySpan<double> capacities, Func<OperatedPeriod, double> weightOf)
    {
        BoundWithoutCapacities = 0;
        Array.Clear(ProfitsPerMw);
        foreach (var period in periods)
        {
            BoundWithoutCapacities += weightOf(period) * period.Bound.WithoutCapacities(weightOf(period), ProfitsPerMw);
            period.Parts.FindAllProfits(capacities);
            TensorPrimitives.MultiplyAdd(period.Parts.ProfitsPerMw, weightOf(period), ProfitsPerMw, ProfitsPerMw);
        }
    }

    /// <summary>What all the solves of one attempt at a path share.</summary>
    private readonly ref struct Effort(ReadOnlySpan<double> capacities, double? tieBreak, CancellationToken cancellation)
    {
        public ReadOnlySpan<double> Capacities { get; } = capacities;

        /// <summary>Null to leave the programs to another solver.</summary>
        public double? TieBreak => tieBreak;

        public CancellationToken Cancellation => cancellation;
    }
}
