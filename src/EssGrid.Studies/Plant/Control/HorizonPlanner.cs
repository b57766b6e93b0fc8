namespace EssGrid.Studies.Plant.Control;

/// <summary>The whole plan behind one decision of the controller: what the battery would go on to do in each scenario (Table 3).</summary>
internal sealed class HorizonPlanner(PlantBattery battery, PlantSize size, StorageTerms terms)
{
    private readonly RollingController _controller = new(terms);

    public ImmutableArray<ScenarioPlan> Plan(Horizon horizon) =>
        [.. horizon.Probabilities.Select((_, scenario) => Price(horizon, scenario, Levels(horizon, scenario)))];

    /// <summary>What is left of a horizon from some step on, once it is known which scenario holds.</summary>
    private static Horizon Rest(Horizon horizon, int scenario, int step)
    {
        var steps = horizon.StepsAhead - step;
        var rest = new Horizon(steps, 1) { StepsAhead = steps, Probabilities = [1], MeanPricePerKwh = horizon.MeanPricePerKwh };
        Array.Copy(horizon.Market, step, rest.Market, 0, steps + 1);
        Array.Copy(horizon.PvKw[scenario], step, rest.PvKw[0], 0, steps + 1);
        return rest;
    }

    /// <summary>At the start of the horizon, and at the end of each step.</summary>
    private double[] Levels(Horizon horizon, int scenario)
    {
        var lanes = new BatteryLanes([size], battery, terms);
        var nextLevelKwh = new double[lanes.LevelKwh.Length];
        List<double> levelsKwh = [lanes.LevelKwh[0]];
        for (var step = 0; step <= horizon.StepsAhead; step++)
        {
            _controller.Decide(step == 0 ? horizon : Rest(horizon, scenario, step), lanes, nextLevelKwh);
            levelsKwh.Add(lanes.LevelKwh[0] = nextLevelKwh[0]);
        }

        return [.. levelsKwh];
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
            revenue += terms.StepHours * (
                (market.PricePerKwh * deliveredKw[step]) - (market.PenaltyPerKwh * market.ShortfallKw(deliveredKw[step])));
            revenue -= terms.WearCostPerKwh * Math.Max(0, -storedKwh);
        }

        var socs = levelsKwh.Select(levelKwh => battery.SocMin + (levelKwh / size.EnergyKwh));
        return new(horizon.Probabilities[scenario], revenue, [.. pvKw], [.. deliveredKw], [.. socs]);
    }
}
