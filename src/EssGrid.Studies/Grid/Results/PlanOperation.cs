using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>A plan, and how the grid runs with it on a sample, epoch by epoch. What rests on a path that cannot balance is NaN.</summary>
internal sealed class PlanOperation
{
    private readonly GridModel _model;

    /// <param name="values">The answers to the plan's <see cref="OperationRequest"/>s.</param>
    public PlanOperation(GridModel model, double[] plan, Sample sample, IReadOnlyList<StageValue> values)
    {
        _model = model;
        Plan = plan;
        Sample = sample;
        var layout = new OperationLayout(model);
        Epochs = [.. values.Zip(model.Schedule.Epochs, (value, epoch) =>
            new EpochOperation(epoch, layout.UnpackYear(value.Sums[0]), [.. value.Kept.Select(layout.UnpackPath)]))];
        LastYear = layout.UnpackYear(model.Timeline.OverLeaves(model.Timeline.Final.Select(epoch => values[epoch].Sums[0])));
        Obstacle = Obstacle.In(values, model.Capacities).FirstOrDefault();
        TotalCost = Obstacle is null ? model.TotalCost(plan, sample, [.. Epochs.Select(epoch => epoch.Costs)]) : double.NaN;
    }

    public double[] Plan { get; }

    public Sample Sample { get; }

    public ImmutableArray<EpochOperation> Epochs { get; }

    /// <summary>The epochs that end the horizon.</summary>
    public IEnumerable<EpochOperation> Final => _model.Timeline.Final.Select(epoch => Epochs[epoch]);

    /// <summary>What is expected of them.</summary>
    public YearTotals LastYear { get; }

    /// <summary>The first path that cannot balance, if there is one.</summary>
    public Obstacle? Obstacle { get; }

    public double TotalCost { get; }

    public double PresentValue(Func<EpochOperation, double> yearly) => Epochs.Sum(operation => operation.Epoch.Weight * yearly(operation));

    /// <summary>A year's operating cost under a risk attitude.</summary>
    public double Weighed(EpochOperation epoch, Risk? risk) => Sample.Tilted(epoch.Costs, risk).Mean(epoch.Costs);

    public CostParts Parts()
    {
        double Of(Tally account) => PresentValue(epoch => epoch.Expected[account]);
        return new(
            _model.Schedule.CostOf(Plan, .._model.Schedule.Batteries),
            Of(Tally.GenerationCost),
            Of(Tally.ReserveCost),
            Of(Tally.StorageCost),
            Of(Tally.UnservedCost),
            Of(Tally.UnmetReserveCost),
            PresentValue(epoch => _model.Problem.Penalties.UnmetRenewablePerMwh * epoch.Expected.RenewableShortfallMwh))
        {
            RiskPremium = PresentValue(epoch => Weighed(epoch, _model.Problem.Risk) - Weighed(epoch, null)),
            Sites = _model.Schedule.CostOf(Plan, _model.Schedule.Choices),
            Additions = _model.Schedule.CostOf(Plan, _model.Schedule.Additions),
            Co2 = Of(Tally.Co2Cost),
            Starts = Of(Tally.StartCost),
            NoLoad = Of(Tally.NoLoadCost),
        };
    }
}

/// <summary>How the grid runs in each year of an epoch: on average, and on each path of the sample.</summary>
internal sealed record EpochOperation(Epoch Epoch, YearTotals Expected, PathOutcome[] Paths)
{
    public double[] Costs { get; } = [.. Paths.Select(path => path.Cost)];
}
