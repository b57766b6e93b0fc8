using EssGrid.Reports.Charts;
using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What is built, and where.</summary>
internal sealed class PlanExhibits(GridResult result, GridTerms terms)
{
    private const int SitesInAnswer = 6;
    private const int SitesInChart = 30;

    private readonly Group[] _sites =
    [
        .. result.Plan.GroupBy(battery => (battery.Site, battery.Bus), (site, batteries) => new Group(site.Site, [.. batteries]))
            .OrderByDescending(site => Math.Round(site.PowerMw, 3))
            .ThenByDescending(site => site.EnergyMwh),
    ];

    /// <summary>Shortest duration first.</summary>
    private readonly Group[] _technologies =
    [
        .. result.Plan.GroupBy(battery => battery.Technology, (technology, batteries) => new Group(technology, [.. batteries]))
            .OrderBy(technology => technology.EnergyMwh / technology.PowerMw),
    ];

    private int Decimals => _sites is [{ PowerMw: < 10 }, ..] ? 2 : 1;

    public Table ByTechnology()
    {
        var total = new Group("Total", result.Plan);
        var money = MoneyScale.For([total.AnnualCost], terms.Currency);
        var table = Table.Of<Group>(
            result.PlanWasGiven ? $"Storage in the plan{terms.OfBranches}" : $"Storage to build{terms.OfBranches}",
            _technologies.Length > 1 ? [.. _technologies, total] : _technologies,
            ("Technology", group => group.Name),
            ("Sites", group => Fixed(group.Batteries.DistinctBy(battery => (battery.Site, battery.Bus)).Count(), 0)),
            ("Power (MW)", group => Fixed(group.PowerMw, Decimals)),
            ("Energy (MWh)", group => Fixed(group.EnergyMwh, Decimals)),
            ($"Cost ({money.Unit} a year)", group => money.Format(group.AnnualCost)));
        return table with { EndsWithTotal = _technologies.Length > 1 };
    }

    public Table LargestSites() => Table.Of(
        (_sites.Length > SitesInAnswer ? $"Largest sites ({SitesInAnswer} of {Fixed(_sites.Length, 0)})" : "Sites") + terms.OfBranches,
        _sites.Take(SitesInAnswer),
        ("Site", site => site.Name),
        ("Bus", site => Label(site.Batteries[0].Bus)),
        ("Power (MW)", site => Fixed(site.PowerMw, Decimals)),
        ("Energy (MWh)", site => Fixed(site.EnergyMwh, Decimals)));

    public Section? BySite()
    {
        if (_sites.Length == 0)
        {
            return null;
        }

        var shown = _sites.Take(SitesInChart).ToArray();
        var chart = new BarChart(
            terms.HasStages ? $"Power bought in all stages, by site and technology{terms.OfBranches}" : "Power by site and technology",
            new Axis("Power", "MW"),
            [.. shown.Select(site => result.ChargesFromGrid ? site.Name : $"{site.Name}, bus {Label(site.Batteries[0].Bus)}")],
            [.. _technologies.Select(technology => new Bars(technology.Name, shown.Select(site => site.PowerMwOf(technology.Name))))])
        {
            Horizontal = true,
            Stacked = true,
            Note = _sites.Length > shown.Length
                ? $"The {shown.Length} largest of {Count(_sites.Length, "site")}; plan.csv lists them all."
                : null,
        };

        var main = _technologies.MaxBy(technology => technology.PowerMw)!;
        var share = main.PowerMw / _technologies.Sum(technology => technology.PowerMw);
        var point = $"The largest site takes {Mw(_sites[0].PowerMw)}, and the {main.Name} technology provides "
            + $"{(_technologies.Length == 1 ? "all" : Percent(share))} of the power."
            + (result.PlanWasGiven ? "" : " Another choice of sites may cost nearly the same.");
        return new(result.PlanWasGiven ? "Where the batteries stand" : "Where to build", point, chart);
    }

    private sealed record Group(string Name, ImmutableArray<PlannedBattery> Batteries)
    {
        public double PowerMw => Batteries.PowerMw();

        public double EnergyMwh => Batteries.EnergyMwh();

        public double AnnualCost => Batteries.Expected(battery => battery.AnnualCost);

        public double PowerMwOf(string technology) => Batteries.Where(battery => battery.Technology == technology).PowerMw();
    }
}
