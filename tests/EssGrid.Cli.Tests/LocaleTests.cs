namespace EssGrid.Cli.Tests;

public sealed class LocaleTests
{
    [Fact]
    public async Task A_run_writes_the_same_files_under_a_german_and_a_turkish_locale()
    {
        using var folder = new ScratchFolder();
        var study = folder.Write("study.yaml", """
            version: 1
            kind: MICROGRID
            load: {file: load.csv, column: SITE}
            tariff: {buy_per_kwh: [0.08, 0.27]}
            battery:
              {cost_per_kwh: 120.5, power_per_kwh: 0.25, charge_efficiency: 0.95, discharge_efficiency: 0.95,
               float_life_years: 15, cycle_life: LITHIUM}
            economics: {discount: 0.06, project_years: 20}
            candidates: {energy_kwh: [1000.5, 2500]}
            """);
        var rows = Enumerable.Range(0, 24).Select(hour => $"13.04.2024 {hour}:00;1.234,5");
        folder.Write("load.csv", "time;site (kW)\n" + string.Join('\n', rows));

        async Task<string[]> RunIn(string locale)
        {
            var start = Essgrid.Command("run", study, "--out", "out", "--quiet");
            start.WorkingDirectory = Directory.CreateDirectory(folder[locale]).FullName;
            start.Environment["LC_ALL"] = start.Environment["LANG"] = locale;
            (await ChildProcess.RunAsync(start)).Exited(0);
            string[] files = ["result.json", "candidates.csv", "dispatch.csv", "report.html"];
            return Array.ConvertAll(files, name => File.ReadAllText(folder[$"{locale}/out/{name}"]));
        }

        var runs = await Task.WhenAll(RunIn("C"), RunIn("de_DE.UTF-8"), RunIn("tr_TR.UTF-8"));

        Assert.Contains(",1234.5,", runs[0][2], StringComparison.Ordinal);
        Assert.Equal(runs[0], runs[1]);
        Assert.Equal(runs[0], runs[2]);
    }
}
