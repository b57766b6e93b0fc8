using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using KernelDensity = EssGrid.Core.Scenarios.KernelDensity;

namespace EssGrid.Studies.Plant.Forecasting;

/// <summary>The distribution of the forecast error, as a share of capacity, at each time of day and lead.</summary>
internal interface IErrorDistribution
{
    bool VariesByTime { get; }

    /// <summary>The share of errors that are below this one, strictly between 0 and 1.</summary>
    double Rank(int timeOfDay, int lead, double error);

    double Draw(int timeOfDay, int lead, in CopulaDraw draw);
}

/// <param name="Score">A standard normal, which orders the draws.</param>
/// <param name="Uniform">Φ(<paramref name="Score"/>).</param>
/// <param name="Jitter">A second standard normal, independent of the first.</param>
internal readonly record struct CopulaDraw(double Score, double Uniform, double Jitter);

/// <summary>Scheme 1: a kernel density for each time of day and lead, equations (2) and (3).</summary>
internal sealed class TimeDividedDensities : IErrorDistribution
{
    /// <summary>With fewer errors than this a time of day has no density, and its forecast is taken as it is.</summary>
    public const int FewestErrors = 5;

    private readonly KernelDensity?[,] _densities;

    public TimeDividedDensities(Forecasts forecasts, int[] days)
    {
        _densities = new KernelDensity?[forecasts.History.StepsPerDay, forecasts.Leads];
        for (var time = 0; time < forecasts.History.StepsPerDay; time++)
        {
            for (var lead = 1; lead <= forecasts.Leads; lead++)
            {
                _densities[time, lead - 1] = forecasts.Errors(days, time, lead) is { Length: >= FewestErrors } errors ? new(errors) : null;
            }
        }
    }

    public bool VariesByTime => true;

    public KernelDensity? At(int timeOfDay, int lead) => _densities[timeOfDay, Math.Min(lead, _densities.GetLength(1)) - 1];

    public double Rank(int timeOfDay, int lead, double error) => At(timeOfDay, lead)?.Rank(error) ?? 0.5;

    public double Draw(int timeOfDay, int lead, in CopulaDraw draw) => At(timeOfDay, lead)?.Draw(draw.Uniform, draw.Jitter) ?? 0;
}

/// <summary>Scheme 2: one normal distribution for all times and leads.</summary>
internal sealed class OneNormal : IErrorDistribution
{
    private const double LeastRank = 1e-6;

    private readonly double _mean;
    private readonly double _deviation;

    public OneNormal(Forecasts forecasts, int[] days)
    {
        var errors = new RunningStatistics();
        for (var time = 0; time < forecasts.History.StepsPerDay; time++)
        {
            for (var lead = 1; lead <= forecasts.Leads; lead++)
            {
                errors.PushRange(forecasts.Errors(days, time, lead));
            }
        }

        (_mean, _deviation) = errors.Count > 1 ? (errors.Mean, errors.StandardDeviation) : (0, 0);
    }

    public bool VariesByTime => false;

    public double Rank(int timeOfDay, int lead, double error) =>
        _deviation > 0 ? Math.Clamp(Normal.CDF(_mean, _deviation, error), LeastRank, 1 - LeastRank) : 0.5;

    public double Draw(int timeOfDay, int lead, in CopulaDraw draw) => _mean + (_deviation * draw.Score);
}
