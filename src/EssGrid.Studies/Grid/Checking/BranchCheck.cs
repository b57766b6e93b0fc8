using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>Checks what a grid problem says of its branches: their numbers, outages and upgrades.</summary>
internal sealed class BranchCheck(GridProblem problem)
{
    private int Branches => problem.Network.Branches.Length;

    public void Check(Field at)
    {
        at.Require(problem.BranchNumbers?.Length, (problem.BranchNumbers?.Length ?? Branches) == Branches, $"There must be one for each branch.");
        at.Part(problem.Security, CheckSecurity);
        at.Each(problem.Upgrades, WholeRange.Any, CheckUpgrade);
        at.Distinct(problem.Upgrades ?? [], upgrade => upgrade.Branch, nameof(problem.Upgrades));
    }

    private void CheckSecurity(SecurityOptions security, Field at)
    {
        at.Indices(security.Outages, WholeRange.Any, Branches, "branches");
        at.Distinct(security.Outages, branch => branch);
        if (security.RatingsMw.Length != Branches || !security.RatingsMw.All(mw => double.IsFinite(mw) && mw >= 0))
        {
            at[nameof(security.RatingsMw)].Refuse($"must have a number, from 0 up, for each branch.");
        }

        if (GridSize.WhyTooManyOutages(security) is { } excess)
        {
            at.Refuse($"{excess}");
        }
    }

    private void CheckUpgrade(Upgrade upgrade, Field at)
    {
        at.Index(upgrade.Branch, Branches, "branches");
        at.Number(upgrade.MaxAddedMw, GridRanges.Mw);
        at.Number(upgrade.AnnualCostPerMw, GridRanges.AnnualCost);
    }
}
