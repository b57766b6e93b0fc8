using EssGrid.Core.Scenarios;
using MathNet.Numerics.Distributions;

namespace EssGrid.Studies.Plant.Forecasting;

/// <summary>A few paths of forecast errors, as shares of capacity, with one value for each step ahead: equation (4).</summary>
internal sealed record ErrorPaths(double[][] Errors, ImmutableArray<double> Probabilities)
{
    /// <summary>Scheme 3: the forecast is taken to be right.</summary>
    public static ErrorPaths None(int stepsAhead) => new([new double[stepsAhead]], [1]);
}

/// <summary>
/// Samples many error paths and reduces them to a few. The normal scores of a path's errors are a Markov chain that starts at
/// the error just measured, so a dull morning makes a dull noon likely. That error counts by its fifth, and so each time of day
/// needs five sets of paths, which are made when first asked for.
/// </summary>
internal sealed class ErrorScenarios
{
    private const int Fifths = 5;

    private readonly Forecasts _forecasts;
    private readonly IErrorDistribution _distribution;
    private readonly ControllerOptions _options;
    private readonly CopulaDraw[][][] _draws;
    private readonly Lazy<ErrorPaths>[,] _paths;

    public ErrorScenarios(Forecasts forecasts, IErrorDistribution distribution, int[] fittingDays, ControllerOptions options, long seed)
    {
        (_forecasts, _distribution, _options) = (forecasts, distribution, options);
        Correlations = options.Autocorrelation ? FitCorrelations(fittingDays) : new double[options.StepsAhead];
        var fifths = Enumerable.Range(0, options.Autocorrelation ? Fifths : 1);
        _draws = [.. fifths.Select(fifth => DrawChains(new SeededRandom(seed, fifth), fifth))];
        _paths = new Lazy<ErrorPaths>[distribution.VariesByTime ? forecasts.History.StepsPerDay : 1, _draws.Length];
        for (var index = 0; index < _paths.Length; index++)
        {
            var (time, fifth) = Math.DivRem(index, _draws.Length);
            _paths[time, fifth] = new(() => Reduce(Sample(time, fifth)));
        }
    }

    /// <summary>For each lead, the correlation of its error's score with that of the step before, in the same horizon.</summary>
    public double[] Correlations { get; }

    /// <summary>The paths that follow a step, given what was measured in it.</summary>
    public ErrorPaths After(int step)
    {
        var time = step % _forecasts.History.StepsPerDay;
        var error = _forecasts.Error(step, 1);
        var rank = double.IsNaN(error) ? 0.5 : _distribution.Rank(time, 1, error);
        return _paths[_distribution.VariesByTime ? time : 0, (int)(rank * _draws.Length)].Value;
    }

    /// <summary>All the paths that follow a time of day at which the error was in the given fifth.</summary>
    public double[][] Sample(int timeOfDay, int fifth) => Array.ConvertAll(_draws[fifth], chain =>
    {
        var errors = new double[chain.Length];
        for (var lead = 1; lead <= errors.Length; lead++)
        {
            errors[lead - 1] = _distribution.Draw((timeOfDay + lead) % _forecasts.History.StepsPerDay, lead, chain[lead - 1]);
        }

        return errors;
    });

    private ErrorPaths Reduce(double[][] paths)
    {
        if (Array.TrueForAll(paths, path => path.AsSpan().SequenceEqual(paths[0])))
        {
            return new([paths[0]], [1]);
        }

        var probabilities = Array.ConvertAll(paths, _ => 1.0 / paths.Length);
        var reduced = _options.Reduction == Reduction.FastForward
            ? ScenarioReduction.FastForward(paths, probabilities, _options.Scenarios)
            : ScenarioReduction.Backward(paths, probabilities, _options.Scenarios);
        return new([.. reduced.Indices.Select(index => paths[index])], reduced.Probabilities);
    }

    private CopulaDraw[][] DrawChains(SeededRandom random, int fifth)
    {
        var chains = new CopulaDraw[_options.Samples][];
        for (var sample = 0; sample < chains.Length; sample++)
        {
            var (score, jitter) = (Normal.InvCDF(0, 1, (fifth + ((sample + 0.5) / chains.Length)) / Fifths), random.NextNormal());
            chains[sample] = Array.ConvertAll(Correlations, kept =>
            {
                var fresh = Math.Sqrt(1 - (kept * kept));
                (score, jitter) = ((kept * score) + (fresh * random.NextNormal()), (kept * jitter) + (fresh * random.NextNormal()));
                return new CopulaDraw(score, Normal.CDF(0, 1, score), jitter);
            });
        }

        return chains;
    }

    private double[] FitCorrelations(int[] days)
    {
        var correlations = new double[_options.StepsAhead];
        var earlier = Scores(days, 1);
        for (var lead = 1; lead <= correlations.Length; lead++)
        {
            var later = lead == 1 || lead > _forecasts.Leads ? earlier : Scores(days, lead);
            double product = 0, earlierSquares = 0, laterSquares = 0;
            for (var step = 1; step < later.Length; step++)
            {
                if (double.IsFinite(earlier[step - 1] * later[step]))
                {
                    product += earlier[step - 1] * later[step];
                    earlierSquares += earlier[step - 1] * earlier[step - 1];
                    laterSquares += later[step] * later[step];
                }
            }

            correlations[lead - 1] = product == 0 ? 0 : Math.Clamp(product / Math.Sqrt(earlierSquares * laterSquares), -1, 1);
            earlier = later;
        }

        return correlations;
    }

    /// <summary>For each step of the history, Φ⁻¹ of its error's rank; NaN where it has no error or is not on one of the days.</summary>
    private double[] Scores(int[] days, int lead)
    {
        var stepsPerDay = _forecasts.History.StepsPerDay;
        var scores = new double[_forecasts.History.MeasuredKw.Length];
        Array.Fill(scores, double.NaN);
        foreach (var day in days)
        {
            for (var (time, step) = (0, day * stepsPerDay); time < stepsPerDay; time++, step++)
            {
                var error = _forecasts.Error(step, lead);
                scores[step] = double.IsNaN(error) ? error : Normal.InvCDF(0, 1, _distribution.Rank(time, lead, error));
            }
        }

        return scores;
    }
}
