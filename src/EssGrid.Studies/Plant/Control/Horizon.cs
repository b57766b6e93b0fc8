namespace EssGrid.Studies.Plant.Control;

/// <summary>All that the controller knows at one moment. Step 0 is the present. It is filled again for each moment.</summary>
internal sealed class Horizon(int mostStepsAhead, int mostScenarios)
{
    public int StepsAhead { get; set; }

    public MarketStep[] Market { get; } = new MarketStep[mostStepsAhead + 1];

    /// <summary>By scenario, then by step. Step 0 is the measured power in every scenario.</summary>
    public double[][] PvKw { get; } = [.. Enumerable.Range(0, mostScenarios).Select(_ => new double[mostStepsAhead + 1])];

    public ImmutableArray<double> Probabilities { get; set; }

    /// <summary>The day's mean sale price, at which charge left at the end of the horizon is valued.</summary>
    public double MeanPricePerKwh { get; set; }
}
