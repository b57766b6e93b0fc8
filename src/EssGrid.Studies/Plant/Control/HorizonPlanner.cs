using EssGrid.Core.Batteries;

namespace EssGrid.Studies.Plant.Control;

/// <summary>The whole plan behind one decision of the controller: what the battery would go on to do in each scenario (Table 3).</summary>
internal sealed class HorizonPlanner(PlantBattery battery, PlantSize size, StorageTerms terms)
{
    public ImmutableArray<ScenarioPlan> Plan(Horizon horizon)
    {
        var lanes = new BatteryLanes([size], battery, terms);
        var firstLevelKwh = new double[lanes.LevelKwh.Length];
        new RollingController(terms).Decide(horizon, lanes, firstLevelKwh);
        return
        [
            .. horizon.Probabilities.Select((_, scenario) =>
                Price(horizon, scenario, [lanes.LevelKwh[0], .. Continue(horizon, scenario, firstLevelKwh[0], lanes.UsableKwh[0])])),
        ];
    }

    /// <summary>The level at the end of each step, from the present one on.</summary>
    private List<double> Continue(Horizon horizon, int scenario, double levelKwh, double usableKwh)
    {
        var costs = Costs(horizon, scenario);
        var ahead = new CostToGo();
        List<double> levelsKwh = [levelKwh];
        for (var step = 1; step <= horizon.StepsAhead; step++)
        {
            ahead.Reset(usableKwh, terms.LeftoverWorth(horizon));
            for (var later = horizon.StepsAhead; later > step; later--)
            {
                ahead.StepBack(costs, later, size.PowerKw);
            }

            levelsKwh.Add(levelKwh += costs.StoredKwh(ahead.BestPowerKw(costs, step, size.PowerKw, levelKwh)));
        }

        return levelsKwh;
    }

    private StepCosts Costs(Horizon horizon, int scenario)
    {
        var costs = new StepCosts(terms.StepHours, terms.ChargeEfficiency, terms.DischargeEfficiency);
        PowerBand Charge(Offer offer) => new(offer.Kwh / terms.StoredPerKw, offer.Price * terms.ChargeEfficiency);
        PowerBand Discharge(Offer offer) => new(offer.Kwh / terms.DrawnPerKw, offer.Price / terms.DischargeEfficiency);
        for (var step = 0; step <= horizon.StepsAhead; step++)
        {
            var (surplus, scheduled, shortfall, above) = terms.Offers(horizon.Market[step], horizon.PvKw[scenario][step]);
            costs.AddStep([Charge(surplus), Charge(scheduled)], [Discharge(shortfall), Discharge(above)]);
        }

        return costs;
    }

    private ScenarioPlan Price(Horizon horizon, int scenario, double[] levelsKwh)
    {
        var pvKw = horizon.PvKw[scenario][..(horizon.StepsAhead + 1)];
        var deliveredKw = new double[pvKw.Length];
        var revenue = terms.LeftoverWorth(horizon) * (levelsKwh[^1] - levelsKwh[0]);
        for (var step = 0; step < pvKw.Length; step++)
        {
            var (market, storedKwh) = (horizon.Market[step], levelsKwh[step + 1] - levelsKwh[step]);
            deliveredKw[step] = market.DeliveredKw(pvKw[step] + terms.PowerKw(storedKwh));
            revenue += terms.StepHours * ((market.PricePerKwh * deliveredKw[step]) - (market.PenaltyPerKwh * market.ShortfallKw(deliveredKw[step])));
            revenue -= terms.WearCostPerKwh * Math.Max(0, -storedKwh);
        }

        var socs = levelsKwh.Select(levelKwh => battery.SocMin + (levelKwh / size.EnergyKwh));
        return new(horizon.Probabilities[scenario], revenue, [.. pvKw], [.. deliveredKw], [.. socs]);
    }
}
