using System.Security.Cryptography;
using System.Text.Json;
using EssGrid.Core.Optimization;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Analysis;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Reliability;
using EssGrid.Studies.Grid.Results;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Searching;
using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid;

/// <summary>The grid study as the engine sees it: a search for the coordinator, and the measures that scenario grains take.</summary>
public sealed class GridStudy : IStudy
{
    private readonly GridProblem _problem;
    private readonly Lazy<GridModel> _model;
    private readonly Lazy<PathValuer> _valuer;
    private readonly Lazy<ImmutableArray<SeriesWeights>> _seriesWeights;
    private readonly Lazy<ShortageValuer> _shortages;

    public GridStudy(GridProblem problem)
    {
        _problem = problem;
        _model = new(() => new GridModel(problem));
        _valuer = new(() => new PathValuer(Model));
        _seriesWeights = new(() => SeriesWeights.Of(Model));
        _shortages = new(() => new(problem));
        Sampler = problem.Scenarios.Drawn is { } drawn ? new ArtaSampler(drawn) : problem.Scenarios.Stored?.Sampler;
    }

    public IPathSampler? Sampler { get; }

    /// <inheritdoc cref="PathValuer.Work"/>
    internal (long Pivots, long FallBacks) Work => _valuer.Value.Work;

    private GridModel Model => _model.Value;

    public Task<StudyResult> SearchAsync(ISearchContext context) => new GridSearch(Model, context).RunAsync();

    public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
    {
        Scenario Open() => Model.Scenarios.Open(work.Scenario, work.Path);
        var candidate = work.Candidates[0];
        var value = (Measure)work.Measure switch
        {
            Measure.Cut => _valuer.Value.CutOf(work.Candidates, Open(), work.WarmStart, cancellation),
            Measure.Operation =>
                _valuer.Value.OperationOf(OperationRequest.Unpack(work.Candidates, Model.Capacities), Open(), work.WarmStart, cancellation),
            Measure.OwnOptimum => OwnOptimum(Open(), cancellation),
            Measure.MeanOptimum => OwnOptimum(Model.Scenarios.MeanOf(Sample.Read(candidate), cancellation), cancellation),
            Measure.Shortages => _shortages.Value.Value(
                ShortageRequest.Unpack(candidate), work.Stage, ScenarioSet.PathOf(_problem.Scenarios, work.Scenario), work.Path, cancellation),
            Measure.ExtensiveForm => SolveExtensiveForm(Sample.Read(candidate), cancellation),
            Measure.Stress => new([], [FreshSamples.Stress(Model, _seriesWeights.Value, Open().Values)]),
            _ => throw new ArgumentException($"The grid study has no measure {work.Measure}. Run one version of EssGrid on all silos.", nameof(work)),
        };
        return value with { WarmStart = value.WarmStart ?? work.WarmStart };
    }

    int IStudy.PathOf(int scenario) => ScenarioSet.PathOf(_problem.Scenarios, scenario);

    void IStudy.Prepare() => _valuer.Value.Prepare();

    public IWarmStart UnpackWarmStart(byte[] packed) => PathWarmStart.Unpack(packed);

    /// <summary>The study, on all its paths, as one linear program, and the names of the columns that hold the plan. They come first.</summary>
    public (LinearProgram Program, ImmutableArray<string> PlanColumns) ToExtensiveForm()
    {
        var form = new ExtensiveForm(_problem, Sample.Of(_problem.Scenarios));
        return (form.Program, form.PlanColumns);
    }

    /// <summary>Keeps the least cost, then the plan.</summary>
    private ScenarioValue OwnOptimum(Scenario scenario, CancellationToken cancellation)
    {
        var findings = new Findings(Model, Sample.Even(0, 1));
        var search = new PlanSearch(findings, Scope.All, _problem.Solver.Gap, start: null);
        var starts = new IWarmStart?[Model.Schedule.Epochs.Length];
        foreach (var trial in search.Trials(cancellation))
        {
            var values = findings.Valuations(trial)
                .Select((valuation, epoch) => _valuer.Value.CutOf(valuation.Candidates, scenario, starts[epoch], cancellation))
                .ToArray();
            starts = [.. values.Select(value => value.WarmStart)];
            findings.Absorb(trial, [.. values.Select(value => new StageValue([value.Summed], [value.Kept]))]);
        }

        return new([], [search.UpperBound, .. search.Best]);
    }

    /// <summary>Keeps the least cost, then the plan; or nothing, where no plan lets every path balance.</summary>
    private ScenarioValue SolveExtensiveForm(Sample sample, CancellationToken cancellation) =>
        new([], new ExtensiveForm(_problem, sample).Solve(cancellation) is var (cost, purchases, addedMw)
            ? [cost, .. Model.Schedule.Plan(purchases, addedMw)]
            : []);

    private sealed class ArtaSampler(DrawnPaths drawn) : IPathSampler
    {
        public string Fingerprint => field ??= Convert.ToHexStringLower(
            SHA256.HashData([.. JsonSerializer.SerializeToUtf8Bytes(drawn.Model, GridJson.Default.ArtaModel), .. BitConverter.GetBytes(drawn.Seed)]));

        public double[] Draw(int path) => drawn.Model.Draw(drawn.Seed, path);
    }
}
