namespace EssGrid.Cluster.Tests.Support;

/// <summary>A test with real silo processes, which needs Azurite and POSIX signals.</summary>
internal sealed class AzuriteFactAttribute : FactAttribute
{
    public AzuriteFactAttribute() => Skip = Reason;

    public static string? Reason => OperatingSystem.IsWindows() ? "Needs POSIX signals." : Azurite.Absence;
}

internal sealed class AzuriteTheoryAttribute : TheoryAttribute
{
    public AzuriteTheoryAttribute() => Skip = AzuriteFactAttribute.Reason;
}

internal sealed class HelmFactAttribute : FactAttribute
{
    public HelmFactAttribute() => Skip = Helm.Absence;
}

internal sealed class HelmTheoryAttribute : TheoryAttribute
{
    public HelmTheoryAttribute() => Skip = Helm.Absence;
}
