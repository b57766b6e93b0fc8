namespace EssGrid.Studies.Grid;

/// <summary>A branch of the network, as users know it.</summary>
/// <param name="Number">Its row in the network file.</param>
internal sealed record NamedBranch(int Number, int FromBus, int ToBus);

/// <param name="Outages">How many the dispatch is secure against.</param>
/// <param name="LeftOut">Those that would split the network.</param>
/// <param name="Binding">Those that ever hold the dispatch back, dearest first.</param>
internal sealed record SecurityOutcome(int Outages, ImmutableArray<NamedBranch> LeftOut, ImmutableArray<BindingOutage> Binding);

/// <param name="Overloads">The branch on which most of its cost arises; null where that is not known.</param>
/// <param name="CostPerYear">The MW that other branches keep free for its flow, at the price of their limits.</param>
internal sealed record BindingOutage(NamedBranch Lost, NamedBranch? Overloads, double HoursPerYear, double CostPerYear);

/// <summary>More of a unit, or a higher rating of a branch, bought at the start of a stage.</summary>
/// <param name="Bus">The number of a unit's bus.</param>
/// <param name="Branch">Null for a unit.</param>
internal sealed record Addition(string Name, int? Bus, NamedBranch? Branch, double AddedMw, double AnnualCost, int? Year)
{
    /// <inheritdoc cref="PlannedBattery.Node"/>
    public string? Node { get; init; }

    public double Probability { get; init; } = 1;
}

/// <summary>A node of a scenario tree.</summary>
/// <param name="Parent">An earlier one; null in the first year.</param>
/// <param name="Name">The branches on the way to it; null before the first fork.</param>
/// <param name="PowerMw">The storage that it buys.</param>
/// <param name="AddedMw">The generation and line ratings that it buys.</param>
internal sealed record TreeNode(int? Parent, int Year, string? Name, double Probability, double PowerMw, double EnergyMwh, double AddedMw);

/// <summary>The best plan that buys the same in every branch.</summary>
internal sealed record FixedSchedule(double TotalCost, ImmutableArray<PlannedBattery> Plan, ImmutableArray<Addition> Additions);

/// <param name="CostLimit">The total cost plus the slack's share of the saving.</param>
internal sealed record PlanRange(double Slack, double CostLimit, RangeEnd Least, RangeEnd Most);

/// <param name="PowerMw">What it buys in the first stage.</param>
internal sealed record RangeEnd(double PowerMw, double TotalCost, ImmutableArray<PlannedBattery> Plan, ImmutableArray<Addition> Additions);
