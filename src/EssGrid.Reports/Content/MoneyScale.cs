namespace EssGrid.Reports.Content;

/// <summary>One unit for a column or an axis of money, so that its amounts can be compared at a glance.</summary>
/// <param name="Unit">Such as "million USD".</param>
internal sealed record MoneyScale(double Divisor, string Unit, int Decimals)
{
    public static MoneyScale For(IEnumerable<double> amounts, string currency) =>
        amounts.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max() switch
        {
            >= 1e11 => new(1e9, $"billion {currency}", 2),
            >= 1e9 => new(1e6, $"million {currency}", 1),
            >= 1e6 => new(1e6, $"million {currency}", 2),
            >= 1e3 => new(1, currency, 0),
            _ => new(1, currency, 2),
        };

    /// <summary>The amount in this scale, without the unit.</summary>
    public string Format(double amount) => Figures.Fixed(amount / Divisor, Decimals);
}
