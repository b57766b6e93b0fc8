namespace EssGrid.Cli.Tests;

public sealed class UsageTests
{
    [Fact]
    public async Task An_unknown_command_is_bad_usage_and_points_to_the_help()
    {
        var result = (await Essgrid.RunAsync("frobnicate")).Exited(2);

        Assert.Contains("frobnicate", result.Error);
        Assert.Contains("essgrid --help", result.Error);
        Assert.Empty(result.Output);
    }

    [Fact]
    public async Task With_no_command_the_help_is_printed() => Assert.Contains("Usage:", (await Essgrid.RunAsync()).Exited(0).Output);
}
