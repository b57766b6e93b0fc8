using System.Numerics.Tensors;
using EssGrid.Core.Networks;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Limits;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>Chooses the few flow limits that a period's program needs.</summary>
internal sealed class FlowScreening(GridModel model, PeriodInputs inputs, PeriodDispatch dispatch, WatchList watches)
{
    private const double ToleranceMw = 1e-6;
    private const double NearLimit = 0.9;

    private readonly LineLimits _lines = model.Lines;
    private readonly Shortlist _overloads = new();
    private readonly double[] _peaksMw = new double[model.Lines.Security is null ? 0 : model.Problem.Network.Branches.Length];

    /// <summary>By hour, for one line: its largest overload after an outage, and the limit that it breaks.</summary>
    private readonly (double ExcessMw, int Limit)[] _worst = new (double, int)[model.Lines.Security is null ? 0 : inputs.Hours];

    private HourlyTable FlowsMw => dispatch.FlowsMw;

    /// <summary>Admits the limits that the dispatch breaks most in each hour. False where it breaks none that is missing.</summary>
    public bool Admit(ReadOnlySpan<double> capacities, int round)
    {
        foreach (var limit in _lines.Normal)
        {
            FindOverloads(limit, capacities);
        }

        for (var branch = 0; branch < _peaksMw.Length; branch++)
        {
            _peaksMw[branch] = Math.Abs(TensorPrimitives.MaxMagnitude(FlowsMw[branch]));
        }

        foreach (var line in _lines.Security?.Lines ?? [])
        {
            FindOverloadsAfterOutages(line, line.RatingMw + (line.Upgrade is { } added ? capacities[added] : 0));
        }

        var admitted = _overloads.Take(Shortlist.MostPerHour(round));
        foreach (var (hour, limit) in admitted)
        {
            watches.Basis[watches.KeyOf(inputs.Index, limit) + hour] = BasisStatus.Basic;
        }

        return !admitted.IsEmpty;
    }

    /// <summary>Stops watching the limits that are far from binding.</summary>
    public void Release(ReadOnlySpan<double> capacities)
    {
        var basis = watches.Basis;
        foreach (var (id, firstKey) in watches.Of(inputs.Index))
        {
            var limit = _lines[id];
            var (lowerMw, upperMw) = limit.At(capacities);
            for (int hour = 0, key = firstKey; hour < inputs.Hours; hour++, key++)
            {
                if (basis[key] == BasisStatus.Basic && limit.FlowMw(FlowsMw, hour) is var mw && mw > NearLimit * lowerMw && mw < NearLimit * upperMw)
                {
                    basis[key] = basis[key + inputs.Hours] = basis[key + (2 * inputs.Hours)] = BasisStatus.Absent;
                }
            }
        }

        watches.Reclaim(inputs.Index);
    }

    private void FindOverloads(FlowLimit limit, ReadOnlySpan<double> capacities)
    {
        var (lowerMw, upperMw) = limit.At(capacities);
        if (FlowsMw.IsWithin(limit.Branch, lowerMw, upperMw))
        {
            return;
        }

        var flowsMw = FlowsMw[limit.Branch];
        for (var hour = 0; hour < flowsMw.Length; hour++)
        {
            Note(hour, limit.Id, Math.Max(lowerMw - flowsMw[hour], flowsMw[hour] - upperMw), upperMw - lowerMw);
        }
    }

    /// <summary>Most outages are cleared by the peaks of the two flows. Of the rest only each hour's worst is noted: it relieves the others.</summary>
    private void FindOverloadsAfterOutages(GuardedLine line, double ratingMw)
    {
        var roomMw = ratingMw + ToleranceMw - _peaksMw[line.Branch];
        var isOverloaded = false;
        for (var index = 0; index < line.Threats.Length && line.Threats[index].ReachMw > roomMw; index++)
        {
            var (lost, share, _) = line.Threats[index];
            if (Math.Abs(share) * _peaksMw[lost] > roomMw
                && Lanes.AnySumBeyond(FlowsMw.Padded(line.Branch), share, FlowsMw.Padded(lost), ratingMw + ToleranceMw))
            {
                KeepWorst(FlowsMw[line.Branch], share, FlowsMw[lost], ratingMw, line.FirstId + index);
                isOverloaded = true;
            }
        }

        for (var hour = 0; isOverloaded && hour < _worst.Length; hour++)
        {
            Note(hour, _worst[hour].Limit, _worst[hour].ExcessMw, 2 * ratingMw);
            _worst[hour] = default;
        }
    }

    private void KeepWorst(ReadOnlySpan<double> ownMw, double share, ReadOnlySpan<double> lostMw, double ratingMw, int limit)
    {
        for (var hour = 0; hour < ownMw.Length; hour++)
        {
            if (Math.Abs(ownMw[hour] + (share * lostMw[hour])) - ratingMw is var excessMw && excessMw > _worst[hour].ExcessMw)
            {
                _worst[hour] = (excessMw, limit);
            }
        }
    }

    private void Note(int hour, int limit, double excessMw, double widthMw)
    {
        if (excessMw > ToleranceMw && !watches.Has(inputs.Index, limit, hour))
        {
            _overloads.Note(hour, excessMw / (1 + widthMw), limit);
        }
    }
}
