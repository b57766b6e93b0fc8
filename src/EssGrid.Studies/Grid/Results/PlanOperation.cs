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
        var layouts = values.Select((_, epoch) => new OperationLayout(model, epoch));
        Epochs = [.. values.Zip(layouts, (value, layout) => new EpochOperation(layout.UnpackYear(value.Sums[0]), [.. value.Kept.Select(layout.UnpackPath)]))];
        Obstacle = Obstacle.In(values, model.Fleet.Units).FirstOrDefault();
        TotalCost = Obstacle is null ? model.TotalCost(plan, sample, [.. Epochs.Select(epoch => epoch.Costs)]) : double.NaN;
    }

    public double[] Plan { get; }

    public Sample Sample { get; }

    public ImmutableArray<EpochOperation> Epochs { get; }

    /// <summary>The first path that cannot balance, if there is one.</summary>
    public Obstacle? Obstacle { get; }

    public double TotalCost { get; }

    public double PresentValue(Func<EpochOperation, double> yearly) =>
        Epochs.Zip(_model.Schedule.Epochs, (operation, epoch) => epoch.Weight * yearly(operation)).Sum();

    /// <summary>A year's operating cost under a risk attitude.</summary>
    public double Weighed(EpochOperation epoch, Risk? risk) => Sample.Tilted(epoch.Costs, risk).Mean(epoch.Costs);

    public CostParts Parts()
    {
        double Of(Tally account) => PresentValue(epoch => epoch.Expected[account]);
        return new(
            _model.Schedule.Investment(Plan),
            Of(Tally.GenerationCost),
            Of(Tally.ReserveCost),
            Of(Tally.StorageCost),
            Of(Tally.UnservedCost),
            Of(Tally.UnmetReserveCost),
            PresentValue(epoch => _model.Problem.Penalties.UnmetRenewablePerMwh * epoch.Expected.RenewableShortfallMwh))
        {
            RiskPremium = PresentValue(epoch => Weighed(epoch, _model.Problem.Risk) - Weighed(epoch, null)),
            Co2 = Of(Tally.Co2Cost),
            Starts = Of(Tally.StartCost),
            NoLoad = Of(Tally.NoLoadCost),
        };
    }
}

/// <summary>How the grid runs in each year of an epoch: on average, and on each path of the sample.</summary>
internal sealed record EpochOperation(YearTotals Expected, PathOutcome[] Paths)
{
    public double[] Costs { get; } = [.. Paths.Select(path => path.Cost)];
}
