using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Grid.Model;

/// <summary>A problem with what every solver derives from it.</summary>
internal sealed class GridModel
{
    public GridModel(GridProblem problem)
    {
        Problem = problem;
        try
        {
            Network = new DcNetwork(problem.Network);
        }
        catch (ArgumentException singular)
        {
            throw new UnsolvableStudyException($"{singular.Message} Correct one of them in the network file.");
        }

        FlowLimits = [.. Enumerable.Range(0, problem.Network.Branches.Length).Select(FlowLimit)];
        var horizon = problem.Horizon ?? OneYear(problem.Storage);
        Grids = [.. horizon.Stages.Select(GridOf)];
        Fleet = new StorageFleet(problem);
        Schedule = new BuildSchedule(horizon, Fleet);
        HourWeights = [.. Enumerable.Range(0, Layout.Periods.Length).Select(Layout.HourWeight)];
        PathHours = Layout.Hours();
        var loads = Grids[^1].LoadMw.Zip(problem.LoadSeries).ToLookup(bus => bus.Second, bus => bus.First);
        var farms = Grids[^1].Farms.ToLookup(farm => farm.Series, farm => farm.CapacityMw);
        MwFollowingSeries = [.. Enumerable.Range(0, Layout.Series.Length).Select(series => (loads[series].Sum(), farms[series].Sum()))];

        var costs = problem.ThermalUnits.Select(unit => Math.Abs(unit.CostPerMwh)).Where(cost => cost > 0).Order().ToArray();
        TypicalPrice = costs.Length > 0 ? costs[costs.Length / 2] : Math.Max(1, problem.Penalties.UnservedLoadPerMwh / 1000);
    }

    public GridProblem Problem { get; }

    public DcNetwork Network { get; }

    public PathLayout Layout => Problem.Scenarios.Layout;

    public int PathHours { get; }

    /// <summary>For each period, the hours of a year that one of its hours stands for.</summary>
    public ImmutableArray<double> HourWeights { get; }

    public ImmutableArray<(double LowerMw, double UpperMw)> FlowLimits { get; }

    /// <summary>One for each stage.</summary>
    public ImmutableArray<StageGrid> Grids { get; }

    public StorageFleet Fleet { get; }

    public BuildSchedule Schedule { get; }

    /// <summary>The size of an ordinary price per MWh in the study's currency, by which tolerances are scaled.</summary>
    public double TypicalPrice { get; }

    /// <summary>For each series of the paths, the load and the farms of the last stage that follow it.</summary>
    public ImmutableArray<(double LoadMw, double FarmsMw)> MwFollowingSeries { get; }

    public string PathName(int path) => Problem.Scenarios.Drawn is null ? Problem.Scenarios.Given[path].Name : $"{path + 1}";

    /// <summary>The objective (1), with the study's attitude to risk.</summary>
    /// <param name="operatingCosts">For each epoch, each path's.</param>
    public double TotalCost(double[] plan, Sample sample, double[][] operatingCosts)
    {
        double PresentValue(Epoch epoch, double[] costs) => epoch.Weight * sample.Tilted(costs, Problem.Risk).Mean(costs);
        return Schedule.Investment(plan) + Schedule.Epochs.Zip(operatingCosts, PresentValue).Sum();
    }

    public int BusNumber(int bus) => Problem.Network.Buses[bus].Number;

    /// <summary>Some hours of one series of a path.</summary>
    public ReadOnlySpan<double> Series(ReadOnlySpan<double> path, int series, int start, int hours) =>
        path.Slice((series * PathHours) + start, hours);

    /// <summary>No year costs less to operate: 0, unless some units are paid to run.</summary>
    public double CheapestConceivableYear()
    {
        var reserveFactor = Math.Max(1, Problem.Policy.ReserveCostFraction);
        var thermalPerHour = Problem.ThermalUnits.Sum(unit => unit.CapacityMw * Math.Min(0, unit.CostPerMwh) * reserveFactor);
        var farmsPerHour = Grids.Min(grid => grid.Farms.Sum(farm => farm.CapacityMw * Math.Min(0, farm.CostPerMwh)));
        return PathLayout.HoursPerYear * (thermalPerHour + farmsPerHour);
    }

    private static Horizon OneYear(StorageOptions storage) =>
        new([new(Year: 0, LoadScale: 1, AddedWindMw: 0, AddedSolarMw: 0, storage.Technologies)], LastYear: 0, Discount: 0);

    /// <summary>The rating (14), or the flow at 90° across the branch (16) where that is tighter.</summary>
    private (double, double) FlowLimit(int index)
    {
        var branch = Problem.Network.Branches[index];
        var ratingMw = branch.RatingMw ?? double.PositiveInfinity;
        var (shiftMw, swingMw) = (Network.ShiftFlowMw(index), Math.Abs(Network.Susceptance(index)) * Math.PI / 2);
        var (lower, upper) = (Math.Max(-ratingMw, shiftMw - swingMw), Math.Min(ratingMw, shiftMw + swingMw));
        return lower <= upper
            ? (lower, upper)
            : throw new UnsolvableStudyException(
                $"The phase shift of the line from bus {BusNumber(branch.From)} to bus {BusNumber(branch.To)} overloads it at any angle. "
                + "Correct its shift or its rating.");
    }

    private StageGrid GridOf(PlanningStage stage)
    {
        var capacityMw = Problem.Farms.AggregateBy(farm => farm.Type, 0.0, (sum, farm) => sum + farm.CapacityMw).ToDictionary();
        return new([.. Problem.Network.Buses.Select(bus => bus.LoadMw * stage.LoadScale)], [.. Problem.Farms.Select(Grown)]);

        Farm Grown(Farm farm)
        {
            var addedMw = farm.Type == FarmType.Wind ? stage.AddedWindMw : stage.AddedSolarMw;
            return farm.CapacityMw == 0 ? farm : farm with { CapacityMw = farm.CapacityMw * (1 + (addedMw / capacityMw[farm.Type])) };
        }
    }
}

/// <summary>The loads, by bus, and the farms of one stage.</summary>
internal sealed record StageGrid(ImmutableArray<double> LoadMw, ImmutableArray<Farm> Farms);
