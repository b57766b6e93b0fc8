using System.Diagnostics;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>Whole processes are timed as users run them: precompiled, like the installed tool and the container image.</summary>
internal static class PrecompiledTool
{
    /// <summary>Publishes the working tree, unless <see cref="Essgrid.ToolVariable"/> already names a tool.</summary>
    public static async Task UseAsync()
    {
        if (Environment.GetEnvironmentVariable(Essgrid.ToolVariable) is not (null or ""))
        {
            return;
        }

        await Console.Error.WriteLineAsync("Precompiling essgrid...");
        var folder = Repository.File("artifacts/benchmarked");
        var publish = new ProcessStartInfo(
            Essgrid.DotnetHost,
            [
                "publish", Repository.File("src/EssGrid.Cli"), "--use-current-runtime", "--no-self-contained", "--output", folder,
                "--disable-build-servers", "-p:RunAnalyzers=false",
            ]);
        (await ChildProcess.RunAsync(publish)).Exited(0);
        Environment.SetEnvironmentVariable(Essgrid.ToolVariable, Path.Combine(folder, OperatingSystem.IsWindows() ? "essgrid.exe" : "essgrid"));
    }
}
