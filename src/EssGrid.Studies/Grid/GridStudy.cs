using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Operation;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Search;

namespace EssGrid.Studies.Grid;

/// <summary>The grid study as the engine sees it: a search for the coordinator, and the measures that scenario grains take.</summary>
public sealed class GridStudy : IStudy
{
    private readonly GridProblem _problem;
    private readonly Lazy<GridModel> _model;
    private readonly ConcurrentStack<PathOperator> _idleOperators = [];

    public GridStudy(GridProblem problem)
    {
        (_problem, _model) = (problem, new(() => new GridModel(problem)));
        Sampler = problem.Scenarios.Drawn is { } drawn ? new ArtaSampler(drawn) : null;
    }

    public IPathSampler? Sampler { get; }

    private GridModel Model => _model.Value;

    public Task<StudyResult> SearchAsync(ISearchContext context) => new GridSearch(Model, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var (path, candidate) = (work.Path ?? PathOf(work.Scenario), work.Candidates[0]);
        var value = (Measure)work.Measure switch
        {
            Measure.Cut or Measure.Operation => Operate(work, path, work.WarmStart as PathWarmStart ?? new(), cancellation),
            Measure.OwnOptimum => OwnOptimum(work.Scenario, candidate.Length > 0 ? candidate : path, isMean: candidate.Length > 0, cancellation),
            Measure.ExtensiveForm => SolveExtensiveForm(Sample.Read(candidate), cancellation),
            Measure.Path => new([], path),
            Measure.MeanPath => new(path, []),
            Measure.Stress => new([], [FreshSamples.Stress(Model, path)]),
            _ => throw new ArgumentException($"The grid study has no measure {work.Measure}.", nameof(work)),
        };
        return value with { WarmStart = value.WarmStart ?? work.WarmStart };
    }

    /// <summary>The study, on all its paths, as one linear program, and the names of the columns that hold the plan. They come first.</summary>
    public (LinearProgram Program, ImmutableArray<string> PlanColumns) ToExtensiveForm()
    {
        var form = new ExtensiveForm(Model, Sample.Of(_problem.Scenarios), PathOf);
        return (form.Program, [.. form.Batteries.SelectMany(battery => Names($"stage{battery.Stage + 1}_site{battery.Site + 1}_technology{battery.Technology + 1}"))]);

        static string[] Names(string battery) => [$"mw_{battery}", $"mwh_{battery}"];
    }

    private double[] PathOf(int scenario) => Sampler?.Draw(scenario) ?? ImmutableCollectionsMarshal.AsArray(_problem.Scenarios.Given[scenario].Values)!;

    private ScenarioValue Operate(ScenarioWork work, double[] path, PathWarmStart start, CancellationToken cancellation, bool isMean = false)
    {
        var (epoch, threshold, plan) = Trial.Read(work.Candidates[0]);
        var grid = _idleOperators.TryPop(out var idle) ? idle : new PathOperator(Model);
        try
        {
            grid.Operate(Model.Grids[Model.Schedule.Epochs[epoch].Stage], path, Model.Schedule.InService(epoch, plan), start, cancellation);
        }
        catch (ImbalanceException imbalance)
        {
            var year = _problem.Horizon is null ? "" : $" of {Model.Schedule.Epochs[epoch].FirstYear}";
            var name = isMean ? "the mean path" : $"scenario '{Model.PathName(work.Scenario)}'";
            throw new UnsolvableStudyException($"The network cannot balance in {name}{year}: {imbalance.Message}");
        }

        var value = (Measure)work.Measure == Measure.Cut ? CutOf(grid, threshold) : OperationRecord.Of(Model, grid);

        // A solve that threw may have left its workspace half written, so only this line returns one.
        _idleOperators.Push(grid);
        return value with { WarmStart = start };
    }

    private ScenarioValue CutOf(PathOperator grid, double? threshold)
    {
        var length = Cut.Length(Model.Fleet.Units);
        var cuts = new double[threshold is null ? length : 2 * length];
        Cut.Write(cuts, grid.BoundWithoutStorage, grid.ProfitsPerMw);
        if (grid.Cost > threshold)
        {
            Array.Copy(cuts, 0, cuts, length, length);
        }

        return new(cuts, [grid.Cost]);
    }

    /// <summary>Keeps the least cost, then the plan.</summary>
    private ScenarioValue OwnOptimum(int scenario, double[] path, bool isMean, CancellationToken cancellation)
    {
        var search = new PlanSearch(Model, Sample.Even(scenario, 1), _problem.Solver.Gap, start: null);
        var starts = Model.Schedule.Epochs.Select(_ => new PathWarmStart()).ToArray();
        while (search.Next is { } trial)
        {
            var values = search.Valuations(trial).Select((valuation, epoch) =>
                Operate(new(valuation.Stage, scenario, valuation.Measure, valuation.Candidates), path, starts[epoch], cancellation, isMean));
            search.Absorb(trial, [.. values.Select(value => new StageValue([value.Summed], [value.Kept]))]);
        }

        return new([], [search.UpperBound, .. search.Best]);
    }

    /// <summary>Keeps the least cost, then the plan.</summary>
    private ScenarioValue SolveExtensiveForm(Sample sample, CancellationToken cancellation)
    {
        var (cost, purchases) = new ExtensiveForm(Model, sample, PathOf).Solve(cancellation)
            ?? throw new InvalidOperationException("The extensive form has no solution, although every path balances without storage.");
        return new([], [cost, .. Model.Schedule.Plan(purchases)]);
    }

    private sealed class ArtaSampler(DrawnPaths drawn) : IPathSampler
    {
        public string Fingerprint => field ??= Convert.ToHexStringLower(
            SHA256.HashData([.. JsonSerializer.SerializeToUtf8Bytes(drawn.Model, GridJson.Default.ArtaModel), .. BitConverter.GetBytes(drawn.Seed)]));

        public double[] Draw(int path) => drawn.Model.Draw(drawn.Seed, path);
    }
}
