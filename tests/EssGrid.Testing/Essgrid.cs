using System.Diagnostics;

namespace EssGrid.Testing;

/// <summary>Runs the built <c>essgrid</c> as a user does. The test project must reference EssGrid.Cli.</summary>
public static class Essgrid
{
    /// <summary>Names an installed <c>essgrid</c> to run in place of the built one.</summary>
    public const string ToolVariable = "ESSGRID_TOOL";

    public static string DotnetHost => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static Task<ProcessResult> RunAsync(params IEnumerable<string> arguments) => ChildProcess.RunAsync(Command(arguments));

    /// <summary>The command, for a test that sets its folder or environment, or starts it as a <see cref="ChildProcess"/>.</summary>
    public static ProcessStartInfo Command(params IEnumerable<string> arguments)
    {
        var start = Environment.GetEnvironmentVariable(ToolVariable) is { Length: > 0 } tool
            ? new ProcessStartInfo(tool, arguments)
            : new ProcessStartInfo(DotnetHost, [Path.Combine(AppContext.BaseDirectory, "essgrid.dll"), .. arguments]);

        // A developer's own cluster or telemetry collector must never be reached by a test.
        foreach (var name in start.Environment.Keys.Where(IsSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    private static bool IsSetting(string name) =>
        name.StartsWith("ESSGRID_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal);
}
