using EssGrid.Studies.Plant.Control;
using EssGrid.Studies.Plant.Forecasting;

namespace EssGrid.Studies.Plant;

/// <summary>The parts of a result that show how it came about.</summary>
/// <param name="shown">The battery to show at work, if there is one.</param>
internal sealed class PlantExhibits(PlantStudy study, PlantOutcome? shown)
{
    /// <summary>The paper's horizon runs from 9:00, and its densities are those of that morning.</summary>
    private const double HoursBeforeNoon = 3;

    private readonly PlantModel _model = study.Model;
    private readonly PlantHistory _history = study.Model.Problem.History;
    private readonly DensityComparison[] _densities =
        DensityComparison.All(study.Model.Forecasts, study.Model.Densities, study.Model.Days.HeldOut);

    public ImmutableArray<DensityFit> Densities() => [.. _densities.Select(density => density.Fit)];

    /// <summary>A morning and a noon, at the furthest lead.</summary>
    public ImmutableArray<DensityCurves> DensityExamples() =>
    [
        .. new[] { MorningStep(), NoonStep() }.Distinct()
            .Select(step => _densities.LastOrDefault(density => density.Fit.Time == TimeOnly.FromDateTime(_model.Start(step)))?.Curves)
            .OfType<DensityCurves>(),
    ];

    public ImmutableArray<PlantStep> Dispatch() => shown is null
        ? []
        : [.. study.HeldOutRuns.SelectMany(days => PlantSimulation.Trace(_model, Scheme.TimeDivided, shown.WearCostPerKwh, Size(shown), days))];

    /// <summary>The morning of the held-out day on which the plant misses its schedule by the median amount.</summary>
    public HorizonExample? Horizon()
    {
        if (shown is null)
        {
            return null;
        }

        var days = _model.Days.HeldOut.OrderBy(MissedKw).ToArray();
        var step = (days[days.Length / 2] * _history.StepsPerDay) + MorningStep();
        var planner = new HorizonPlanner(_model.Problem.Battery, Size(shown), _model.Terms(shown.WearCostPerKwh));
        var horizon = _model.NewHorizon();
        var plans = ImmutableArray.CreateBuilder<(Scheme, ImmutableArray<ScenarioPlan>)>();
        foreach (var scheme in Enum.GetValues<Scheme>())
        {
            _model.Look(step, scheme, horizon);
            plans.Add((scheme, planner.Plan(horizon)));
        }

        var steps = horizon.StepsAhead + 1;
        return new(
            _model.Start(step), _model.Forecasts.ScheduleKw.Slice(step, steps), _history.MeasuredKw.Slice(step, steps), plans.ToImmutable());
    }

    private static PlantSize Size(PlantOutcome outcome) => new(outcome.PowerKw, outcome.EnergyKwh);

    private double MissedKw(int day) => Enumerable.Range(day * _history.StepsPerDay, _history.StepsPerDay)
        .Sum(step => Math.Abs(_history.MeasuredKw[step] - _model.Forecasts.ScheduleKw[step]));

    /// <summary>The time of day with the most sun, whatever clock the history keeps.</summary>
    private int NoonStep() => Enumerable.Range(0, _history.StepsPerDay)
        .MaxBy(time => _model.Days.Fitting.Sum(day => _history.MeasuredKw[(day * _history.StepsPerDay) + time]));

    private int MorningStep() => (NoonStep() - (int)(HoursBeforeNoon / _history.StepHours()) + _history.StepsPerDay) % _history.StepsPerDay;
}
