using EssGrid.Formats.Input;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Planning;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Checks what a given plan has in service, in every year and branch, against the study's limits on sites.</summary>
/// <param name="roundingMw">How far each size may be off.</param>
internal sealed class PlanLimits(GridProblem problem, Timeline timeline, double roundingMw)
{
    private readonly ImmutableArray<StorageSite> _sites = StorageSite.All(problem.Network, problem.Farms, problem.Storage);

    /// <summary>At most one for each site, and one for their number. Each is at the last line that has a part in it.</summary>
    public IEnumerable<(int Line, string Message)> Breaches(List<(Purchase Purchase, int Line)> plan)
    {
        var used = timeline.Epochs
            .SelectMany(epoch => plan.Where(row => Serves(row.Purchase, epoch)).GroupBy(row => row.Purchase.Site), (epoch, rows) =>
                new UsedSite(epoch, rows.Key, rows.Sum(row => row.Purchase.PowerMw), roundingMw * rows.Count(), rows.Max(row => row.Line)))
            .Where(site => site.PowerMw > BuildSchedule.NegligibleMw)
            .ToList();
        var (limitMw, rules) = (problem.Storage.SiteLimitMw, problem.Storage.SiteRules);
        var overfull = used.Where(site => site.PowerMw > (limitMw * (1 + 1e-6)) + site.RoundingMw);
        foreach (var site in overfull.OrderByDescending(site => site.PowerMw).DistinctBy(site => site.Site))
        {
            yield return (site.Line, $"{Describe(site)}, and storage.site_limit_mw is {Wording.Number(limitMw)}. Build less there, or raise the limit.");
        }

        foreach (var site in used.Where(site => site.PowerMw + site.RoundingMw < rules?.MinSiteMw).DistinctBy(site => site.Site))
        {
            yield return (site.Line, $"{Describe(site)}, and storage.min_site_mw is {Wording.Number(rules!.MinSiteMw)}. Build more there, or none, or lower that.");
        }

        foreach (var year in used.GroupBy(site => site.Epoch).Where(year => year.Count() > rules?.MaxSites).Take(1))
        {
            yield return (
                year.Max(site => site.Line),
                Invariant($"The plan uses {year.Count()} sites{When(year.Key)}, and storage.max_sites is {rules!.MaxSites}. Use fewer, or raise that."));
        }
    }

    private bool Serves(Purchase purchase, Epoch epoch) => timeline.Nodes[epoch.Stage].Way.Contains(purchase.Stage)
        && epoch.FirstYear < timeline.RetirementYear(timeline.Nodes[purchase.Stage].Stage, problem.Storage.Technologies[purchase.Technology]);

    private string Describe(UsedSite site) => $"The site {Wording.Quote(_sites[site.Site].Name)} has {Wording.Number(site.PowerMw)} MW{When(site.Epoch)}";

    private string When(Epoch epoch) => problem.Horizon is null
        ? ""
        : Invariant($" in {epoch.FirstYear}") + (timeline.Nodes[epoch.Stage].Name is { } node ? $" on the branch {Wording.Quote(node)}" : "");

    private sealed record UsedSite(Epoch Epoch, int Site, double PowerMw, double RoundingMw, int Line);
}
