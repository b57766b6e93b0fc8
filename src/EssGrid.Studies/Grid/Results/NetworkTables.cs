namespace EssGrid.Studies.Grid.Results;

/// <summary>The tables that say where the network holds the dispatch back, in the last year.</summary>
internal static class NetworkTables
{
    public static NamedBranch Named(GridModel model, int index)
    {
        var branch = model.Problem.Network.Branches[index];
        return new(model.Problem.NumberOfBranch(index), model.BusNumber(branch.From), model.BusNumber(branch.To));
    }

    public static ImmutableArray<CongestedLine> Congestion(GridModel model, PlanOperation operation)
    {
        var capacities = model.Timeline.OverLeaves(model.Timeline.Final.Select(epoch => model.Schedule.InService(epoch, operation.Plan)));
        var limits = model.Lines.Normal.ToLookup(limit => limit.Branch, limit => limit.At(capacities));
        var lines = operation.LastYear.Lines.Select(LineOf).Where(line => line.HoursPerYear + line.HoursAfterOutages > 0);
        return [.. lines.OrderByDescending(line => line.HoursPerYear + line.HoursAfterOutages)];

        CongestedLine LineOf(LineTotals totals, int index)
        {
            var (_, fromBus, toBus) = Named(model, index);
            var limitsMw = limits[index].Select(limit => Math.Abs(totals.HoursAtLower > totals.HoursAtUpper ? limit.LowerMw : limit.UpperMw));
            return new(fromBus, toBus, limitsMw.DefaultIfEmpty(double.NaN).Min(), totals.HoursAtLower + totals.HoursAtUpper, totals.ValuePerMw)
            {
                HoursAfterOutages = operation.LastYear.Outages.ElementAtOrDefault(index).HoursHeldBack,
            };
        }
    }

    /// <summary>Null without security.</summary>
    public static SecurityOutcome? Security(GridModel model, PlanOperation operation)
    {
        if (model.Lines.Security is not { } security)
        {
            return null;
        }

        var overloads = operation.Final
            .SelectMany(leaf => leaf.Paths.Zip(operation.Sample.Probabilities, (path, probability) => (path, Weight: probability * leaf.Epoch.Probability)))
            .SelectMany(each => each.path.Overloads, (each, overload) => overload with { Cost = each.Weight * overload.Cost })
            .ToLookup(overload => overload.Lost);
        var binding = operation.LastYear.Outages.Index().Where(outage => outage.Item.Hours > 0).Select(outage =>
        {
            var costs = overloads[outage.Index].AggregateBy(overload => overload.Branch, 0.0, (sum, overload) => sum + overload.Cost).ToList();
            var worst = costs.Count == 0 ? null : Named(model, costs.MaxBy(branch => branch.Value).Key);
            return new BindingOutage(Named(model, outage.Index), worst, outage.Item.Hours, outage.Item.Cost);
        });
        return new(
            security.Outages.Length,
            [.. security.LeftOut.Select(branch => Named(model, branch))],
            [.. binding.OrderByDescending(outage => outage.CostPerYear)]);
    }
}
