namespace EssGrid.Studies.Grid.Stating;

/// <summary>A sum of multiples of columns, in an hour and in the hours before it. Comparing two gives a constraint.</summary>
internal abstract class Expression
{
    public abstract IEnumerable<Term> Summands { get; }

    public static Expression Sum(IEnumerable<Term> terms) => new Summed([.. terms]);

    public static Expression operator +(Expression one, Expression other) => Sum(one.Summands.Concat(other.Summands));

    public static Expression operator -(Expression one, Expression other) => one + (-1 * other);

    public static Expression operator *(Hourly multiple, Expression sum) =>
        Sum(sum.Summands.Select(term => term with { Coefficient = multiple * term.Coefficient }));

    public static Constraint operator <=(Expression sum, Bound bound) => new(sum, Sense.AtMost, bound);

    public static Constraint operator >=(Expression sum, Bound bound) => new(sum, Sense.AtLeast, bound);

    public static Constraint operator <=(Expression one, Expression other) => one - other <= 0;

    public static Constraint operator >=(Expression one, Expression other) => one - other >= 0;

    /// <summary>Its value an hour earlier. Its coefficients must not change by the hour.</summary>
    /// <param name="wraps">Whether the period's last hour comes before its first. Else it is 0 then.</param>
    public Expression Before(bool wraps = false) => Sum(Summands.Select(term => term with { Lag = term.Lag + 1, Wraps = wraps }));

    public Constraint Is(Bound bound) => new(this, Sense.Exactly, bound);

    public Constraint Is(Expression other) => (this - other).Is(0);

    private sealed class Summed(Term[] terms) : Expression
    {
        public override IEnumerable<Term> Summands => terms;
    }
}

/// <param name="Coefficient">In the hour of the row.</param>
/// <param name="Lag">How many hours before the row's the column is taken.</param>
/// <param name="Wraps">Whether the period's last hours precede its first. Else there is nothing before the first.</param>
internal readonly record struct Term(Column Column, Hourly Coefficient, int Lag = 0, bool Wraps = false)
{
    /// <summary>The same multiple of the same hour throughout, so that all hours can be worked on side by side.</summary>
    public bool IsPlain => Lag == 0 && Coefficient.IsConstant;

    /// <summary>The column's hour in a row's; negative where there is none.</summary>
    public int HourIn(int rowHour, int hours) => rowHour >= Lag || !Wraps ? rowHour - Lag : rowHour - Lag + hours;
}

internal readonly record struct Constraint(Expression Sum, Sense Sense, Bound Side);

internal enum Sense
{
    AtMost,
    AtLeast,
    Exactly,
}
