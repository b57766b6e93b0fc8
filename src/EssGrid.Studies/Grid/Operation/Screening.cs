using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>
/// Chooses the few line limits, curtailments and loads to shed that a period's program needs, by marking their keys in the basis.
/// </summary>
internal sealed class Screening(GridModel model, Basis basis)
{
    private const double ToleranceMw = 1e-6;
    private const double NearLimit = 0.9;

    private readonly List<(int Hour, double Merit, int Key)> _found = [];

    /// <summary>Admits what the solution shows to be missing, the most pressing of each hour first. False where nothing is.</summary>
    public bool Admit(PeriodInputs inputs, PeriodDispatch dispatch, PeriodPrices prices, int round)
    {
        var mostPerHour = 8 << Math.Min(round, 16);
        FindOverloadedLines(inputs, dispatch);
        var admitted = AdmitFound(mostPerHour, BasisStatus.Basic);
        FindLoadsToShed(inputs, prices);
        admitted |= AdmitFound(mostPerHour, BasisStatus.AtLower);
        FindFarmsToCurtail(inputs, prices);
        return AdmitFound(2 * mostPerHour, BasisStatus.AtLower) || admitted;
    }

    /// <summary>Stops watching the lines that are far from their limits.</summary>
    public void Release(PeriodInputs inputs, PeriodProgram program, PeriodDispatch dispatch)
    {
        for (var hour = 0; hour < inputs.Hours; hour++)
        {
            foreach (var line in program.Lines(hour))
            {
                var ((lowerMw, upperMw), flowMw) = (model.FlowLimits[line.Branch], dispatch.FlowsMw[line.Branch][hour]);
                var key = inputs.Keys.LineRow(line.Branch) + hour;
                if (basis[key] == BasisStatus.Basic && flowMw > NearLimit * lowerMw && flowMw < NearLimit * upperMw)
                {
                    basis[key] = basis[key + inputs.Hours] = basis[key + (2 * inputs.Hours)] = BasisStatus.Absent;
                }
            }
        }
    }

    private void FindOverloadedLines(PeriodInputs inputs, PeriodDispatch dispatch)
    {
        for (var branch = 0; branch < model.FlowLimits.Length; branch++)
        {
            var (lowerMw, upperMw) = model.FlowLimits[branch];
            if (dispatch.FlowsMw.IsWithin(branch, lowerMw, upperMw))
            {
                continue;
            }

            for (var hour = 0; hour < inputs.Hours; hour++)
            {
                var flowMw = dispatch.FlowsMw[branch][hour];
                var excessMw = Math.Max(lowerMw - flowMw, flowMw - upperMw);
                if (excessMw > ToleranceMw)
                {
                    Note(hour, excessMw / (1 + upperMw - lowerMw), inputs.Keys.LineRow(branch));
                }
            }
        }
    }

    private void FindLoadsToShed(PeriodInputs inputs, PeriodPrices prices)
    {
        var threshold = prices.SheddingThreshold();
        for (var bus = 0; bus < model.Problem.Network.Buses.Length; bus++)
        {
            if (prices.Nodal.IsWithin(bus, double.MinValue, threshold))
            {
                continue;
            }

            for (var hour = 0; hour < inputs.Hours; hour++)
            {
                var (gain, demandMw) = (prices.SheddingGain(bus, hour), inputs.DemandMw[bus][hour]);
                if (gain > 1e-7 * model.TypicalPrice && demandMw > 0)
                {
                    Note(hour, gain * (1 + (1e-6 * demandMw)), inputs.Keys.Unserved(bus));
                }
            }
        }
    }

    private void FindFarmsToCurtail(PeriodInputs inputs, PeriodPrices prices)
    {
        for (var index = 0; index < model.Problem.Farms.Length; index++)
        {
            var farm = model.Problem.Farms[index];
            var breakEven = farm.CostPerMwh - prices.Renewable;
            if (prices.Nodal.IsWithin(farm.Bus, breakEven, double.MaxValue))
            {
                continue;
            }

            for (var hour = 0; hour < inputs.Hours; hour++)
            {
                var gain = -prices.FeedInValue(index, hour) - prices.Scarcity[index][hour];
                if (gain > 1e-7 * model.TypicalPrice && inputs.AvailableMw[index][hour] > 0)
                {
                    Note(hour, gain, inputs.Keys.Curtailed(index));
                }
            }
        }
    }

    private void Note(int hour, double merit, int firstKey)
    {
        if (basis[firstKey + hour] == BasisStatus.Absent)
        {
            _found.Add((hour, -merit, firstKey + hour));
        }
    }

    private bool AdmitFound(int mostPerHour, BasisStatus status)
    {
        _found.Sort();
        for (var i = 0; i < _found.Count; i++)
        {
            if (i < mostPerHour || _found[i - mostPerHour].Hour != _found[i].Hour)
            {
                basis[_found[i].Key] = status;
            }
        }

        var any = _found.Count > 0;
        _found.Clear();
        return any;
    }
}
