namespace EssGrid.Studies.Grid.Stating;

/// <summary>A limit on a column or a row: an hourly amount, times a size that the plan chooses where there is one.</summary>
internal readonly record struct Bound(Hourly Amount, Size? Size = null)
{
    public static Bound None => double.PositiveInfinity;

    public static implicit operator Bound(double amount) => new(amount);

    public static implicit operator Bound(Hourly amount) => new(amount);

    public static implicit operator Bound(Size size) => new(1, size);

    public static Bound operator *(double multiple, Bound bound) => bound with { Amount = multiple * bound.Amount };

    /// <summary>The amount with nothing built.</summary>
    public Hourly Existing => (Size?.Constant ?? 1) * Amount;

    /// <summary>The amount with all built that may be. It means nothing in a sized part.</summary>
    public Hourly Most => (Size?.Most ?? 1) * Amount;

    public double SizeAt(ReadOnlySpan<double> capacities) => Size?.At(capacities) ?? 1;
}

/// <summary>What exists, plus a sum of multiples of the capacities that a plan has in service.</summary>
/// <param name="Most">Where it scales a part that is not sized: the most that it can be.</param>
internal sealed record Size(ImmutableArray<(int Capacity, double Multiple)> Terms, double Constant = 0, double Most = 0)
{
    public double At(ReadOnlySpan<double> capacities)
    {
        var size = Constant;
        foreach (var (capacity, multiple) in Terms)
        {
            size += multiple * capacities[capacity];
        }

        return size;
    }
}
