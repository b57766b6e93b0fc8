namespace EssGrid.Studies.Grid.Analysis;

/// <summary>How much follows one series of the paths, in the last stage, with all that may be added.</summary>
/// <param name="PricedMw">The capacity whose cost it multiplies, in proportion to that cost against a typical price.</param>
internal sealed record SeriesWeights(double LoadMw, double SupplyMw, double PricedMw)
{
    public static ImmutableArray<SeriesWeights> Of(GridModel model)
    {
        var grid = model.Grids[^1];
        var loads = grid.LoadMw.Zip(model.Problem.LoadSeries).ToLookup(bus => bus.Second, bus => bus.First);
        var supplies = grid.Units.ToLookup(unit => unit.Options.Series, unit => unit.MostMw);
        var priced = grid.Units.ToLookup(unit => unit.Options.CostSeries, unit => unit.MostMw * Math.Abs(unit.CostPerMwh) / model.TypicalPrice);
        SeriesWeights WeightsOf(int series) => new(loads[series].Sum(), supplies[series].Sum(), priced[series].Sum());
        return [.. Enumerable.Range(0, model.Outages.Series).Select(WeightsOf)];
    }
}
