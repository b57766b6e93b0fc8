namespace EssGrid.Formats.Input;

/// <summary>
/// Reports the first few faults of one sort and, when disposed, counts the rest, so that a bad column is not a million lines.
/// </summary>
/// <param name="sort">In the plural: "cells of 'load' are not numbers".</param>
internal sealed class LimitedFaults(Diagnostics diagnostics, string file, string sort) : IDisposable
{
    private const int MostShown = 5;

    public int Count { get; private set; }

    public void Add(int line, string message)
    {
        if (++Count <= MostShown)
        {
            diagnostics.Fault(new(file, line), message);
        }
    }

    public void Dispose()
    {
        if (Count > MostShown)
        {
            diagnostics.Fault(new(file), FormattableString.Invariant($"{Count - MostShown:N0} more {sort}."));
        }
    }
}
