using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>No dispatch balances the network in some hour. The message names the line or the bus at fault.</summary>
internal sealed class ImbalanceException(GridModel model, OperatedPeriod period) : Exception(Explain(model, period))
{
    private static string Explain(GridModel model, OperatedPeriod period)
    {
        var (column, mw) = period.Dispatch.Infeasibility!.Value;
        var inputs = period.Inputs;
        var fault = column.Activity == Activity.Overload ? Overload(model, column, mw) : Imbalance(model, inputs, column, mw);
        return $"in hour {column.Hour} of period '{model.Layout.Periods[inputs.Index].Name}', {fault}";
    }

    private static string Overload(GridModel model, Column column, double mw)
    {
        var pastUpper = column.Element < 0;
        var index = pastUpper ? ~column.Element : column.Element;
        var (branch, limits) = (model.Problem.Network.Branches[index], model.FlowLimits[index]);
        var limitMw = Math.Abs(pastUpper ? limits.UpperMw : limits.LowerMw);
        return $"the line from bus {model.BusNumber(branch.From)} to bus {model.BusNumber(branch.To)} "
            + $"is {mw:0.###} MW over its limit of {limitMw:0.###} MW, whatever is generated, shed or curtailed. "
            + "Negative loads, shunts and phase shifters force flows that nothing can reduce: check those near it, or raise its rating.";
    }

    private static string Imbalance(GridModel model, PeriodInputs inputs, Column column, double mw)
    {
        var hasSurplus = column.Element < 0;
        var island = hasSurplus ? ~column.Element : column.Element;
        var buses = model.Network.Islands.OfBus.Index().Where(bus => bus.Item == island).Select(bus => bus.Index).ToArray();

        double ShuntMw(int bus) => model.Problem.Network.Buses[bus].ShuntMw;
        double ForcedInjectionMw(int bus) => -Math.Min(0, inputs.DemandMw[bus][column.Hour]) - ShuntMw(bus);
        var culprit = hasSurplus ? buses.MaxBy(ForcedInjectionMw) : buses.MaxBy(ShuntMw);
        var subject = $"the island of {buses.Length} {(buses.Length == 1 ? "bus" : "buses")} around bus {model.BusNumber(culprit)}";
        return hasSurplus
            ? $"{subject} has {mw:0.###} MW too much. "
                + "A negative load or shunt cannot be curtailed: make it a generator, or connect the island."
            : $"{subject} lacks {mw:0.###} MW with all its load shed. "
                + "A shunt's conductance cannot be shed: remove it, add a generator, or connect the island.";
    }
}
