using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Results;

/// <summary>A plan, and how the grid runs with it on a sample, epoch by epoch.</summary>
internal sealed class PlanOperation(GridModel model, double[] plan, Sample sample, ImmutableArray<OperationRecord> epochs)
{
    public double[] Plan => plan;

    public Sample Sample => sample;

    public ImmutableArray<OperationRecord> Epochs => epochs;

    public double TotalCost { get; } = model.TotalCost(plan, sample, [.. epochs.Select(epoch => epoch.Costs)]);

    public double PresentValue(Func<OperationRecord, double> yearly) =>
        epochs.Zip(model.Schedule.Epochs, (record, epoch) => epoch.Weight * yearly(record)).Sum();

    /// <summary>A year's operating cost under a risk attitude.</summary>
    public double Weighed(OperationRecord epoch, Risk? risk) => sample.Tilted(epoch.Costs, risk).Mean(epoch.Costs);

    public CostParts Parts()
    {
        var (problem, penalties) = (model.Problem, model.Problem.Penalties);
        return new(
            model.Schedule.Investment(plan),
            PresentValue(epoch => epoch.Expected.GenerationCost),
            PresentValue(epoch => epoch.Expected.ReserveCost),
            PresentValue(epoch => problem.Storage.OperatingCostPerMwh * (epoch.Expected.ChargedMwh + epoch.Expected.DischargedMwh)),
            PresentValue(epoch => penalties.UnservedLoadPerMwh * epoch.Expected.UnservedMwh),
            PresentValue(epoch => penalties.UnmetReservePerMwh * epoch.Expected.UnmetReserveMwh),
            PresentValue(epoch => penalties.UnmetRenewablePerMwh * epoch.Expected.RenewableShortfallMwh))
        {
            RiskPremium = PresentValue(epoch => Weighed(epoch, problem.Risk) - Weighed(epoch, null)),
        };
    }
}
