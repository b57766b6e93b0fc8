using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Grid.Scenarios;

/// <summary>
/// One unit's forced outages, by a chain of two states. Each hour, one that is down is repaired with chance 1 ÷ r, and one that is up
/// fails with chance q ÷ (r (1 − q)). A period starts with it down with chance q.
/// </summary>
internal sealed class OutageChain
{
    public const double UsualRepairH = 24;

    private readonly double _rate;
    private readonly double _logStaysUp;
    private readonly double _logStaysDown;
    private readonly ulong _name;

    public OutageChain(Unit unit)
    {
        _rate = unit.Options.ForcedOutageRate;
        var repairH = unit.Options.RepairH ?? UsualRepairH;
        _logStaysUp = Math.Log(Math.Max(0, 1 - (_rate / (repairH * (1 - _rate)))));
        _logStaysDown = Math.Log(1 - (1 / repairH));
        _name = Hash(unit.Name);
    }

    /// <summary>Any higher, and the unit would have to fail more than once an hour.</summary>
    public static double HighestRate(double? repairH) => 1 - (1 / (1 + (repairH ?? UsualRepairH)));

    /// <summary>What all units' outages in one draw depend on, besides each one's name.</summary>
    public static long SeedOf(long studySeed, string pathName, int draw) =>
        (long)(Hash(pathName) ^ (0x9E3779B97F4A7C15 * (ulong)studySeed) ^ (0xD1B54A32D192ED03 * (ulong)draw));

    /// <summary>Adds the runs of a path's hours in which the unit is down.</summary>
    public void Draw(long drawSeed, PathLayout layout, List<(int Start, int Hours)> outages)
    {
        var random = new SeededRandom(drawSeed, (long)_name);
        var hour = 0;
        foreach (var period in layout.Periods)
        {
            var end = hour + period.Hours;
            for (var isDown = random.NextDouble() < _rate; hour < end; isDown = !isDown)
            {
                // The hours until the state changes are geometric.
                var logStays = isDown ? _logStaysDown : _logStaysUp;
                var hours = logStays == 0 ? end - hour : (int)Math.Min(end - hour, 1 + (Math.Log(random.NextDouble()) / logStays));
                if (isDown)
                {
                    outages.Add((hour, hours));
                }

                hour += hours;
            }
        }
    }

    /// <summary>FNV-1a, which is the same in every process.</summary>
    private static ulong Hash(string name) => name.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);
}
