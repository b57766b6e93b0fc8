namespace EssGrid.Formats.Input;

/// <summary>Collects what is wrong with a user's files, so that all of it is reported at once.</summary>
public sealed class Diagnostics
{
    private readonly List<Diagnostic> _faults = [];
    private readonly List<Diagnostic> _warnings = [];

    public IReadOnlyList<Diagnostic> Faults => _faults;

    public IReadOnlyList<Diagnostic> Warnings => _warnings;

    /// <param name="message">The value that was found, and what would be right.</param>
    public void Fault(Place place, string message) => _faults.Add(new(place, message));

    public void Warn(Place place, string message) => _warnings.Add(new(place, message));

    internal void Add(BadInputException error) => _faults.AddRange(error.Faults);

    /// <summary>Runs a step that stops by throwing, and gives null after noting its faults.</summary>
    internal T? Collect<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (BadInputException error)
        {
            Add(error);
            return null;
        }
    }

    public void ThrowIfFaulty()
    {
        if (_faults.Count > 0)
        {
            throw new BadInputException([.. _faults.Distinct()]);
        }
    }
}

/// <param name="Line">Counted from 1; 0 for the file as a whole.</param>
public readonly record struct Place(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

public sealed record Diagnostic(Place Place, string Message)
{
    public override string ToString() => $"{Place}: {Message}";
}

/// <summary>Input that cannot be used. The console prints each fault and exits with code 2.</summary>
public sealed class BadInputException(ImmutableArray<Diagnostic> faults) : Exception(string.Join(Environment.NewLine, faults))
{
    public BadInputException(Place place, string message)
        : this([new Diagnostic(place, message)])
    {
    }

    public ImmutableArray<Diagnostic> Faults { get; } = faults;
}
