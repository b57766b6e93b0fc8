using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>The lasting basis key of every column and row that a period's program may have. Each gives hour 0; later hours follow it.</summary>
internal sealed class PeriodKeys
{
    /// <summary>The renewable share's row, and its shortfall, belong to the whole path.</summary>
    public const int RenewableRow = 0;
    public const int RenewableShortfall = 1;
    public const int FirstOfPeriods = 2;

    private readonly int _hours;
    private readonly int _islands;
    private readonly int _lines;
    private readonly int _thermal;
    private readonly int _farms;
    private readonly int _buses;
    private readonly int _units;

    public PeriodKeys(GridModel model, int first, int hours)
    {
        _hours = hours;
        ReserveRow = first;
        UnmetReserve = ReserveRow + hours;
        _islands = UnmetReserve + hours;
        _lines = _islands + (3 * hours * model.Network.Islands.Count);
        _thermal = _lines + (3 * hours * model.FlowLimits.Length);
        _farms = _thermal + (3 * hours * model.Problem.ThermalUnits.Length);
        _buses = _farms + (2 * hours * model.Problem.Farms.Length);
        _units = _buses + (hours * model.Problem.Network.Buses.Length);
        End = _units + (4 * hours * model.Fleet.Units);
    }

    public int End { get; }

    public int ReserveRow { get; }

    public int UnmetReserve { get; }

    /// <summary>The row; its two elastic columns are one and two periods' worth of keys further on.</summary>
    public int BalanceRow(int island) => _islands + (3 * _hours * island);

    /// <inheritdoc cref="BalanceRow"/>
    public int LineRow(int branch) => _lines + (3 * _hours * branch);

    public int Energy(int unit) => _thermal + (3 * _hours * unit);

    public int Reserve(int unit) => Energy(unit) + _hours;

    public int CapacityRow(int unit) => Reserve(unit) + _hours;

    public int Curtailed(int farm) => _farms + (2 * _hours * farm);

    public int FarmRow(int farm) => Curtailed(farm) + _hours;

    public int Unserved(int bus) => _buses + (_hours * bus);

    public int Charge(int unit) => _units + (4 * _hours * unit);

    public int Discharge(int unit) => Charge(unit) + _hours;

    public int Level(int unit) => Discharge(unit) + _hours;

    public int LevelRow(int unit) => Level(unit) + _hours;
}
