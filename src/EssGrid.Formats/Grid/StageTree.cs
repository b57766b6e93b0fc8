using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>Works out the grid and the prices of each stage from those before it: in a tree, once for each way there.</summary>
internal sealed class StageTree(StorageInput storage, ImmutableArray<Farm> farms)
{
    /// <summary>Year by year. Reports what does not fit the study.</summary>
    public ImmutableArray<PlanningStage> Nodes(StageInput[] stages, StudyKey key)
    {
        var forks = stages.Any(stage => !stage.Branches.IsEmpty);
        var start = new PlanningStage(0, 1, 0, 0, storage.Options.Technologies);
        List<PlanningStage> nodes = [];
        int?[] parents = [null];
        foreach (var (index, stage) in stages.Index())
        {
            Check(stage.Changes, key[index]);
            foreach (var (place, branch) in stage.Branches.Index())
            {
                Check(branch.Changes, key[index]["branches"][place]);
            }

            var (first, total) = (nodes.Count, stage.Branches.Sum(branch => branch.Probability));
            foreach (var (parent, branch) in parents.SelectMany(_ => stage.Branches.DefaultIfEmpty(), (parent, branch) => (parent, branch)))
            {
                var next = Following(parent is { } earlier ? nodes[earlier] : start, stage.Year, branch?.Changes.Over(stage.Changes) ?? stage.Changes);
                nodes.Add(next with { Fork = forks ? new(parent, branch?.Name, branch?.Probability / total ?? 1) : null });
            }

            parents = [.. Enumerable.Range(first, nodes.Count - first).Cast<int?>()];
        }

        return [.. nodes];
    }

    private static IEnumerable<string> Given(StorageCosts costs) =>
        new[]
        {
            (Key: "annual_cost_per_kw", Cost: costs.AnnualPerKw),
            (Key: "annual_cost_per_kwh", Cost: costs.AnnualPerKwh),
            (Key: "overnight_cost_per_kw", Cost: costs.OvernightPerKw),
            (Key: "overnight_cost_per_kwh", Cost: costs.OvernightPerKwh),
        }.Where(each => each.Cost is not null).Select(each => each.Key);

    private PlanningStage Following(PlanningStage before, int year, StageChanges changes)
    {
        var technologies = changes.CostScale is { } scale
            ? [.. storage.Options.Technologies.Select(each =>
                each with { AnnualCostPerKw = scale * each.AnnualCostPerKw, AnnualCostPerKwh = scale * each.AnnualCostPerKwh })]
            : before.Technologies;
        foreach (var (name, costs) in changes.Costs ?? [])
        {
            if (IndexOf(name) is >= 0 and var index && Fits(costs, index))
            {
                technologies = technologies.SetItem(index, storage.Technologies[index].Priced(technologies[index], costs, projection: 1));
            }
        }

        return new(
            year,
            before.LoadScale * (1 + (changes.LoadGrowth ?? 0)),
            before.AddedWindMw + (changes.AddedWindMw ?? 0),
            before.AddedSolarMw + (changes.AddedSolarMw ?? 0),
            technologies);
    }

    private int IndexOf(string technology) => storage.Technologies.ToList().FindIndex(each => each.Name.Equals(technology, StringComparison.OrdinalIgnoreCase));

    private bool Fits(StorageCosts costs, int technology) => !Given(costs).Except(Given(storage.Technologies[technology].Costs)).Any();

    private void Check(StageChanges changes, StudyKey key)
    {
        RequireFarms(changes.AddedWindMw, FarmType.Wind, key["added_wind_mw"]);
        RequireFarms(changes.AddedSolarMw, FarmType.Solar, key["added_solar_mw"]);
        foreach (var (name, costs) in changes.Costs ?? [])
        {
            if (IndexOf(name) is var index && index < 0)
            {
                key["storage_costs"][name].Fault($"is no technology of this study. Name one of {Wording.List(storage.Technologies.Select(each => each.Name))}.");
            }
            else if (!Fits(costs, index))
            {
                key["storage_costs"][name].Fault($"has a cost that the technology itself has not. Give {Wording.Or(Given(storage.Technologies[index].Costs))}.");
            }
        }
    }

    private void RequireFarms(double? addedMw, FarmType type, StudyKey key)
    {
        if (addedMw > 0 && !farms.Any(farm => farm.Type == type && farm.CapacityMw > 0))
        {
            key.Refuse($"It is shared among the {type.ToString().ToLowerInvariant()} farms, and the fleet has none with any capacity. "
                + "List one under 'generators', or remove it.");
        }
    }
}
