using MathNet.Numerics.RootFinding;

namespace EssGrid.Core.Economics;

/// <summary>Measures of an investment. In a list of flows, item 0 is paid now and item t at the end of year t; income is positive.</summary>
public static class CashFlows
{
    private const double LowestRate = -0.99;
    private const double HighestRate = 1e6;

    /// <summary>The yearly payment that repays 1 over some years: r / (1 − (1 + r)^−years), or 1 / years without interest.</summary>
    public static double CapitalRecoveryFactor(double rate, double years) =>
        Math.Abs(rate) < 1e-9 ? 1 / years : rate / (1 - Math.Pow(1 + rate, -years));

    /// <summary>An investment, then an income at today's prices that grows with inflation. A last part of a year earns its share.</summary>
    public static double[] Of(double investment, double yearlyIncome, double years, double inflation) =>
    [
        -investment,
        .. Enumerable.Range(1, (int)Math.Ceiling(years))
            .Select(year => yearlyIncome * Math.Min(1, years - (year - 1)) * Math.Pow(1 + inflation, year)),
    ];

    public static double NetPresentValue(ReadOnlySpan<double> flows, double rate)
    {
        var value = 0.0;
        for (var year = flows.Length - 1; year >= 0; year--)
        {
            value = flows[year] + (value / (1 + rate));
        }

        return value;
    }

    /// <summary>
    /// The rate, above −99%, at which the net present value is 0; null where there is none. Flows that change sign more than once
    /// may have several: this is the highest that a scan in steps of 5% of (1 + rate) finds.
    /// </summary>
    public static double? InternalRateOfReturn(double[] flows)
    {
        var signAtHighRates = Math.Sign(NetPresentValue(flows, HighestRate));
        for (var high = HighestRate; signAtHighRates != 0 && high > LowestRate;)
        {
            var low = ((1 + high) / 1.05) - 1;
            if (NetPresentValue(flows, low) * signAtHighRates <= 0)
            {
                return Brent.TryFindRoot(rate => NetPresentValue(flows, rate) / flows.Max(Math.Abs), low, high, 1e-11, 200, out var root)
                    ? root
                    : (low + high) / 2;
            }

            high = low;
        }

        return null;
    }

    /// <summary>
    /// The years after which the running total, discounted at a rate, is no longer negative, each year's flow being spread over
    /// that year; null where it ends negative.
    /// </summary>
    public static double? PaybackYears(ReadOnlySpan<double> flows, double rate = 0)
    {
        double total = 0, years = 0;
        for (var year = 0; year < flows.Length; year++)
        {
            var flow = flows[year] / Math.Pow(1 + rate, year);
            if (total < 0 && total + flow >= 0)
            {
                years = year - 1 - (total / flow);
            }

            total += flow;
        }

        return total < 0 ? null : years;
    }
}
