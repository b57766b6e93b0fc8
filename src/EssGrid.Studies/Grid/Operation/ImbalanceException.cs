using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>No dispatch balances the network in some hour. The message names the line or the bus at fault.</summary>
internal sealed class ImbalanceException(GridModel model, OperatedPeriod period) : Exception(Explain(model, period))
{
    private static string Explain(GridModel model, OperatedPeriod period)
    {
        var (column, mw) = period.Dispatch.Infeasibility!.Value;
        var element = Math.Max(column.Element, ~column.Element);
        var when = $"in hour {column.Hour} of period '{model.Layout.Periods[period.Inputs.Index].Name}'";
        if (column.Activity == Activity.Overload)
        {
            var (branch, limits) = (model.Problem.Network.Branches[element], model.FlowLimits[element]);
            return $"{when}, the line from bus {model.BusNumber(branch.From)} to bus {model.BusNumber(branch.To)} is {mw:0.###} MW over its limit of "
                + $"{Math.Abs(column.Element < 0 ? limits.UpperMw : limits.LowerMw):0.###} MW, whatever is generated, shed or curtailed. "
                + "Negative loads, shunts and phase shifters force flows that nothing can reduce: check those near it, or raise its rating.";
        }

        var buses = Enumerable.Range(0, model.Problem.Network.Buses.Length).Where(bus => model.Network.Islands.OfBus[bus] == element).ToArray();
        var surplus = column.Element < 0;
        var culprit = buses.MaxBy(bus => surplus
            ? -Math.Min(0, period.Inputs.DemandMw[bus][column.Hour]) - model.Problem.Network.Buses[bus].ShuntMw
            : model.Problem.Network.Buses[bus].ShuntMw);
        var island = $"{when}, the island of {buses.Length} {(buses.Length == 1 ? "bus" : "buses")} around bus {model.BusNumber(culprit)}";
        return surplus
            ? $"{island} has {mw:0.###} MW too much. A negative load or shunt cannot be curtailed: make it a generator, or connect the island."
            : $"{island} lacks {mw:0.###} MW with all its load shed. A shunt's conductance cannot be shed: remove it, add a generator, or connect the island.";
    }
}
