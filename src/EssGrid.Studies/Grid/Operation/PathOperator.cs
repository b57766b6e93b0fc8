using System.Numerics.Tensors;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>
/// Operates the grid over one path at least cost, with given storage. Only the renewable share (13) ties a path's periods together,
/// and it is nearly always either slack or short, so each period is solved alone at that price. Where it binds, they are solved as one.
/// An instance is a workspace for one thread.
/// </summary>
internal sealed class PathOperator
{
    private const double ElasticFactor = 100;

    private readonly GridModel _model;
    private readonly WarmProgram _warm = new();
    private readonly Basis _basis = new();
    private readonly Screening _screening;
    private readonly BatteryScreening _batteries;
    private readonly OperatedPeriod[] _periods;
    private readonly double _elasticPrice;

    public PathOperator(GridModel model)
    {
        (_model, _screening, _batteries) = (model, new(model, _basis), new(model, _basis));
        _periods = new OperatedPeriod[model.Layout.Periods.Length];
        for (var index = 0; index < _periods.Length; index++)
        {
            var inputs = new PeriodInputs(model, index, index == 0 ? PeriodKeys.FirstOfPeriods : _periods[index - 1].Inputs.Keys.End);
            var program = new PeriodProgram(model, inputs, _warm, _basis);
            _periods[index] = new(inputs, program, new(model, inputs), new(model, inputs), new double[model.Fleet.Units]);
        }

        var penalties = model.Problem.Penalties;
        var allPrices = model.TypicalPrice + penalties.UnservedLoadPerMwh + penalties.UnmetReservePerMwh + penalties.UnmetRenewablePerMwh;
        _elasticPrice = ElasticFactor * allPrices;
        ProfitsPerMw = new double[model.Fleet.Units];
    }

    public IReadOnlyList<OperatedPeriod> Periods => _periods;

    /// <summary>The operating cost of a year.</summary>
    public double Cost { get; private set; }

    public double RenewableShortfallMwh { get; private set; }

    /// <summary>With <see cref="ProfitsPerMw"/>, the cut: for any sizes, cost ≥ this − profits · sizes.</summary>
    public double BoundWithoutStorage { get; private set; }

    public double[] ProfitsPerMw { get; }

    public long Pivots => _warm.Pivots;

    public long Programs { get; private set; }

    /// <exception cref="ImbalanceException">No dispatch balances the network.</exception>
    public void Operate(
        StageGrid grid, ReadOnlySpan<double> path, ReadOnlySpan<double> capacitiesMw, PathWarmStart start, CancellationToken cancellation)
    {
        start.Restore(_basis, _periods[^1].Inputs.Keys.End);
        foreach (var period in _periods)
        {
            period.Inputs.Load(grid, path);
            _batteries.ReleaseUnbuilt(period.Inputs, capacitiesMw);
        }

        foreach (var cold in (ReadOnlySpan<bool>)[false, true])
        {
            start.RenewablePrice = Solve(capacitiesMw, start.RenewablePrice, cold, cancellation);
            MakeCut();
            var slack = Cost - BoundWithoutStorage + TensorPrimitives.Dot(ProfitsPerMw, capacitiesMw);
            if (Math.Abs(slack) <= 1e-6 * (Math.Abs(Cost) + _model.TypicalPrice))
            {
                break;
            }
        }

        foreach (var period in _periods)
        {
            _screening.Release(period.Inputs, period.Program, period.Dispatch);
            _batteries.Release(period);
        }

        start.Keep(_basis);
    }

    /// <summary>Returns the price of the renewable share; null where it binds.</summary>
    private double? Solve(ReadOnlySpan<double> capacitiesMw, double? renewablePrice, bool cold, CancellationToken cancellation)
    {
        var penalty = _model.Problem.Penalties.UnmetRenewablePerMwh;
        if (renewablePrice is { } price)
        {
            if (double.IsNaN(price))
            {
                // At first the base case is the best guess of whether the share falls short.
                price = Deficit(period => period.Inputs.RenewableDeficitMwh) > 0 ? penalty : 0;
            }

            for (var index = 0; index < _periods.Length; index++)
            {
                Settle(_periods.AsSpan(index, 1), capacitiesMw, price, cold, cancellation);
            }

            var deficitMwh = Deficit(period => period.Dispatch.RenewableDeficitMwh);
            if ((price == 0 && deficitMwh <= 0) || (price == penalty && deficitMwh >= 0))
            {
                return price;
            }

            _basis[PeriodKeys.RenewableRow] = price == 0 ? BasisStatus.Basic : BasisStatus.AtUpper;
            _basis[PeriodKeys.RenewableShortfall] = price == 0 ? BasisStatus.AtLower : BasisStatus.Basic;
        }

        Settle(_periods, capacitiesMw, null, cold, cancellation);
        return _basis[PeriodKeys.RenewableRow] == BasisStatus.Basic ? 0
            : _basis[PeriodKeys.RenewableShortfall] == BasisStatus.Basic ? penalty
            : null;
    }

    /// <summary>Solves some periods as one program, again and again until it lacks nothing that the full model has.</summary>
    private void Settle(
        ReadOnlySpan<OperatedPeriod> periods, ReadOnlySpan<double> capacitiesMw, double? renewablePrice, bool cold, CancellationToken cancellation)
    {
        var elasticPrice = _elasticPrice;
        for (var round = 0; ; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            _warm.Clear();
            int? renewableRow = renewablePrice is null ? AddRenewableShare() : null;
            foreach (var period in periods)
            {
                period.Program.Write(capacitiesMw, new(renewableRow is null ? 1 : Scale(period), renewablePrice ?? 0, renewableRow, elasticPrice));
            }

            Programs++;
            var status = cold ? _warm.SolveCold(cancellation) : _warm.Solve(_basis, 1e-7 * _model.TypicalPrice, cancellation);
            if (status != LpStatus.Optimal)
            {
                throw new InvalidOperationException($"The operating program, which always has a solution, was found {status}.");
            }

            var price = renewablePrice ?? Math.Clamp(_warm.RowDuals[renewableRow!.Value], 0, _model.Problem.Penalties.UnmetRenewablePerMwh);
            var (admitted, infeasible) = (false, (OperatedPeriod?)null);
            foreach (var period in periods)
            {
                period.Dispatch.Read(period.Program, _warm.Values);
                period.Prices.Read(period.Program, _warm.RowDuals, price);
                admitted |= _screening.Admit(period.Inputs, period.Dispatch, period.Prices, round);
                admitted |= _batteries.Admit(period, capacitiesMw, round);
                infeasible ??= period.Dispatch.Infeasibility is null ? null : period;
            }

            if (admitted)
            {
                continue;
            }

            if (infeasible is null)
            {
                return;
            }

            // Relief may merely be dearer than the elastic price.
            elasticPrice = elasticPrice == _elasticPrice ? 1000 * elasticPrice : throw new ImbalanceException(_model, infeasible);
        }
    }

    /// <summary>(13).</summary>
    private int AddRenewableShare()
    {
        var plentyMwh = _periods.Sum(period => period.Inputs.PlentyMw * period.Inputs.Hours);
        var row = _warm.AddRow(PeriodKeys.RenewableRow, _periods.Sum(period => Scale(period) * period.Inputs.RenewableDeficitMwh), plentyMwh);
        _warm.Program.Set(row, _warm.AddColumn(PeriodKeys.RenewableShortfall, _model.Problem.Penalties.UnmetRenewablePerMwh, 0, plentyMwh), 1);
        return row;
    }

    private double Scale(OperatedPeriod period) => period.Inputs.HourWeight / _model.HourWeights.Max();

    private double Deficit(Func<OperatedPeriod, double> deficitMwh) => _periods.Sum(period => period.Inputs.HourWeight * deficitMwh(period));

    private void MakeCut()
    {
        RenewableShortfallMwh = Math.Max(0, Deficit(period => period.Dispatch.RenewableDeficitMwh));
        (Cost, BoundWithoutStorage) = (_model.Problem.Penalties.UnmetRenewablePerMwh * RenewableShortfallMwh, 0);
        Array.Clear(ProfitsPerMw);
        foreach (var (inputs, _, dispatch, prices, profits) in _periods)
        {
            Cost += inputs.HourWeight * dispatch.Cost;
            BoundWithoutStorage += inputs.HourWeight * prices.LowerBoundWithoutStorage();
            TensorPrimitives.MultiplyAdd(profits, inputs.HourWeight, ProfitsPerMw, ProfitsPerMw);
        }
    }
}

internal sealed record OperatedPeriod(
    PeriodInputs Inputs, PeriodProgram Program, PeriodDispatch Dispatch, PeriodPrices Prices, double[] ProfitsPerMw);
