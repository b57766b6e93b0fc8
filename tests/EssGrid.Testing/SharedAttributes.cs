using Xunit;

namespace EssGrid.Testing;

/// <summary>A test that reads <c>../shared</c>, and is skipped where that is absent.</summary>
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = SkipReason;

    internal static string? SkipReason => Repository.HasShared ? null : "Needs the reference cases and data in ../shared.";
}

/// <summary>A theory that reads <c>../shared</c>, and is skipped where that is absent.</summary>
public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = SharedFactAttribute.SkipReason;
}
