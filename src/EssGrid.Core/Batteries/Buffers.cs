namespace EssGrid.Core.Batteries;

internal static class Buffers
{
    /// <summary>Makes a reused array long enough. What it held may be lost.</summary>
    public static void Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length + (length / 2)];
        }
    }
}
