using System.Text.Json.Serialization;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>A row of the generators table, of any type.</summary>
/// <param name="Bus">An index into the network's buses.</param>
internal sealed record Unit(string Name, int Bus, UnitType Type, double CapacityMw, double CostPerMwh, UnitOptions Options)
{
    /// <summary>In a stage: its capacity and what a plan adds to it. Null where nothing may be added.</summary>
    [JsonIgnore]
    public Size? Size { get; init; }

    [JsonIgnore]
    public double MostMw => CapacityMw + Options.MaxAddedMw;

    /// <summary>(Capacity + what a plan adds) × profile.</summary>
    [JsonIgnore]
    public Bound Available => Size is null ? AvailableMw : new Bound(Hourly.Following(Options.Series), Size);

    /// <summary>Capacity × profile. For a reservoir that is the inflow.</summary>
    [JsonIgnore]
    public Hourly AvailableMw => CapacityMw * Hourly.Following(Options.Series);

    /// <summary>Capacity, but 0 while a store's machines are down. Other units have their outages in their profile.</summary>
    [JsonIgnore]
    public Hourly WorkingMw => CapacityMw * Hourly.Following(Options.UpSeries);

    /// <summary>For units that are operated as one.</summary>
    public static string JointName(IEnumerable<Unit> units) => string.Join(" + ", units.Select(unit => unit.Name));

    /// <summary>The farms, the thermal units, then the rest.</summary>
    public static ImmutableArray<Unit> AllOf(GridProblem problem) =>
    [
        .. problem.Farms.Select(farm => new Unit(
            farm.Name,
            farm.Bus,
            farm.Type == FarmType.Wind ? UnitType.Wind : UnitType.Solar,
            farm.CapacityMw,
            farm.CostPerMwh,
            (farm.Options ?? new()) with { Series = farm.Series })),
        .. problem.ThermalUnits.Select(unit =>
            new Unit(unit.Name, unit.Bus, UnitType.Thermal, unit.CapacityMw, unit.CostPerMwh, unit.Options ?? new())),
        .. problem.OtherUnits ?? [],
    ];

    /// <summary>Energy cost = cost per MWh × cost profile + CO2 price × tonnes per MWh.</summary>
    public Hourly EnergyCost(GridPolicy policy) => FuelCost() + Co2Cost(policy);

    /// <summary>Makes a column pay the unit's energy cost, and emit its CO2.</summary>
    /// <param name="mwh">The output for each unit of the column.</param>
    public Column Pays(Column column, GridPolicy policy, Tally account, double mwh = 1) => column
        .Costs(account, mwh * FuelCost())
        .Costs(Tally.Co2Cost, mwh * Co2Cost(policy))
        .Counts(Tally.Co2, mwh * Options.Co2TPerMwh);

    /// <summary>Makes a column feed the unit's bus, as generation of its type.</summary>
    /// <param name="mw">The output for each unit of the column.</param>
    public Column Feeds(Column column, double mw = 1)
    {
        column.Injects(Bus, mw).Counts(Tally.Generation, mw);
        if (Type == UnitType.Thermal)
        {
            return column.Counts(Tally.Thermal, mw);
        }

        var source = Type switch
        {
            UnitType.Wind => Tally.Wind,
            UnitType.Solar => Tally.Solar,
            _ => Tally.Hydro,
        };
        return column.Counts(source, mw).Counts(Tally.Renewable, mw).Counts(Tally.NetLoad, -mw);
    }

    /// <summary>Both <see cref="Feeds"/> and <see cref="Pays"/>.</summary>
    public Column Generates(Column column, GridPolicy policy, double mw = 1) => Pays(Feeds(column, mw), policy, Tally.GenerationCost, mw);

    private Hourly FuelCost() => CostPerMwh * Hourly.Following(Options.CostSeries);

    private double Co2Cost(GridPolicy policy) => policy.Co2PricePerT * Options.Co2TPerMwh;
}

internal enum UnitType
{
    Thermal,
    Wind,
    Solar,
    Hydro,
    Storage,
}

/// <summary>The optional columns of the generators table. Each default leaves the unit as Park (2021) has it.</summary>
internal sealed record UnitOptions
{
    /// <summary>The series of the paths that gives its availability; null where that is always 1.</summary>
    public int? Series { get; init; }

    /// <summary>The series that multiplies its cost per MWh.</summary>
    public int? CostSeries { get; init; }

    /// <summary>The share of what is available that it must put out.</summary>
    public double MustRun { get; init; }

    public double Co2TPerMwh { get; init; }

    public double? RampMwPerH { get; init; }

    public double MinMw { get; init; }

    public double NoLoadCostPerH { get; init; }

    public double StartCost { get; init; }

    public double? MinUpH { get; init; }

    public double? MinDownH { get; init; }

    public double EnergyMwh { get; init; }

    public double? RoundTripEfficiency { get; init; }

    /// <summary>Null where it charges as fast as it discharges.</summary>
    public double? ChargeMw { get; init; }

    /// <summary>The share of the time in which it is down, where outages are drawn.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double ForcedOutageRate { get; init; }

    /// <summary>The mean length of an outage; null for the usual one.</summary>
    public double? RepairH { get; init; }

    /// <summary>The most that a plan may add to its capacity.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double MaxAddedMw { get; init; }

    /// <summary>Of what is added.</summary>
    public double? AnnualCostPerKw { get; init; }

    /// <summary>For a store: the series of its outages, which is 1 while it is up.</summary>
    [JsonIgnore]
    public int? UpSeries { get; init; }

    /// <summary>For a unit with a ramp limit: the series that is 1 in the hours in which it fails or returns.</summary>
    [JsonIgnore]
    public int? SwitchSeries { get; init; }

    [JsonIgnore]
    public bool IsCommitted => MinMw != 0 || NoLoadCostPerH != 0 || StartCost != 0;
}
