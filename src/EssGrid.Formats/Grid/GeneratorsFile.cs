using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid.Checking;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Scenarios;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Reads a table of generating units, one a row.</summary>
internal sealed class GeneratorsFile(Table table, Diagnostics diagnostics)
{
    private const int MaxUnits = 100_000;
    private const double MaxCostPerMwh = 1e9;
    private const string Profile = "profile";
    private const string CostProfile = "cost_profile";

    private static readonly ImmutableArray<string> Required = ["name", "bus", "type", "capacity_mw", "cost_per_mwh"];

    /// <param name="network">Null where it could not be read; all but the buses is still checked.</param>
    public static Fleet Read(string name, StudyKey key, NetworkFile? network)
    {
        if (key.Files.ReadTable(name, key.Place, new() { Headers = Required }) is not { } table)
        {
            return Fleet.None;
        }

        if (table.RowCount > MaxUnits)
        {
            throw new BadInputException(
                new Place(table.Path), Invariant($"The table has {table.RowCount:N0} units; the limit is {MaxUnits:N0}. Merge some."));
        }

        string[] optional = [CostProfile, .. UnitColumn.All.Select(column => column.Header)];
        table.AccountForSpare([.. Required, Profile, .. optional], [Profile], [], key, warnIfNear: optional);
        return new GeneratorsFile(table, key.Diagnostics).Units(network);
    }

    /// <summary>A type as the table writes it.</summary>
    public static string Word(UnitType type) => type.ToString().ToLowerInvariant();

    private Fleet Units(NetworkFile? network)
    {
        var names = Names();
        var buses = Buses(network);
        var types = Types();
        var capacities = Numbers("capacity_mw", 0, GridRanges.MostMw);
        var costs = Numbers("cost_per_mwh", -MaxCostPerMwh, MaxCostPerMwh);
        if (types is null)
        {
            return Fleet.None;
        }

        var (profiles, costProfiles) = (ProfilesOf(types), SeriesNames(CostProfile));
        var options = Options(types);
        if (names is null || buses is null || capacities is null || costs is null)
        {
            return Fleet.None;
        }

        Unit[] units = [.. names.Select((name, row) => new Unit(name, buses[row], types[row], capacities[row], costs[row], options[row]))];
        Check(units, "units have figures that contradict each other", (unit, _) => WhyNot(unit));
        WarnOfIdleCells(units);
        return new([.. units.Select((unit, row) => new UnitRow(unit, profiles[row], costProfiles[row], table.At(row)))], []);
    }

    private static string? WhyNot(Unit unit) => unit switch
    {
        { CapacityMw: >= 0 } when unit.Options.MinMw > unit.CapacityMw =>
            Invariant($"min_mw is {unit.Options.MinMw}, above the capacity_mw of {unit.CapacityMw}. Lower it, or raise the capacity."),
        { Type: UnitType.Storage, Options.EnergyMwh: 0 } => "A storage unit needs energy_mwh, the most that it holds. Give it, above 0.",
        { Options: { ForcedOutageRate: > 0, RepairH: < 1 and var hours } } =>
            Invariant($"repair_h is {hours}, and an outage lasts an hour at least. Give 1 or more, or empty the cell for {OutageChain.UsualRepairH}."),
        { Options: { ForcedOutageRate: > 0 and < 1 and var rate, RepairH: var hours } } when rate > OutageChain.HighestRate(hours) =>
            Invariant($"forced_outage_rate is {rate}, so the unit would fail more than once an hour. ")
            + Invariant($"Give a repair_h of at least {Math.Ceiling(rate / (1 - rate))}, or a lower rate."),
        { Options: { ForcedOutageRate: > 0, MustRun: > 0, IsCommitted: true } and ({ MinUpH: > 1 } or { MinDownH: > 1 }) } =>
            "forced_outage_rate cannot be combined with must_run and a min_up_h or min_down_h: an outage would break one of them. "
            + "Empty min_up_h and min_down_h, which a unit that must run does not need.",
        { Options: { MaxAddedMw: > 0, IsCommitted: true } } =>
            "max_added_mw cannot be combined with min_mw, no_load_cost_per_h or start_cost. Offer the new capacity in a row of its own, without them.",
        { Type: UnitType.Hydro, Options: { MaxAddedMw: > 0, EnergyMwh: > 0 } } =>
            "max_added_mw cannot be combined with energy_mwh: a reservoir cannot be enlarged. Empty one of the two.",
        { Options: { MaxAddedMw: > 0, AnnualCostPerKw: null } } => "A unit with max_added_mw needs annual_cost_per_kw, what each added kW costs a year. Give it.",
        _ => null,
    };

    private void WarnOfIdleCells(Unit[] units)
    {
        WarnOfFirst(
            unit => unit.Options is { IsCommitted: false } and ({ MinUpH: > 1 } or { MinDownH: > 1 }),
            "min_up_h and min_down_h have no effect without min_mw, no_load_cost_per_h or start_cost");
        WarnOfFirst(unit => unit.Options.RampMwPerH == 0, "A ramp_mw_per_h of 0 holds the output constant; an empty cell is no limit");

        void WarnOfFirst(Predicate<Unit> applies, string message)
        {
            if (Array.FindIndex(units, applies) is >= 0 and var row)
            {
                diagnostics.Warn(table.At(row), Invariant($"{message}. Units like that: {units.Count(applies.Invoke):N0}, the first here."));
            }
        }
    }

    private string[]? Names()
    {
        var names = Texts(table.Require("name"));
        var firstLines = new Dictionary<string, int>();
        Check(names, "names are empty or repeated", (name, row) =>
        {
            if (name.Length == 0)
            {
                return "The unit has no name. Give it one.";
            }

            return firstLines.TryAdd(name, table.At(row).Line)
                ? null
                : $"The name {Wording.Quote(name)} is already used on line {firstLines[name]}. Give each unit its own.";
        });
        return names;
    }

    /// <summary>Each unit's index into the network's buses.</summary>
    private int[]? Buses(NetworkFile? network)
    {
        var numbers = table.Require("bus") is >= 0 and var column ? table.NumbersWithGaps(column) : null;
        if (network is null || numbers is null)
        {
            return null;
        }

        var buses = new BusNumbers(network);
        Check(numbers, "units are at buses that are not in the network", (number, _) => double.IsNaN(number) ? null : buses.WhyNot(number));
        return [.. numbers.Select(buses.IndexOf)];
    }

    /// <summary>Null where some are unknown.</summary>
    private UnitType[]? Types()
    {
        var known = Enum.GetValues<UnitType>().ToDictionary(Word, type => (UnitType?)type);
        known["pv"] = UnitType.Solar;
        var written = Texts(table.Require("type"));
        var types = written?.Select(type => known.GetValueOrDefault(HeaderName.Key(type))).ToArray();
        Check(types, "types are unknown", (type, row) => type is not null
            ? null
            : $"The type is {Wording.Quote(written![row])}. It must be wind, solar, hydro, storage, or thermal for any unit that runs on demand.");
        return types?.Contains(null) == false ? [.. types.Select(type => type!.Value)] : null;
    }

    /// <summary>A unit follows the series of its type, unless it names another. Thermal units and storage have none of their own.</summary>
    private string?[] ProfilesOf(UnitType[] types)
    {
        string?[] profiles = [.. SeriesNames(Profile).Zip(types, Chosen)];
        Check(profiles, "storage units have a profile", (profile, row) => profile is not null && types[row] == UnitType.Storage
            ? $"A storage unit is always available, so it cannot follow the profile {Wording.Quote(profile)}. Empty the cell, or change the type."
            : null);
        return profiles;

        static string? Chosen(string? named, UnitType type) =>
            type is not (UnitType.Thermal or UnitType.Storage) ? named ?? Word(type)
            : named is null || HeaderName.Same(named, Word(type)) ? null
            : named;
    }

    /// <summary>Null for each empty cell.</summary>
    private string?[] SeriesNames(string header)
    {
        var cells = Texts(table.Find(header));
        string?[] names = [.. Enumerable.Range(0, table.RowCount).Select(row => HeaderName.Key(cells?[row]).Length > 0 ? cells![row] : null)];
        Check(names, $"values of {header} name no series that a unit can follow", (name, _) =>
            name is not null && Profiles.IndexOf([Profiles.Load, .. PathsFile.KeyColumns], name) >= 0
                ? $"The {header} is {Wording.Quote(name)}, which has another use in the paths. Name a column of its own, such as wind_north."
                : null);
        return names;
    }

    private UnitOptions[] Options(UnitType[] types)
    {
        var options = Array.ConvertAll(types, _ => new UnitOptions());
        foreach (var column in UnitColumn.All)
        {
            var values = table.Find(column.Header) is >= 0 and var index ? table.Numbers(index, allowMissing: true) : null;
            Check(values, $"values of {column.Header} are wrong", (value, row) => column.WhyNot(value, types[row]));
            foreach (var (row, value) in (values ?? []).Index().Where(cell => column.Counts(cell.Item, types[cell.Index])))
            {
                options[row] = column.Set(options[row], value);
            }
        }

        // The repair time of a unit that never fails says nothing, nor the cost of one that cannot grow, and spreadsheets fill them with 0.
        return Array.ConvertAll(options, unit => unit with
        {
            RepairH = unit.ForcedOutageRate > 0 ? unit.RepairH : null,
            AnnualCostPerKw = unit.MaxAddedMw > 0 ? unit.AnnualCostPerKw : null,
        });
    }

    private double[]? Numbers(string header, double lowest, double highest)
    {
        var values = table.Require(header) is >= 0 and var column ? table.NumbersWithGaps(column) : null;
        Check(values, $"values of {header} are out of range", (value, _) =>
            value < lowest || value > highest ? Invariant($"{header} is {value}. It must be from {lowest:N0} to {highest:N0}.") : null);
        return values;
    }

    private string[]? Texts(int column) => column < 0 ? null : [.. Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, column))];

    private void Check<T>(T[]? cells, string sort, Func<T, int, string?> whyNot)
    {
        using var faults = new LimitedFaults(diagnostics, table.Path, sort);
        foreach (var (row, cell) in (cells ?? []).Index())
        {
            if (whyNot(cell, row) is { } message)
            {
                faults.Add(table.At(row).Line, message);
            }
        }
    }
}
