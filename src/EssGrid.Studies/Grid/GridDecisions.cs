namespace EssGrid.Studies.Grid;

/// <summary>After any one of some outages, with no change of dispatch, every flow is within its emergency rating.</summary>
/// <param name="Outages">Indices into the network's branches. Those that split the network are left out when it is solved.</param>
/// <param name="RatingsMw">By branch, already scaled; 0 for no limit.</param>
internal sealed record SecurityOptions(ImmutableArray<int> Outages, ImmutableArray<double> RatingsMw);

/// <summary>The plan may raise a branch's ratings, the normal and the emergency one by the same MW.</summary>
/// <param name="Branch">An index into the network's branches.</param>
internal sealed record Upgrade(int Branch, double MaxAddedMw, double AnnualCostPerMw);

/// <summary>What holds in every year for the sites that have batteries in service.</summary>
/// <param name="MaxSites">Null where any number may have.</param>
internal sealed record SiteRules(int? MaxSites, double MinSiteMw, double CostPerYear);

/// <summary>How a node of a scenario tree is reached.</summary>
/// <param name="Parent">An earlier one among the horizon's stages; null in the first year.</param>
/// <param name="Name">Null where the future does not fork here.</param>
/// <param name="Probability">Given its parent.</param>
internal sealed record Fork(int? Parent, string? Name, double Probability);

/// <param name="Slack">The share of the saving that a plan may give up.</param>
internal sealed record RangeOptions(double Slack = 0.05);
