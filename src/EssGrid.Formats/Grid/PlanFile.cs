using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Planning;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Reads a plan to price: a study's own plan.csv, or a table of sites and sizes written by hand.</summary>
internal sealed class PlanFile
{
    private const string Power = "power_mw";
    private const string Energy = "energy_mwh";

    /// <summary>What rounding to two decimals, as a spreadsheet may, does to a size.</summary>
    private const double Rounding = 0.005;

    /// <summary>Those after the node are written in plan.csv, and worked out anew.</summary>
    private static readonly ImmutableArray<string> Columns =
        ["site", "bus", "technology", Power, Energy, "year", "node", "annual_cost", "last_year", "energy_revenue", "reserve_revenue", "cycles_per_year"];

    private readonly Table _table;
    private readonly GridProblem _problem;
    private readonly Timeline _timeline;
    private readonly ImmutableArray<StorageSite> _sites;
    private readonly ILookup<string, int> _sitesByName;
    private readonly ILookup<double, int> _sitesByBus;

    private PlanFile(Table table, GridProblem problem)
    {
        (_table, _problem, _sites) = (table, problem, StorageSite.All(problem.Network, problem.Farms, problem.Storage));
        _timeline = new(problem);
        _sitesByName = Enumerable.Range(0, _sites.Length).ToLookup(site => HeaderName.Key(_sites[site].Name));
        _sitesByBus = Enumerable.Range(0, _sites.Length).ToLookup(site => (double)problem.Network.Buses[_sites[site].Bus].Number);
    }

    private ImmutableArray<Technology> Technologies => _problem.Storage.Technologies;

    private bool SitesAreBuses => _problem.Storage.Buses is not null;

    /// <returns>What could be read, where there were faults.</returns>
    public static ImmutableArray<Purchase> Read(string name, StudyKey key, GridProblem problem)
    {
        if (key.Files.ReadTable(name, key.Place, new() { Headers = ["technology", Power], AllowNoRows = true }) is not { } table)
        {
            return [];
        }

        var faults = key.Diagnostics.Faults.Count;
        var file = new PlanFile(table, problem);
        var forks = file._timeline.Forks;
        string[] optional = forks ? [Energy, "year", "node"] : [Energy, "year"];
        table.AccountForSpare(Columns, optional, forks ? ["energy", "duration", "stage", "branch"] : ["energy", "duration", "stage"], key);
        var rows = file.Rows(key.Diagnostics);
        return key.Diagnostics.Faults.Count > faults ? [] : file.Purchases(rows, key.Diagnostics);
    }

    private Row[] Rows(Diagnostics diagnostics)
    {
        var site = _table.Find("site");
        var technology = Technologies.Length > 1 ? _table.Require("technology") : _table.Find("technology");
        if (site < 0 && _table.Find("bus") < 0)
        {
            diagnostics.Fault(_table.HeaderPlace, "There is no column 'site' or 'bus'. Add one, to say where each battery stands.");
        }

        var power = _table.Require(Power) is >= 0 and var column ? _table.Numbers(column) : null;
        var (buses, energy) = (Optional(_table.Find("bus")), Optional(_table.Find(Energy)));
        var years = Optional(_timeline.Depth > 1 ? _table.Require("year") : _table.Find("year"));
        var node = _table.Find("node");
        return [.. (power ?? []).Select(RowOf)];

        Row RowOf(double powerMw, int row) =>
            new(_table.At(row).Line, Name(row, site), At(buses, row), Name(row, technology), At(years, row), Name(row, node), powerMw, At(energy, row));

        double[]? Optional(int column) => column < 0 ? null : _table.Numbers(column, allowMissing: true);

        static double? At(double[]? values, int row) => values is null || double.IsNaN(values[row]) ? null : values[row];
    }

    /// <summary>Without the apostrophe that keeps a spreadsheet from running a name.</summary>
    private string Name(int row, int column)
    {
        var text = column < 0 ? "" : _table.Text(row, column);
        return text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;
    }

    private ImmutableArray<Purchase> Purchases(Row[] rows, Diagnostics diagnostics)
    {
        using var faults = new LimitedFaults(diagnostics, _table.Path, "rows do not fit the study");
        var read = new Dictionary<(int Stage, int Site, int Technology), (Purchase Purchase, int Line)>();
        foreach (var row in rows)
        {
            var (nodes, site, technology) = (NodesOf(row, faults), SiteOf(row, faults), TechnologyOf(row, faults));
            var energyMwh = technology is null ? null : EnergyOf(row, Technologies[technology.Value], faults);
            if ((site, technology, energyMwh) is ({ } where, { } what, { } mwh)
                && nodes.FindIndex(when => !read.TryAdd((when, where, what), (new(when, where, what, row.PowerMw, mwh), row.Line))) is >= 0 and var taken)
            {
                faults.Add(row.Line, Invariant($"The same battery is on line {read[(nodes[taken], where, what)].Line}. Add the two up, or remove one."));
            }
        }

        foreach (var (line, message) in new PlanLimits(_problem, _timeline, Rounding).Breaches([.. read.Values]))
        {
            faults.Add(line, message);
        }

        return [.. read.OrderBy(each => each.Key).Select(each => each.Value.Purchase)];
    }

    /// <summary>A row that names no node is bought in every node of its year.</summary>
    private List<int> NodesOf(Row row, LimitedFaults faults)
    {
        var ofYear = YearOf(row, faults) is { } year ? _timeline.Nodes.Index().Where(node => node.Item.Stage.Year == year).ToList() : [];
        var named = ofYear.FindAll(node => row.Node.Length == 0 || row.Node.Equals(node.Item.Name, StringComparison.OrdinalIgnoreCase));
        if (named.Count == 0 && ofYear.Count > 0)
        {
            var fix = ofYear[0].Item.Name is null
                ? "The study has no branches by that year"
                : $"That year has {Wording.List(ofYear.Select(node => node.Item.Name!))}";
            faults.Add(row.Line, $"The node is {Wording.Quote(row.Node)}. {fix}. Correct it, or empty the cell to buy in all.");
        }

        return named.ConvertAll(node => node.Index);
    }

    private double? YearOf(Row row, LimitedFaults faults)
    {
        var years = (_problem.Horizon?.Stages ?? []).Select(stage => (double)stage.Year).Distinct().ToList();
        if (row.Year is { } year ? years.Contains(year) : years.Count <= 1)
        {
            return row.Year ?? years.FirstOrDefault();
        }

        var written = row.Year is { } wrong ? Wording.Number(wrong) : "empty";
        var message = years.Count == 0
            ? Invariant($"The year is {row.Year}, and the study has no stages. Add them, or remove the column.")
            : $"The year is {written}. It must be that of a stage: {Wording.Or(years.Select(Wording.Number))}.";
        return Fault<double>(faults, row, message);
    }

    private int? SiteOf(Row row, LimitedFaults faults)
    {
        var named = SitesNamed(row.Site);
        var found = (row.Site, row.Bus) switch
        {
            ("", null) => [],
            ("", { } bus) => [.. _sitesByBus[bus]],
            (_, { } bus) => [.. named.Intersect(_sitesByBus[bus])],
            _ => named,
        };
        return found is [var only] ? only : Fault<int>(faults, row, WhyNoSite(row, found, isKnownName: named.Count > 0));
    }

    /// <summary>Whatever the case and punctuation, unless one site has exactly that name. A bus may go by its bare number.</summary>
    private List<int> SitesNamed(string name)
    {
        var named = _sitesByName[HeaderName.Key(SitesAreBuses && name.All(char.IsAsciiDigit) ? $"bus {name}" : name)].ToList();
        return named.FindAll(site => _sites[site].Name == name) is [_] exact ? exact : named;
    }

    private string WhyNoSite(Row row, List<int> found, bool isKnownName)
    {
        var sites = SitesAreBuses ? "the buses of storage.sites" : "its solar farms";
        return row switch
        {
            { Site: "", Bus: null } => "The row has neither a site nor a bus. Give one.",
            _ when found.Count > 1 =>
                $"The row fits the sites {Wording.List(found.Select(site => _sites[site].Name))}. Name one under 'site'.",
            { Site: "" } =>
                Invariant($"Bus {row.Bus} has no site in this study, whose sites are {sites}. Move the battery, or change storage.sites."),
            _ when isKnownName =>
                Invariant($"The site {Wording.Quote(row.Site)} is not at bus {row.Bus}. Correct one of the two, or empty it."),
            _ => $"{Wording.Quote(row.Site)} is no site of this study, whose sites are {sites}. Name one, or give a bus alone.",
        };
    }

    private int? TechnologyOf(Row row, LimitedFaults faults)
    {
        var names = Technologies.Select(technology => technology.Name).ToList();
        var found = row.Technology.Length == 0 && names.Count == 1
            ? 0
            : names.FindIndex(name => name.Normalize().Equals(row.Technology.Normalize(), StringComparison.OrdinalIgnoreCase));
        return found >= 0
            ? found
            : Fault<int>(faults, row, $"The technology is {Wording.Quote(row.Technology)}. It must be one of {Wording.List(names)}.");
    }

    private static double? EnergyOf(Row row, Technology technology, LimitedFaults faults)
    {
        var (name, longest) = (Wording.Quote(technology.Name), technology.LongestDurationHours ?? technology.DurationHours);
        var (leastMwh, mostMwh) = (row.PowerMw * technology.DurationHours, row.PowerMw * longest);
        if (row.PowerMw < 0)
        {
            return Fault<double>(faults, row, Invariant($"{Power} is {row.PowerMw}. It cannot be negative."));
        }

        if (row.EnergyMwh is not { } energyMwh)
        {
            return leastMwh == mostMwh ? leastMwh : Fault<double>(faults, row, $"{name} has no fixed duration. Give its {Energy}.");
        }

        var nearestMwh = Math.Clamp(energyMwh, leastMwh, mostMwh);
        if (Math.Abs(energyMwh - nearestMwh) <= (Rounding * (1 + longest)) + (1e-6 * nearestMwh))
        {
            return nearestMwh;
        }

        var found = Invariant($"{Energy} is {energyMwh}, and {row.PowerMw} MW of {name} hold {Wording.Number(leastMwh)}");
        var message = leastMwh == mostMwh
            ? $"{found} MWh. Correct it, or empty the cell."
            : $"{found} to {Wording.Number(mostMwh)} MWh. Correct it, or widen min_duration_h and max_duration_h.";
        return Fault<double>(faults, row, message);
    }

    private static T? Fault<T>(LimitedFaults faults, Row row, string message)
        where T : struct
    {
        faults.Add(row.Line, message);
        return null;
    }

    private sealed record Row(int Line, string Site, double? Bus, string Technology, double? Year, string Node, double PowerMw, double? EnergyMwh);
}
