namespace EssGrid.Core.Networks;

/// <summary>A slice of a generator's output with one marginal cost.</summary>
public readonly record struct CostSegment(double WidthMw, double CostPerMwh);

/// <summary>Puts cost curves in the form that a linear program takes.</summary>
public static class CostSegments
{
    /// <summary>The cost of an hour at this output. A piecewise curve goes on along its first and last pieces, as in MATPOWER.</summary>
    public static double CostPerHour(this CostCurve curve, double outputMw)
    {
        if (curve.Points.IsDefaultOrEmpty)
        {
            return curve.Constant + (outputMw * (curve.Linear + (outputMw * curve.Quadratic)));
        }

        var piece = PieceAt(curve, outputMw);
        return curve.Points[piece].CostPerHour + (Slope(curve, piece) * (outputMw - curve.Points[piece].OutputMw));
    }

    /// <summary>
    /// The curve between two outputs, lowest output first. Linear and piecewise curves come out exact. A quadratic one becomes
    /// <paramref name="quadraticSegments"/> equal chords, which lie above it by at most c₂ × width² ÷ 4.
    /// </summary>
    public static ImmutableArray<CostSegment> Segments(this CostCurve curve, double fromMw, double toMw, int quadraticSegments)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(quadraticSegments, 1);
        if (toMw <= fromMw)
        {
            return [];
        }

        if (curve.Points.IsDefaultOrEmpty)
        {
            var count = curve.Quadratic == 0 ? 1 : quadraticSegments;
            var widthMw = (toMw - fromMw) / count;
            return
            [
                .. Enumerable.Range(0, count)
                    .Select(i => new CostSegment(widthMw, curve.Linear + (2 * curve.Quadratic * (fromMw + ((i + 0.5) * widthMw))))),
            ];
        }

        double[] edges = [fromMw, .. curve.Points[1..^1].Select(point => point.OutputMw).Where(mw => mw > fromMw && mw < toMw), toMw];
        return [.. edges.Zip(edges.Skip(1), (low, high) => new CostSegment(high - low, Slope(curve, PieceAt(curve, (low + high) / 2))))];
    }

    private static int PieceAt(CostCurve curve, double outputMw)
    {
        var piece = 0;
        while (piece < curve.Points.Length - 2 && outputMw > curve.Points[piece + 1].OutputMw)
        {
            piece++;
        }

        return piece;
    }

    private static double Slope(CostCurve curve, int piece)
    {
        var (low, high) = (curve.Points[piece], curve.Points[piece + 1]);
        return (high.CostPerHour - low.CostPerHour) / (high.OutputMw - low.OutputMw);
    }
}
