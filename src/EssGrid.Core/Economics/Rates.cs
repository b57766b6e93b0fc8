namespace EssGrid.Core.Economics;

/// <summary>Yearly rates, as fractions, that bring an amount stated at today's prices and paid later back to the present.</summary>
public sealed record Rates(double Inflation, double Discount)
{
    /// <summary>The present value of 1 paid after some years: ((1 + inflation) / (1 + discount))^years.</summary>
    public double Weight(double years) => Math.Pow((1 + Inflation) / (1 + Discount), years);

    /// <summary>
    /// The present value of 1 a year, paid at the end of each year: the sum of <see cref="Weight"/> over 1…years.
    /// A last part of a year pays its share at that year's end.
    /// </summary>
    public double AnnuityFactor(double years)
    {
        var factor = 0.0;
        for (var year = 1; year - 1 < years; year++)
        {
            factor += Math.Min(1, years - (year - 1)) * Weight(year);
        }

        return factor;
    }
}
