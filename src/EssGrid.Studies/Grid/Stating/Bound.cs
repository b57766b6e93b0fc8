namespace EssGrid.Studies.Grid.Stating;

/// <summary>A limit on a column or a row: an hourly amount, times a size that the plan chooses where there is one.</summary>
internal readonly record struct Bound(Hourly Amount, Size? Size = null)
{
    public static Bound None => double.PositiveInfinity;

    public static implicit operator Bound(double amount) => new(amount);

    public static implicit operator Bound(Hourly amount) => new(amount);

    public static implicit operator Bound(Size size) => new(1, size);

    public static Bound operator *(double multiple, Bound bound) => bound with { Amount = multiple * bound.Amount };

    public double SizeAt(ReadOnlySpan<double> capacities) => Size?.At(capacities) ?? 1;
}

/// <summary>A sum of multiples of the capacities that a plan has in service.</summary>
internal sealed record Size(ImmutableArray<(int Capacity, double Multiple)> Terms)
{
    public double At(ReadOnlySpan<double> capacities)
    {
        var size = 0.0;
        foreach (var (capacity, multiple) in Terms)
        {
            size += multiple * capacities[capacity];
        }

        return size;
    }
}
