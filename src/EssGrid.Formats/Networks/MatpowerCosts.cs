using EssGrid.Core.Networks;

namespace EssGrid.Formats.Networks;

/// <summary>Reads <c>mpc.gencost</c>. Start-up and shut-down costs, and costs of reactive power, play no part in a DC dispatch.</summary>
internal static class MatpowerCosts
{
    private const int LeadingColumns = 4;

    /// <summary>Rounding in a published curve can make a straight stretch dip by about this share of its slope.</summary>
    private const double SlopeTolerance = 1e-4;

    /// <summary>The rows that go with the generators, in their order; null where there are none.</summary>
    public static List<NumberRow>? RowsFor(int generators, NumberTable? table, NetworkFaults faults)
    {
        if (table is null || table.Rows.Count == 0)
        {
            return null;
        }

        if (table.Rows.Count != generators && table.Rows.Count != 2 * generators)
        {
            faults.Add(table.Line, $"mpc.gencost has {table.Rows.Count} rows for {generators} generators. Give one row for each.");
            return null;
        }

        return table.Rows;
    }

    public static CostCurve? Read(NumberRow row, double bus, NetworkFaults faults)
    {
        FormattableString? Fault(out CostCurve? curve)
        {
            curve = null;
            if (row.Numbers is not [1 or 2, _, _, var count, ..] || !double.IsInteger(count) || count < 0)
            {
                return $"must begin with the model (1 piecewise linear, 2 polynomial), two start-up figures and a count";
            }

            var needed = row[1] == 1 ? 2 * count : count;
            if (needed > row.Numbers.Length - LeadingColumns)
            {
                return $"announces {needed} numbers and has {row.Numbers.Length - LeadingColumns}. Correct the count in column 4";
            }

            var numbers = row.Numbers[LeadingColumns..(LeadingColumns + (int)needed)];
            return !numbers.All(double.IsFinite) ? (FormattableString)$"has a number that is not finite"
                : row[1] == 1 ? Piecewise(numbers, out curve)
                : Polynomial(numbers, out curve);
        }

        if (Fault(out var cost) is { } fault)
        {
            faults.Add(row.Line, $"The cost of the generator at bus {bus} {fault}.");
        }

        return cost;
    }

    private static FormattableString? Polynomial(double[] highestFirst, out CostCurve? curve)
    {
        double[] terms = [0, 0, 0, .. highestFirst.SkipWhile(coefficient => coefficient == 0)];
        curve = new(terms[^1], terms[^2], terms[^3], []);
        if (terms.Length > 6)
        {
            return $"is a polynomial of degree {terms.Length - 4}. Give a quadratic, or points (model 1)";
        }

        return curve.Quadratic < 0 ? $"is not convex: its quadratic term is {curve.Quadratic}. Make that 0 or more" : (FormattableString?)null;
    }

    private static FormattableString? Piecewise(double[] numbers, out CostCurve? curve)
    {
        ImmutableArray<CostPoint> points = [.. numbers.Chunk(2).Select(pair => new CostPoint(pair[0], pair[1]))];
        curve = new(0, 0, 0, points);
        if (points.Length < 2)
        {
            return $"needs at least two points";
        }

        var slope = double.MinValue;
        foreach (var (low, high) in points.Zip(points.Skip(1)))
        {
            if (high.OutputMw <= low.OutputMw)
            {
                return $"has a point at {high.OutputMw} MW after one at {low.OutputMw} MW. List them by rising output";
            }

            var next = (high.CostPerHour - low.CostPerHour) / (high.OutputMw - low.OutputMw);
            if (next + (SlopeTolerance * Math.Abs(next)) < slope)
            {
                return $"is not convex: at {low.OutputMw} MW it falls from {slope:G6} to {next:G6} per MWh. Make it rise";
            }

            slope = next;
        }

        return null;
    }
}
