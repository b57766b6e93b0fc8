using System.Diagnostics;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>Runs Helm with no Kubernetes configuration but one that is named, so that it reaches no cluster of the developer's.</summary>
internal static class Helm
{
    private static readonly string Program = Repository.File("artifacts/tools/conda/bin/helm");

    public static string Chart => Repository.File("helm/essgrid");

    /// <summary>The chart as it was released, packaged.</summary>
    public static string ReleasedChart => Repository.File("tests/EssGrid.Cluster.Tests/Deployment/Fixtures/essgrid-0.1.0.tgz");

    public static string? Absence => OperatingSystem.IsLinux() && File.Exists(Program) ? null : "Needs Helm, which .ci/install-tools installs.";

    public static async Task<ProcessResult> RunAsync(params IEnumerable<string> arguments)
    {
        using var home = new ScratchFolder();
        var start = new ProcessStartInfo(Program, arguments) { WorkingDirectory = Chart };
        start.Environment.Clear();
        start.Environment["HOME"] = home.Root;
        return await ChildProcess.RunAsync(start);
    }
}
