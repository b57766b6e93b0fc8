namespace EssGrid.Core.Optimization;

/// <summary>Arrays that are reused from one solve to the next.</summary>
internal static class Buffers
{
    /// <summary>Doubles an array and keeps its contents.</summary>
    public static void Grow<T>(ref T[] buffer) => Array.Resize(ref buffer, Math.Max(16, 2 * buffer.Length));

    /// <summary>Makes room for so many items, whose values are then undefined.</summary>
    public static Span<T> Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length + (length / 2)];
        }

        return buffer.AsSpan(0, length);
    }

    public static Span<T> Zeroed<T>(ref T[] buffer, int length)
    {
        var span = Reserve(ref buffer, length);
        span.Clear();
        return span;
    }
}
