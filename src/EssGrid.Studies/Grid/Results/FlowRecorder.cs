using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Results;

/// <summary>Adds up, over a path, when each branch's limits held the dispatch back, and at what price.</summary>
internal sealed class FlowRecorder(GridModel model, double[] capacities)
{
    private const double NegligibleMw = 1e-5;

    private readonly Dictionary<(int Lost, int Branch), double> _overloads = [];

    /// <summary>By branch.</summary>
    public LineTotals[] Lines { get; } = new LineTotals[model.Problem.Network.Branches.Length];

    /// <summary>By branch; empty without security.</summary>
    public OutageTotals[] Outages { get; } = new OutageTotals[model.Lines.Security is null ? 0 : model.Problem.Network.Branches.Length];

    public Overload[] Overloads => [.. _overloads.Select(each => new Overload(each.Key.Lost, each.Key.Branch, each.Value))];

    public void Add(OperatedPeriod period)
    {
        var weight = period.Inputs.HourWeight;
        foreach (var limit in model.Lines.Normal)
        {
            AddHoursAt(limit, period);
        }

        var priced = period.Prices.Congestion;
        foreach (var (limit, hour, price) in priced)
        {
            // A higher rating saves nothing where it is the 90° of (16) that holds the flow back.
            var isRating = limit.After is not null || (price > 0 ? -limit.LowerMw : limit.UpperMw) == model.Problem.Network.Branches[limit.Branch].RatingMw;
            Lines[limit.Branch].ValuePerMw += isRating ? weight * Math.Abs(price) : 0;
            if (limit.After is var (lost, share, _))
            {
                var cost = -weight * price * share * period.Dispatch.FlowsMw[lost][hour];
                Outages[lost].Cost += cost;
                _overloads[(lost, limit.Branch)] = _overloads.GetValueOrDefault((lost, limit.Branch)) + cost;
            }
        }

        var secured = priced.FindAll(each => each.Limit.After is not null);
        foreach (var (lost, _) in secured.Select(each => (each.Limit.After!.Value.Lost, each.Hour)).Distinct())
        {
            Outages[lost].Hours += weight;
        }

        foreach (var (branch, _) in secured.Select(each => (each.Limit.Branch, each.Hour)).Distinct())
        {
            Outages[branch].HoursHeldBack += weight;
        }
    }

    private void AddHoursAt(FlowLimit limit, OperatedPeriod period)
    {
        var (lowerMw, upperMw) = limit.At(capacities);
        if (period.Dispatch.FlowsMw.IsWithin(limit.Branch, lowerMw + NegligibleMw, upperMw - NegligibleMw))
        {
            return;
        }

        ref var line = ref Lines[limit.Branch];
        foreach (var flowMw in period.Dispatch.FlowsMw[limit.Branch])
        {
            line.HoursAtLower += flowMw < lowerMw + NegligibleMw ? period.Inputs.HourWeight : 0;
            line.HoursAtUpper += flowMw >= lowerMw + NegligibleMw && flowMw > upperMw - NegligibleMw ? period.Inputs.HourWeight : 0;
        }
    }
}
