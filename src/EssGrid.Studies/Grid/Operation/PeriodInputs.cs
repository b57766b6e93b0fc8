using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>One period of one path, in its base case: all load is served, all wind and sun is fed in, and nothing else runs.</summary>
internal sealed class PeriodInputs
{
    private const int Demand = 0;
    private const int Available = 1;
    private const int FarmCost = 2;
    private const int One = 3;

    private readonly GridModel _model;
    private readonly double _fixedPlentyMw;
    private readonly HourlyTable _profiles = new();
    private readonly HourlyTable _totals = new();
    private readonly HourlyTable _angles = new();
    private readonly HourlyTable _scratch = new();

    public PeriodInputs(GridModel model, int index, int firstKey)
    {
        (_model, Index) = (model, index);
        (Start, Hours) = (model.Layout.Start(index), model.Layout.Periods[index].Hours);
        Keys = new(model, firstKey, Hours);
        _fixedPlentyMw = 1 + model.Problem.ThermalUnits.Sum(unit => unit.CapacityMw)
            + Enumerable.Range(0, model.FlowLimits.Length).Sum(branch => Math.Abs(model.Network.ShiftFlowMw(branch)));
        ShuntMw = model.Problem.Network.Buses.Sum(bus => bus.ShuntMw);
    }

    public int Index { get; }

    public int Start { get; }

    public int Hours { get; }

    public PeriodKeys Keys { get; }

    public double HourWeight => _model.HourWeights[Index];

    public double ShuntMw { get; }

    public ReadOnlySpan<double> TotalDemandMw => _totals[Demand];

    /// <summary>By bus.</summary>
    public HourlyTable DemandMw { get; } = new();

    /// <summary>By farm.</summary>
    public HourlyTable AvailableMw { get; } = new();

    /// <summary>By bus.</summary>
    public HourlyTable InjectionsMw { get; } = new();

    /// <summary>By branch.</summary>
    public HourlyTable FlowsMw { get; } = new();

    /// <summary>By island: what the base case leaves to be supplied.</summary>
    public HourlyTable ResidualMw { get; } = new();

    /// <summary>The cost of the wind and sun.</summary>
    public double Cost { get; private set; }

    /// <summary>How far the base case is below the renewable share; negative where it is above.</summary>
    public double RenewableDeficitMwh { get; private set; }

    /// <summary>More than any flow or imbalance can be.</summary>
    public double PlentyMw { get; private set; }

    public void Load(StageGrid grid, ReadOnlySpan<double> path)
    {
        var problem = _model.Problem;
        var islands = _model.Network.Islands;
        DemandMw.Reset(grid.LoadMw.Length, Hours);
        InjectionsMw.Reset(grid.LoadMw.Length, Hours);
        AvailableMw.Reset(grid.Farms.Length, Hours);
        ResidualMw.Reset(islands.Count, Hours);
        _totals.Reset(One + 1, Hours);
        _totals[One].Fill(1);
        _profiles.Reset(_model.Layout.Series.Length, Hours);
        for (var series = 0; series < _model.Layout.Series.Length; series++)
        {
            _model.Series(path, series, Start, Hours).CopyTo(_profiles[series]);
        }

        PlentyMw = _fixedPlentyMw;
        for (var bus = 0; bus < grid.LoadMw.Length; bus++)
        {
            var (loadMw, shuntMw) = (grid.LoadMw[bus], problem.Network.Buses[bus].ShuntMw);
            if (loadMw != 0 || shuntMw != 0)
            {
                DemandMw.Add(bus, loadMw, _profiles, problem.LoadSeries[bus]);
                _totals.Add(Demand, 1, DemandMw, bus);
                InjectionsMw.Add(bus, -1, DemandMw, bus);
                InjectionsMw.Add(bus, -shuntMw, _totals, One);
                ResidualMw.Add(islands.OfBus[bus], -1, InjectionsMw, bus);
                PlentyMw += Math.Abs(loadMw) + Math.Abs(shuntMw);
            }
        }

        for (var index = 0; index < grid.Farms.Length; index++)
        {
            var farm = grid.Farms[index];
            AvailableMw.Add(index, farm.CapacityMw, _profiles, farm.Series);
            InjectionsMw.Add(farm.Bus, 1, AvailableMw, index);
            ResidualMw.Add(islands.OfBus[farm.Bus], -1, AvailableMw, index);
            _totals.Add(Available, 1, AvailableMw, index);
            _totals.Add(FarmCost, farm.CostPerMwh, AvailableMw, index);
            PlentyMw += farm.CapacityMw;
        }

        RenewableDeficitMwh = (problem.Policy.RenewableShare * _totals.Sum(Demand)) - _totals.Sum(Available);
        Cost = _totals.Sum(FarmCost);
        _angles.CopyFrom(InjectionsMw);
        _model.Network.Solve(_angles, FlowsMw, _scratch);
        PlentyMw = 4 * (PlentyMw + Math.Abs(_totals.Sum(Demand) / Hours));
    }

    /// <summary>The reserve that (12) asks for when generators serve all the load.</summary>
    public double ReserveNeedMw(int hour) => _model.Problem.Policy.ReserveMargin * (TotalDemandMw[hour] + ShuntMw);
}
