namespace EssGrid.Studies.Grid.Stating;

/// <summary>A number that may change from hour to hour: a constant, plus a multiple of one series of the path.</summary>
internal readonly record struct Hourly(double Constant, double Scale = 0, int Series = 0)
{
    public bool IsConstant => Scale == 0;

    public bool IsZero => Constant == 0 && Scale == 0;

    /// <summary>A series of the path, or 1 where there is none.</summary>
    public static Hourly Following(int? series) => series is { } index ? new Hourly(0, 1, index) : 1;

    public static implicit operator Hourly(double constant) => new(constant);

    public static Hourly operator *(double multiple, Hourly amount) => new(multiple * amount.Constant, multiple * amount.Scale, amount.Series);

    public static Hourly operator *(Hourly one, Hourly other) =>
        one.IsConstant ? one.Constant * other
        : other.IsConstant ? other.Constant * one
        : throw new InvalidOperationException("The product of two series is not an hourly amount.");

    public static Hourly operator -(Hourly amount) => -1 * amount;

    public static Hourly operator +(Hourly one, Hourly other) => one.IsConstant || other.IsConstant || one.Series == other.Series
        ? new(one.Constant + other.Constant, one.Scale + other.Scale, one.IsConstant ? other.Series : one.Series)
        : throw new InvalidOperationException("The sum of two series is not an hourly amount.");

    /// <summary>Its value where its series has this one.</summary>
    public double At(double seriesValue) => Constant + (Scale * seriesValue);
}
