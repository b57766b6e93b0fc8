using MathNet.Numerics.LinearAlgebra;

namespace EssGrid.Core.Scenarios;

/// <summary>Solves the Yule-Walker equations of a periodic vector autoregression of order 2, in a form that is always stable.</summary>
internal static class BaseProcessFit
{
    /// <summary>The least variance of any combination of base values. It bounds the coefficients when series are nearly alike.</summary>
    private const double LeastEigenvalue = 1e-4;

    /// <summary>How many steps before the cycle the state's covariance is followed from, so that the cycle ends as it began.</summary>
    private const int RunUpSteps = 6;

    /// <summary>
    /// Let R be the covariance of Z(t), C its covariance with the state (Z(t−1), Z(t−2)), and S the state's own. Then
    /// A = C S⁻¹ and L Lᵀ = R − C S⁻¹ Cᵀ. Repairs leave the covariance Ŝ that the state really has a little off S, so
    /// A = C S^−½ Ŝ^−½ is used: Z(t) then has covariance R exactly, and no error can grow from hour to hour.
    /// </summary>
    public static ArtaProcess Fit(ArtaSample sample)
    {
        var count = sample.Series;
        var blocks = Enumerable.Range(0, sample.Steps)
            .Select(step => Enumerable.Range(0, 3).Select(lag => sample.BaseCorrelations(step, lag)).ToArray())
            .ToArray();
        var targets = Enumerable.Range(0, sample.Steps).Select(step => new Target(Repair(JointCorrelation(sample, blocks, step)))).ToArray();

        var steps = new ArtaStep[sample.Steps];
        var state = targets[sample.Before(0, RunUpSteps)].State;
        ImmutableArray<double> start = [];
        for (var time = -RunUpSteps; time < sample.Steps; time++)
        {
            var step = sample.Before(0, -time);
            var target = targets[step];
            var autoregression = target.Loading * InverseRoot(state);
            if (time == 0)
            {
                start = Rows(state.Cholesky().Factor);
            }

            if (time >= 0)
            {
                steps[step] = new(Rows(autoregression.Append(target.Shocks)), sample.Marginals(step));
            }

            var latest = state.SubMatrix(0, 2 * count, 0, count);
            var lagged = autoregression * latest;
            state = target.Present.Append(lagged).Stack(lagged.Transpose().Append(latest.SubMatrix(0, count, 0, count)));
        }

        return new(start, [.. steps]);
    }

    /// <summary>The correlations of (Z(t), Z(t−1), Z(t−2)).</summary>
    private static Matrix<double> JointCorrelation(ArtaSample sample, double[][][,] blocks, int step)
    {
        var count = sample.Series;
        return Matrix<double>.Build.Dense(3 * count, 3 * count, (row, column) =>
        {
            var (later, earlier) = (Math.Min(row, column), Math.Max(row, column));
            return blocks[sample.Before(step, later / count)][(earlier / count) - (later / count)][later % count, earlier % count];
        });
    }

    /// <summary>
    /// Correlations that are matched pair by pair, or taken from fewer days than there are series, need not fit together.
    /// Raise the eigenvalues that are too small. That adds noise to every series, so then map each series' three values
    /// linearly back to their own variances and autocorrelations, which leaves the error in the correlations between series.
    /// </summary>
    private static Matrix<double> Repair(Matrix<double> correlation)
    {
        var count = correlation.RowCount / 3;
        var raised = RaiseEigenvalues(correlation);
        var maps = new Matrix<double>[count];
        for (var series = 0; series < count; series++)
        {
            Matrix<double> Own(Matrix<double> all) =>
                Matrix<double>.Build.Dense(3, 3, (i, j) => all[(i * count) + series, (j * count) + series]);
            maps[series] = MapEigenvalues(UnitDiagonal(RaiseEigenvalues(Own(correlation))), Math.Sqrt) * InverseRoot(Own(raised));
        }

        Matrix<double> MapRows(Matrix<double> all) => all.MapIndexed((row, column, _) =>
        {
            var (lag, series) = Math.DivRem(row, count);
            var map = maps[series];
            return (map[lag, 0] * all[series, column]) + (map[lag, 1] * all[count + series, column])
                + (map[lag, 2] * all[(2 * count) + series, column]);
        });
        return MapRows(MapRows(raised).Transpose()).MapIndexed((i, j, value) => i == j ? 1 : (1 - LeastEigenvalue) * value);
    }

    private static Matrix<double> RaiseEigenvalues(Matrix<double> symmetric) =>
        MapEigenvalues(symmetric, value => Math.Max(value, LeastEigenvalue));

    private static Matrix<double> UnitDiagonal(Matrix<double> covariance) =>
        covariance.MapIndexed((i, j, value) => value / Math.Sqrt(covariance[i, i] * covariance[j, j]));

    private static Matrix<double> InverseRoot(Matrix<double> covariance) => MapEigenvalues(covariance, value => 1 / Math.Sqrt(value));

    private static Matrix<double> MapEigenvalues(Matrix<double> symmetric, Func<double, double> map)
    {
        var decomposition = symmetric.Evd(Symmetricity.Symmetric);
        var mapped = decomposition.D.Diagonal().Map(map, Zeros.Include);
        return decomposition.EigenVectors.MapIndexed((_, column, value) => value * mapped[column])
            .TransposeAndMultiply(decomposition.EigenVectors);
    }

    // Eight decimals are far below the sampling error, and halve the size of a stored model.
    private static ImmutableArray<double> Rows(Matrix<double> matrix) =>
        [.. Array.ConvertAll(matrix.ToRowMajorArray(), value => Math.Round(value, 8))];

    private sealed class Target
    {
        public Target(Matrix<double> joint)
        {
            var count = joint.RowCount / 3;
            Present = joint.SubMatrix(0, count, 0, count);
            State = joint.SubMatrix(count, 2 * count, count, 2 * count);
            Loading = joint.SubMatrix(0, count, count, 2 * count) * InverseRoot(State);
            Shocks = (Present - Loading.TransposeAndMultiply(Loading)).Cholesky().Factor;
        }

        /// <summary>R.</summary>
        public Matrix<double> Present { get; }

        /// <summary>S.</summary>
        public Matrix<double> State { get; }

        /// <summary>C S^−½.</summary>
        public Matrix<double> Loading { get; }

        /// <summary>L.</summary>
        public Matrix<double> Shocks { get; }
    }
}
