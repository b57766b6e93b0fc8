using EssGrid.Studies.Checking;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Scenarios;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>Checks a grid problem's units and dispatchable loads.</summary>
internal sealed class FleetCheck(GridProblem problem)
{
    /// <summary>A network file's own units are not held to the limits of the generators table.</summary>
    private static readonly Interval Mw = Interval.NonNegative.Computed();
    private static readonly Interval CostPerMwh = Interval.Any.Computed();

    private int Buses => problem.Network.Buses.Length;

    private int Series => problem.Scenarios.Layout.Series.Length;

    public void Check(Field at)
    {
        at.Each(problem.ThermalUnits, WholeRange.Any, (unit, at) => CheckUnit(unit.Bus, unit.CapacityMw, unit.CostPerMwh, unit.Options, at));
        at.Each(problem.Farms, WholeRange.Any, CheckFarm);
        at.Each(problem.OtherUnits, WholeRange.Any, CheckOtherUnit);
        at.Each(problem.DispatchableLoads, WholeRange.Any, CheckLoad);
    }

    private void CheckFarm(Farm farm, Field at)
    {
        CheckUnit(farm.Bus, farm.CapacityMw, farm.CostPerMwh, farm.Options, at);
        at.Index(farm.Series, Series, "series");
    }

    private void CheckOtherUnit(Unit unit, Field at)
    {
        var options = unit.Options;
        CheckUnit(unit.Bus, unit.CapacityMw, unit.CostPerMwh, options, at);
        at.Require(unit.Type, unit.Type is UnitType.Hydro or UnitType.Storage, $"It must be Hydro or Storage.");
        at[nameof(options)].Require(options.MaxAddedMw, options.MaxAddedMw == 0 || options.EnergyMwh == 0, $"A store cannot be added to.");
        if (unit.Type == UnitType.Storage)
        {
            at[nameof(options)].Number(options.EnergyMwh, Interval.Positive);
            at[nameof(options)].Require(options.Series, options.Series is null, $"Storage is always available, and follows none.");
        }
    }

    private void CheckLoad(DispatchableLoad load, Field at)
    {
        at.Index(load.Bus, Buses, "buses");
        at.Number(load.Mw, Mw);
        at.Number(load.ValuePerMwh, CostPerMwh);
    }

    private void CheckUnit(int bus, double capacityMw, double costPerMwh, UnitOptions? options, Field at)
    {
        at.Index(bus, Buses, "buses");
        at.Number(capacityMw, Mw);
        at.Number(costPerMwh, CostPerMwh);
        at.Part(options, (options, at) => CheckOptions(options, capacityMw, at));
    }

    private void CheckOptions(UnitOptions options, double capacityMw, Field at)
    {
        at.Index(options.Series, Series, "series");
        at.Index(options.CostSeries, Series, "series");
        at.Number(options.MustRun, Interval.Fraction);
        at.Number(options.Co2TPerMwh, GridRanges.Co2TPerMwh);
        at.Number(options.RampMwPerH, GridRanges.RampMwPerH);
        at.Number(options.MinMw, Interval.From(0, capacityMw));
        at.Number(options.NoLoadCostPerH, GridRanges.NoLoadCostPerH);
        at.Number(options.StartCost, GridRanges.StartCost);
        at.Number(options.MinUpH, GridRanges.HeldHours);
        at.Number(options.MinDownH, GridRanges.HeldHours);
        at.Number(options.EnergyMwh, GridRanges.EnergyMwh);
        at.Number(options.RoundTripEfficiency, GridRanges.UnitEfficiency);
        at.Number(options.ChargeMw, GridRanges.Mw);
        at.Number(options.MaxAddedMw, options.IsCommitted ? Interval.From(0, 0) : GridRanges.Mw);
        at.Number(options.AnnualCostPerKw, GridRanges.AnnualCost);
        at.Number(options.RepairH, GridRanges.RepairHours);
        at.Number(options.ForcedOutageRate, Interval.From(0, OutageChain.HighestRate(options.RepairH)));
    }
}
