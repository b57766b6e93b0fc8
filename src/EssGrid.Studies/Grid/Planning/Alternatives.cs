using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>What a plan may build besides batteries. Each is one capacity, numbered after those of the storage fleet.</summary>
internal sealed class Alternatives
{
    private readonly Dictionary<int, Alternative> _ofUnit = [];
    private readonly Dictionary<int, Alternative> _ofBranch = [];

    /// <param name="units">As the stages have them.</param>
    public Alternatives(GridProblem problem, ImmutableArray<Unit> units, int firstCapacity)
    {
        const double KwPerMw = 1000;
        List<Alternative> all = [];
        foreach (var (index, unit) in units.Index().Where(unit => unit.Item.Options.MaxAddedMw > 0))
        {
            all.Add(_ofUnit[index] = new(firstCapacity + all.Count, unit.Options.MaxAddedMw, KwPerMw * (unit.Options.AnnualCostPerKw ?? 0)) { Unit = unit });
        }

        foreach (var (branch, mostMw, costPerMw) in (problem.Upgrades ?? []).Where(upgrade => upgrade.MaxAddedMw > 0))
        {
            all.Add(_ofBranch[branch] = new(firstCapacity + all.Count, mostMw, costPerMw) { Branch = branch });
        }

        All = [.. all];
    }

    public ImmutableArray<Alternative> All { get; }

    public Alternative? OfUnit(int unit) => _ofUnit.GetValueOrDefault(unit);

    public Alternative? OfBranch(int branch) => _ofBranch.GetValueOrDefault(branch);
}

/// <summary>More of a unit, or a higher rating of a branch. Once bought, it serves and is paid for to the end of the horizon.</summary>
/// <param name="MostMw">In all stages together.</param>
internal sealed record Alternative(int Capacity, double MostMw, double AnnualCostPerMw)
{
    public Unit? Unit { get; init; }

    public int? Branch { get; init; }
}
