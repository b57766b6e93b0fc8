namespace EssGrid.Studies.Engine;

/// <summary>The inputs admit no answer, as only solving could show. It counts as bad input and is never retried.</summary>
public sealed class UnsolvableStudyException(string message) : Exception(message);
