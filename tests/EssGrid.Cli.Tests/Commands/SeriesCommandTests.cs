namespace EssGrid.Cli.Tests.Commands;

public sealed class SeriesCommandTests
{
    public static TheoryData<string> Cases => [.. Expected.Inputs("series.json")];

    [SharedTheory]
    [MemberData(nameof(Cases))]
    public async Task A_real_export_is_read_with_no_editing(string input)
    {
        var (file, column) = (input.Split('#')[0], input.Split('#')[1]);

        var result = await Essgrid.RunAsync("series", Repository.Shared($"cases/{file}"), "--column", column, "--json");

        Expected.Hold("series.json", input, result.Exited(0).Json());
    }

    [Fact]
    public async Task An_ambiguous_date_is_bad_input_until_the_option_settles_it()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write(
            "meter.csv", "time,use\n" + string.Concat(Enumerable.Range(0, 48).Select(i => $"03/04/2024 {i / 2}:{i % 2 * 3}0,2\n")));

        var refused = (await Essgrid.RunAsync("series", file)).Exited(2);
        var read = (await Essgrid.RunAsync("series", file, "--date-order", "dmy", "--unit", "kWh")).Exited(0);

        Assert.Contains("--date-order dmy", refused.Error, StringComparison.Ordinal);
        Assert.Contains("2024-04-03 00:00 to 2024-04-04 00:00", read.Output, StringComparison.Ordinal);
        Assert.Contains("96 kWh, with a peak of 4 kW", read.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_running_total_is_bad_input_until_the_option_declares_it()
    {
        using var folder = new ScratchFolder();
        var rows = Enumerable.Range(0, 49).Select(i => $"2024-06-{11 + (i / 24)} {i % 24}:00,{(i == 30 ? 0 : 5000 + (2 * i))}\n");
        var file = folder.Write("meter.csv", "time,kWh\n" + string.Concat(rows));

        var refused = (await Essgrid.RunAsync("series", file)).Exited(2);
        var read = (await Essgrid.RunAsync("series", "--running-total", file)).Exited(0);

        Assert.Contains("--running-total true", refused.Error, StringComparison.Ordinal);
        Assert.Contains("96 kWh, with a peak of 2 kW", read.Output, StringComparison.Ordinal);
    }
}
