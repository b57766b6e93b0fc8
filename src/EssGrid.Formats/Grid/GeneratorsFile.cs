using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Reads a table of generating units, one a row.</summary>
internal sealed class GeneratorsFile(Table table, Diagnostics diagnostics)
{
    public const double MaxCapacityMw = 1e7;

    private const int MaxUnits = 100_000;
    private const double MaxCostPerMwh = 1e9;
    private const string Thermal = "thermal";
    private const string Profile = "profile";

    private static readonly ImmutableArray<string> Required = ["name", "bus", "type", "capacity_mw", "cost_per_mwh"];

    /// <param name="network">Null where it could not be read; all but the buses is still checked.</param>
    public static Fleet Read(string name, StudyKey key, NetworkFile? network)
    {
        if (key.Files.ReadTable(name, key.Place, new() { Headers = Required }) is not { } table)
        {
            return new([], []);
        }

        if (table.RowCount > MaxUnits)
        {
            throw new BadInputException(
                new Place(table.Path), Invariant($"The table has {table.RowCount:N0} units; the limit is {MaxUnits:N0}. Merge some."));
        }

        table.AccountForSpare([.. Required, Profile], [Profile], [], key);
        return new GeneratorsFile(table, key.Diagnostics).Units(network);
    }

    private Fleet Units(NetworkFile? network)
    {
        var names = Names();
        var buses = Buses(network);
        var types = Types();
        var capacities = Numbers("capacity_mw", 0, MaxCapacityMw);
        var costs = Numbers("cost_per_mwh", -MaxCostPerMwh, MaxCostPerMwh);
        var profiles = types is null ? null : ProfilesOf(types);
        if (names is null || buses is null || types is null || capacities is null || costs is null || profiles is null)
        {
            return new([], []);
        }

        var rows = Enumerable.Range(0, table.RowCount).ToLookup(row => types[row] == Thermal);
        FarmRow FarmAt(int row) => new(
            new(names[row], buses[row], types[row] == Profiles.Wind ? FarmType.Wind : FarmType.Solar, capacities[row], costs[row], Series: 0),
            profiles[row],
            table.At(row));
        return new(
            [.. rows[true].Select(row => new ThermalUnit(names[row], buses[row], capacities[row], costs[row]))],
            [.. rows[false].Select(FarmAt)]);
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

    private string[]? Types()
    {
        var written = Texts(table.Require("type"));
        var types = written?.Select(type => HeaderName.Key(type) is not "pv" and var key ? key : Profiles.Solar).ToArray();
        Check(types, "types are unknown", (type, row) =>
            type is Thermal or Profiles.Wind or Profiles.Solar
                ? null
                : $"The type is {Wording.Quote(written![row])}. It must be wind, solar, or thermal for any unit that runs on demand.");
        return types;
    }

    private string[] ProfilesOf(string[] types)
    {
        var given = Texts(table.Find(Profile));
        string[] profiles = [.. types.Select((type, row) => given?[row] is { } name && HeaderName.Key(name).Length > 0 ? name : type)];
        Check(profiles, "profiles do not suit their units", (profile, row) => WhyNotProfile(profile, types[row]));
        return profiles;
    }

    private static string? WhyNotProfile(string profile, string type)
    {
        if (type == Thermal && !HeaderName.Same(profile, Thermal))
        {
            return $"A thermal unit is always available, so it cannot follow the profile {Wording.Quote(profile)}. "
                + "Empty the cell, or change the type.";
        }

        return HeaderName.Same(profile, Profiles.Load) || Profiles.IndexOf(PathsFile.KeyColumns, profile) >= 0
            ? $"The profile is {Wording.Quote(profile)}, which is not an availability. Name a column such as wind or solar."
            : null;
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
