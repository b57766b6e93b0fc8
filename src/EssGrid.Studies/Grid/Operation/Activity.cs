namespace EssGrid.Studies.Grid.Operation;

/// <summary>What a column of the operating program stands for: a departure from the base case.</summary>
internal enum Activity : byte
{
    Energy,
    Reserve,
    UnmetReserve,
    Unserved,
    Curtailed,
    Charge,
    Discharge,
    Level,

    /// <summary>Power from nowhere that an island needs; its element is the complement of the island where power must be lost.</summary>
    Imbalance,

    /// <summary>Flow past a line's lower limit, or with the complement of the branch as its element, past the upper one.</summary>
    Overload,
}

/// <param name="Element">The unit, bus, farm, island or branch.</param>
/// <param name="Injection">The MW that one MW of it adds at <paramref name="Bus"/>.</param>
/// <param name="Renewable">What one MW of it counts for in (13).</param>
internal readonly record struct Column(Activity Activity, int Element, int Hour, int Bus, double Injection, double CostPerMwh, double Renewable);
