using System.Text.Json;
using EssGrid.Studies.Checking;

namespace EssGrid.Studies.Engine;

/// <summary>All that a silo needs to run a study, with every input already read: it names no file to open.</summary>
/// <param name="Problem">The kind's problem record, as JSON.</param>
public sealed record StudyPackage(StudyHeader Header, JsonElement Problem)
{
    /// <summary>How long one run may search. A resumed run starts the clock again.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Null where the problem holds the values of its given paths itself, or has none.</summary>
    internal StoredPaths? StoredPaths { get; init; }

    /// <summary>Null for a kind that this version does not have.</summary>
    internal ICheckedKind? Kind => StudyKinds.All.OfType<ICheckedKind>().FirstOrDefault(kind => kind.Name == Header.Kind);

    public IStudy Open() =>
        Kind?.Open(this) ?? throw new UnsolvableStudyException($"This version of EssGrid has no study kind '{Header.Kind}'. Upgrade it.");
}

/// <summary>What a result says about its study, whatever the kind.</summary>
/// <param name="Facts">What was understood from the inputs: units, step, span, size.</param>
public sealed record StudyHeader(
    string Kind,
    string Name,
    string Currency,
    long Seed,
    ImmutableArray<InputFile> Inputs,
    ImmutableArray<InputFact> Facts,
    ImmutableArray<string> Warnings);

/// <param name="Name">The file as the study names it.</param>
public sealed record InputFile(string Name, string Sha256);

public sealed record InputFact(string Subject, string Text);
