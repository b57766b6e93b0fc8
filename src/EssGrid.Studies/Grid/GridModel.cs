using System.Collections.Concurrent;
using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid;

/// <summary>A problem with what every solver derives from it.</summary>
internal sealed class GridModel
{
    public const int HoursOfWeek = 168;

    private readonly Dictionary<(int Stage, int Hours), Statement> _statements;
    private readonly ConcurrentDictionary<int, GridModel> _ofHours = [];

    /// <param name="inWholeHours">As for the <see cref="StorageFleet"/>.</param>
    public GridModel(GridProblem problem, bool inWholeHours = true)
    {
        Problem = problem;
        Layout = problem.Scenarios.Layout;
        Network = NetworkOf(problem);
        Outages = new(problem);
        Scenarios = new(this);
        Timeline = new(problem);
        Fleet = new(problem, Timeline.Depth, inWholeHours);
        Alternatives = new(problem, Outages.Units, firstCapacity: Fleet.Capacities);
        Schedule = new(Timeline, Fleet, Alternatives, problem.Storage);
        Lines = new(problem, Network, Alternatives);
        Grids = [.. Timeline.Nodes.Select(node => StageGrid.Of(this, node.Stage))];
        _statements = StateAll();
        var columns = _statements.Values.SelectMany(statement => statement.Columns);
        var tallies = columns.SelectMany(column => column.Tallies, (_, counted) => counted.Tally);
        Tallies = [.. tallies.Distinct().OrderBy(tally => tally.Name, StringComparer.Ordinal)];
        var bounds = columns.Select(column => column.Upper.Amount);
        PowerSeries = [.. bounds.Where(bound => !bound.IsConstant).Select(bound => bound.Series).Distinct()];
        TypicalPrice = MedianEnergyCost() ?? Math.Max(1, problem.Penalties.UnservedLoadPerMwh / 1000);
    }

    private GridModel(GridModel whole, int hours)
    {
        (Problem, Network, Fleet, Schedule, Outages, Grids) = (whole.Problem, whole.Network, whole.Fleet, whole.Schedule, whole.Outages, whole.Grids);
        (Scenarios, Timeline, Alternatives, Lines, TypicalPrice) = (whole.Scenarios, whole.Timeline, whole.Alternatives, whole.Lines, whole.TypicalPrice);
        (Tallies, PowerSeries, _ofHours) = (whole.Tallies, whole.PowerSeries, whole._ofHours);
        Layout = whole.Layout with { Periods = [whole.Layout.Periods[0] with { Hours = hours }] };
        _statements = StateAll();
    }

    public GridProblem Problem { get; }

    public DcNetwork Network { get; }

    public LineLimits Lines { get; }

    /// <summary>Its series are those of the paths. A scenario has those of its <see cref="Outages"/> too.</summary>
    public PathLayout Layout { get; }

    public int PathHours => field > 0 ? field : field = Layout.Hours();

    /// <summary>For each period, the hours of a year that one of its hours stands for.</summary>
    public ImmutableArray<double> HourWeights =>
        field.IsDefault ? field = [.. Enumerable.Range(0, Layout.Periods.Length).Select(Layout.HourWeight)] : field;

    public bool HasLongPeriods => Problem.Scenarios.HasLongPeriods;

    public Outages Outages { get; }

    public ScenarioSet Scenarios { get; }

    /// <summary>One for each node of the <see cref="Timeline"/>.</summary>
    public ImmutableArray<StageGrid> Grids { get; }

    public Timeline Timeline { get; }

    public StorageFleet Fleet { get; }

    public Alternatives Alternatives { get; }

    /// <summary>How many a plan has in service: the fleet's, and then the alternatives.</summary>
    public int Capacities => Schedule.MostMw.Length;

    public BuildSchedule Schedule { get; }

    public PlanRules Rules => field ??= new(Schedule, Problem.Storage);

    /// <summary>Those that some column counts toward, by name.</summary>
    public ImmutableArray<Tally> Tallies { get; }

    /// <summary>The series that scale some MW, and not just a cost.</summary>
    public ImmutableArray<int> PowerSeries { get; }

    /// <summary>The size of an ordinary price per MWh in the study's currency, by which tolerances are scaled.</summary>
    public double TypicalPrice { get; }

    /// <summary>Whether something costs so little beside the price of energy that its cost cannot decide its size.</summary>
    public bool HasFreeCapacity =>
        Enumerable.Range(0, Schedule.Additions.End.Value).Any(item => Schedule.AnnualCostPerMw(item) <= 1e-3 * TypicalPrice * PathLayout.HoursPerYear);

    /// <summary>The least and the most that each series can be, in any path.</summary>
    public ImmutableArray<(double Lowest, double Highest)> SeriesRanges =>
        field.IsDefault ? field = PathRanges.Of(Problem.Scenarios, Outages) : field;

    public Statement StatementOf(int stage, int period) => _statements[(stage, Layout.Periods[period].Hours)];

    /// <summary>The same grid, for paths of one period of another length.</summary>
    public GridModel OfHours(int hours) => _ofHours.GetOrAdd(hours, _ => new(this, hours));

    /// <summary>Some hours of a scenario, as one of their own.</summary>
    public double[] Excerpt(ReadOnlySpan<double> values, int[] hours)
    {
        var excerpt = new double[Outages.Series * hours.Length];
        for (var series = 0; series < Outages.Series; series++)
        {
            var all = Series(values, series, 0, PathHours);
            for (var hour = 0; hour < hours.Length; hour++)
            {
                excerpt[(series * hours.Length) + hour] = all[hours[hour]];
            }
        }

        return excerpt;
    }

    /// <summary>The objective (1).</summary>
    /// <inheritdoc cref="OperatingCost" path="/param"/>
    public double TotalCost(double[] plan, Sample sample, double[][] operatingCosts) => Schedule.CostOf(plan, ..) + OperatingCost(sample, operatingCosts);

    /// <summary>A present value, with the study's attitude to risk. Infinite where some path cannot balance.</summary>
    /// <param name="operatingCosts">For each epoch, each path's.</param>
    public double OperatingCost(Sample sample, double[][] operatingCosts)
    {
        double PresentValue(Epoch epoch, double[] costs) => epoch.Weight * sample.Tilted(costs, Problem.Risk).Mean(costs);
        return operatingCosts.All(costs => costs.All(double.IsFinite)) ? Schedule.Epochs.Zip(operatingCosts, PresentValue).Sum() : double.PositiveInfinity;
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

    private Dictionary<(int Stage, int Hours), Statement> StateAll() => Enumerable.Range(0, Grids.Length)
        .SelectMany(_ => Layout.Periods.Select(period => period.Hours).Distinct(), (stage, hours) => (Stage: stage, Hours: hours))
        .ToDictionary(key => key, key => new Statement(Grids[key.Stage], key.Hours));

    /// <summary>Only columns that are never negative have a cost.</summary>
    private double LeastCost(Column column) => Ends(column.Cost).Min() is < 0 and var cost ? cost * Ends(column.Upper.Most).Max() : 0;

    private double[] Ends(Hourly amount) =>
        amount.IsConstant ? [amount.Constant] : [amount.At(SeriesRanges[amount.Series].Lowest), amount.At(SeriesRanges[amount.Series].Highest)];

    private double? MedianEnergyCost()
    {
        var thermal = Grids[0].Units.Where(unit => unit.Type == UnitType.Thermal);
        var costs = thermal.Select(unit => Math.Abs(Ends(unit.EnergyCost(Problem.Policy)).Average())).Where(cost => cost > 0).Order().ToArray();
        return costs.Length > 0 ? costs[costs.Length / 2] : null;
    }
}
