using System.Text.Json;
using Xunit;

namespace EssGrid.Testing;

public sealed record ProcessResult(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts the exit code, showing all that was printed if it is another.</summary>
    public ProcessResult Exited(int expected)
    {
        Assert.True(ExitCode == expected, $"Expected exit code {expected}, not {ExitCode}.\n{Output}\n{Error}");
        return this;
    }

    /// <summary>Standard output, which must be JSON and nothing else.</summary>
    public JsonElement Json() => JsonElement.Parse(Output);
}
