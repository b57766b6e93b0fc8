namespace EssGrid.Studies.Grid.Stating;

/// <summary>
/// A sum over columns, which results report and limits build on. These are the ones that several pieces know; a piece may add its own.
/// </summary>
/// <param name="isHourly">Whether the result has it for each hour, as the column of that name in the dispatch table.</param>
internal sealed class Tally(string name, bool isHourly = false)
{
    public static readonly Tally Demand = new("demand_mw", isHourly: true);
    public static readonly Tally Thermal = new("thermal_mw", isHourly: true);
    public static readonly Tally Wind = new("wind_mw", isHourly: true);
    public static readonly Tally Solar = new("solar_mw", isHourly: true);
    public static readonly Tally Hydro = new("hydro_mw", isHourly: true);
    public static readonly Tally Charge = new("charge_mw", isHourly: true);
    public static readonly Tally Discharge = new("discharge_mw", isHourly: true);
    public static readonly Tally Stored = new("stored_mwh", isHourly: true);
    public static readonly Tally Curtailed = new("curtailed_mw", isHourly: true);
    public static readonly Tally Unserved = new("unserved_mw", isHourly: true);

    /// <summary>The demand that wind, sun, water and batteries leave to thermal units.</summary>
    public static readonly Tally NetLoad = new("net_load_mw", isHourly: true);

    /// <summary>What generators feed to the grid, and so what needs reserve.</summary>
    public static readonly Tally Generation = new("generation");
    public static readonly Tally Renewable = new("renewable");
    public static readonly Tally Reserve = new("reserve");
    public static readonly Tally UnmetReserve = new("unmet_reserve");
    public static readonly Tally Co2 = new("co2");

    public static readonly Tally GenerationCost = new("generation_cost");
    public static readonly Tally Co2Cost = new("co2_cost");
    public static readonly Tally StartCost = new("start_cost");
    public static readonly Tally NoLoadCost = new("no_load_cost");
    public static readonly Tally ReserveCost = new("reserve_cost");
    public static readonly Tally StorageCost = new("storage_cost");
    public static readonly Tally UnservedCost = new("unserved_cost");
    public static readonly Tally UnmetReserveCost = new("unmet_reserve_cost");

    /// <summary>What the new batteries of one technology hold.</summary>
    public static Tally StoredIn(string technology) => new($"stored_{technology}_mwh", isHourly: true);

    public string Name => name;

    public bool IsHourly => isHourly;
}
