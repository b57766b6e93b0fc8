using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid;

/// <summary>A problem with what every solver derives from it.</summary>
internal sealed class GridModel
{
    private readonly Dictionary<(int Stage, int Hours), Statement> _statements = [];

    /// <param name="inWholeHours">As for the <see cref="StorageFleet"/>.</param>
    public GridModel(GridProblem problem, bool inWholeHours = true)
    {
        Problem = problem;
        Network = NetworkOf(problem);
        HourWeights = [.. Enumerable.Range(0, Layout.Periods.Length).Select(Layout.HourWeight)];
        PathHours = Layout.Hours();
        var horizon = problem.Horizon ?? OneYear(problem.Storage);
        Fleet = new StorageFleet(problem, inWholeHours);
        Schedule = new BuildSchedule(horizon, Fleet);
        Grids = [.. horizon.Stages.Select(stage => StageGrid.Of(problem, Network, Fleet, stage))];
        foreach (var (stage, grid) in Grids.Index())
        {
            foreach (var hours in Layout.Periods.Select(period => period.Hours).Distinct())
            {
                _statements[(stage, hours)] = new(grid, hours);
            }
        }

        FlowLimitFactors = new(Network, StatementOf(0, 0));
        var columns = _statements.Values.SelectMany(statement => statement.Columns);
        var tallies = columns.SelectMany(column => column.Tallies, (_, counted) => counted.Tally);
        Tallies = [.. tallies.Distinct().OrderBy(tally => tally.Name, StringComparer.Ordinal)];
        var bounds = columns.Select(column => column.Upper.Amount);
        PowerSeries = [.. bounds.Where(bound => !bound.IsConstant).Select(bound => bound.Series).Distinct()];
        TypicalPrice = MedianEnergyCost() ?? Math.Max(1, problem.Penalties.UnservedLoadPerMwh / 1000);
    }

    public GridProblem Problem { get; }

    public DcNetwork Network { get; }

    public FlowLimitFactors FlowLimitFactors { get; }

    public PathLayout Layout => Problem.Scenarios.Layout;

    public int PathHours { get; }

    /// <summary>For each period, the hours of a year that one of its hours stands for.</summary>
    public ImmutableArray<double> HourWeights { get; }

    /// <summary>One for each stage.</summary>
    public ImmutableArray<StageGrid> Grids { get; }

    public StorageFleet Fleet { get; }

    public BuildSchedule Schedule { get; }

    /// <summary>Those that some column counts toward, by name.</summary>
    public ImmutableArray<Tally> Tallies { get; }

    /// <summary>The series that scale some MW, and not just a cost.</summary>
    public ImmutableArray<int> PowerSeries { get; }

    /// <summary>The size of an ordinary price per MWh in the study's currency, by which tolerances are scaled.</summary>
    public double TypicalPrice { get; }

    /// <summary>Whether some storage costs so little beside the price of energy that its cost cannot decide its size.</summary>
    public bool HasFreeStorage =>
        Enumerable.Range(0, Schedule.Size).Any(item => Schedule.AnnualCostPerMw(item) <= 1e-3 * TypicalPrice * PathLayout.HoursPerYear);

    /// <summary>The least and the most that each series can be, in any path.</summary>
    public ImmutableArray<(double Lowest, double Highest)> SeriesRanges =>
        field.IsDefault ? field = PathRanges.Of(Problem.Scenarios) : field;

    public Statement StatementOf(int stage, int period) => _statements[(stage, Layout.Periods[period].Hours)];

    public string PathName(int path) => Problem.Scenarios.Drawn is null ? Problem.Scenarios.Given[path].Name : $"{path + 1}";

    public double[] PathOf(int path) => Problem.Scenarios.Drawn is { } drawn
        ? drawn.Model.Draw(drawn.Seed, path)
        : Problem.Scenarios.Stored?.Sampler.Draw(path) ?? ImmutableCollectionsMarshal.AsArray(Problem.Scenarios.Given[path].Values)!;

    /// <summary>Goes through the paths one at a time.</summary>
    public double[] MeanPathOf(Sample sample, CancellationToken cancellation)
    {
        var mean = new double[Layout.Series.Length * PathHours];
        foreach (var (path, probability) in sample.Paths.Zip(sample.Probabilities))
        {
            cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.MultiplyAdd(PathOf(path), probability, mean, mean);
        }

        return mean;
    }

    /// <summary>The objective (1), with the study's attitude to risk. Infinite where some path cannot balance.</summary>
    /// <param name="operatingCosts">For each epoch, each path's.</param>
    public double TotalCost(double[] plan, Sample sample, double[][] operatingCosts)
    {
        double PresentValue(Epoch epoch, double[] costs) => epoch.Weight * sample.Tilted(costs, Problem.Risk).Mean(costs);
        return operatingCosts.All(costs => costs.All(double.IsFinite))
            ? Schedule.Investment(plan) + Schedule.Epochs.Zip(operatingCosts, PresentValue).Sum()
            : double.PositiveInfinity;
    }

    public int BusNumber(int bus) => Problem.Network.Buses[bus].Number;

    /// <summary>Some hours of one series of a path.</summary>
    public ReadOnlySpan<double> Series(ReadOnlySpan<double> path, int series, int start, int hours) =>
        path.Slice((series * PathHours) + start, hours);

    public double At(Hourly amount, ReadOnlySpan<double> path, int hour) =>
        amount.IsConstant ? amount.Constant : amount.At(path[(amount.Series * PathHours) + hour]);

    /// <summary>No year costs less to operate: 0, unless something is paid to run.</summary>
    public double CheapestConceivableYear() =>
        PathLayout.HoursPerYear * _statements.Values.Min(statement => statement.Columns.Where(column => !column.Part.IsSized).Sum(LeastCost));

    private static Horizon OneYear(StorageOptions storage) =>
        new([new(Year: 0, LoadScale: 1, AddedWindMw: 0, AddedSolarMw: 0, storage.Technologies)], LastYear: 0, Discount: 0);

    private static DcNetwork NetworkOf(GridProblem problem)
    {
        try
        {
            return new(problem.Network);
        }
        catch (ArgumentException singular)
        {
            throw new UnsolvableStudyException($"{singular.Message} Correct that in the network file.");
        }
    }

    /// <summary>Only columns that are never negative have a cost.</summary>
    private double LeastCost(Column column) => Ends(column.Cost).Min() is < 0 and var cost ? cost * Ends(column.Upper.Amount).Max() : 0;

    private double[] Ends(Hourly amount) =>
        amount.IsConstant ? [amount.Constant] : [amount.At(SeriesRanges[amount.Series].Lowest), amount.At(SeriesRanges[amount.Series].Highest)];

    private double? MedianEnergyCost()
    {
        var thermal = Grids[0].Units.Where(unit => unit.Type == UnitType.Thermal);
        var costs = thermal.Select(unit => Math.Abs(Ends(unit.EnergyCost(Problem.Policy)).Average())).Where(cost => cost > 0).Order().ToArray();
        return costs.Length > 0 ? costs[costs.Length / 2] : null;
    }
}
