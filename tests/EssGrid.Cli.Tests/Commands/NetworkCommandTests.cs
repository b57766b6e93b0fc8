using System.Text.Json;

namespace EssGrid.Cli.Tests.Commands;

public sealed class NetworkCommandTests
{
    private const string TwoBuses = """
        mpc.baseMVA = 10;
        mpc.bus = [1 3 0 0 0 0 1 1 0 11; 2 1 9 0 0 0 1 1 0 11];
        mpc.gen = [1 0 0 0 0 1 10 1 50 0];
        mpc.branch = [1 2 0.1 0 0 12 0 0 0 0 1];
        mpc.gencost = [2 0 0 2 40 0];
        """;

    [SharedFact]
    public async Task Every_reference_network_gives_its_known_figures()
    {
        foreach (var input in Expected.Inputs("networks.json"))
        {
            Expected.Hold(
                "networks.json", input, (await Essgrid.RunAsync("network", Repository.Shared($"cases/{input}"), "--json")).Exited(0).Json());
        }
    }

    [SharedFact]
    public async Task A_PGLib_name_is_found_in_the_data_folders()
    {
        var start = Essgrid.Command("network", "pglib:case14_ieee", "--json");
        start.Environment["ESSGRID_DATA"] = Repository.Shared("data") + Path.PathSeparator + Repository.Shared("data/networks");

        var summary = (await ChildProcess.RunAsync(start)).Exited(0).Json();

        Assert.Equal(5, summary.GetProperty("generators").GetInt32());
        Assert.Equal(JsonValueKind.Null, summary.GetProperty("radial").ValueKind);
    }

    [Fact]
    public async Task A_radial_network_gets_its_losses_and_its_lowest_voltage()
    {
        using var folder = new ScratchFolder();

        var run = (await Essgrid.RunAsync("network", folder.Write("two.m", TwoBuses))).Exited(0);

        // 0.9 p.u. of load at 0.9 p.u. draws a current of 1, which loses 0.1 p.u.
        Assert.Contains("1,000.00 kW", run.Output);
        Assert.Contains("0.90000 p.u. at bus 2", run.Output);
        Assert.Contains("360.00 per hour", run.Output);
    }

    [Theory]
    [InlineData(" 12 ", " 8 ", "line 1-2 carries 9 MW against a rating of 8")]
    [InlineData("mpc.gencost", "mpc.dcline = [1 2 1];\nmpc.gencost", "two.m:5: mpc.dcline has 3 columns")]
    public async Task A_network_that_cannot_be_solved_is_bad_input_with_its_cause(string from, string to, string said)
    {
        using var folder = new ScratchFolder();

        Assert.Contains(said, (await Essgrid.RunAsync("network", folder.Write("two.m", TwoBuses.Replace(from, to)))).Exited(2).Error);
    }
}
