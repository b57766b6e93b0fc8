using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Operation;
using EssGrid.Studies.Grid.Search;

namespace EssGrid.Studies.Grid;

/// <summary>The grid study as the engine sees it: a search for the coordinator, and the measures that scenario grains take.</summary>
public sealed class GridStudy : IStudy
{
    private readonly GridProblem _problem;
    private readonly Lazy<GridModel> _model;
    private readonly Lazy<PathValuer> _valuer;

    public GridStudy(GridProblem problem)
    {
        (_problem, _model) = (problem, new(() => new GridModel(problem)));
        _valuer = new(() => new PathValuer(Model, PathOf(0)));
        Sampler = problem.Scenarios.Drawn is { } drawn ? new ArtaSampler(drawn) : null;
    }

    public IPathSampler? Sampler { get; }

    internal long Pivots => _valuer.Value.Pivots;

    private GridModel Model => _model.Value;

    public Task<StudyResult> SearchAsync(ISearchContext context) => new GridSearch(Model, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        var (path, candidate) = (work.Path ?? PathOf(work.Scenario), work.Candidates[0]);
        var (measure, name) = ((Measure)work.Measure, $"scenario '{Model.PathName(work.Scenario)}'");
        var value = measure switch
        {
            Measure.Cut or Measure.Operation => _valuer.Value.Value(measure, candidate, path, name, work.WarmStart, cancellation),
            Measure.OwnOptimum when candidate.Length > 0 => OwnOptimum(candidate, "the mean path", cancellation),
            Measure.OwnOptimum => OwnOptimum(path, name, cancellation),
            Measure.ExtensiveForm => SolveExtensiveForm(Sample.Read(candidate), cancellation),
            Measure.Path => new([], path),
            Measure.MeanPath => new(path, []),
            Measure.Stress => new([], [FreshSamples.Stress(Model, path)]),
            _ => throw new ArgumentException($"The grid study has no measure {work.Measure}.", nameof(work)),
        };
        return value with { WarmStart = value.WarmStart ?? work.WarmStart };
    }

    public IWarmStart UnpackWarmStart(byte[] packed) => PathWarmStart.Unpack(packed);

    /// <summary>The study, on all its paths, as one linear program, and the names of the columns that hold the plan. They come first.</summary>
    public (LinearProgram Program, ImmutableArray<string> PlanColumns) ToExtensiveForm()
    {
        var form = new ExtensiveForm(Model, Sample.Of(_problem.Scenarios), PathOf);
        var batteries = form.Batteries.Select(each => $"stage{each.Stage + 1}_site{each.Site + 1}_technology{each.Technology + 1}");
        return (form.Program, [.. batteries.SelectMany(battery => new[] { $"mw_{battery}", $"mwh_{battery}" })]);
    }

    private double[] PathOf(int scenario) => Sampler?.Draw(scenario) ?? ImmutableCollectionsMarshal.AsArray(_problem.Scenarios.Given[scenario].Values)!;

    /// <summary>Keeps the least cost, then the plan.</summary>
    private ScenarioValue OwnOptimum(double[] path, string name, CancellationToken cancellation)
    {
        var search = new PlanSearch(Model, Sample.Even(0, 1), _problem.Solver.Gap, start: null);
        var starts = new IWarmStart?[Model.Schedule.Epochs.Length];
        while (search.Next is { } trial)
        {
            var values = search.Valuations(trial)
                .Select((valuation, epoch) => _valuer.Value.Value(Measure.Cut, valuation.Candidates[0], path, name, starts[epoch], cancellation))
                .ToArray();
            starts = [.. values.Select(value => value.WarmStart)];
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
