using EssGrid.Core.Scenarios;

namespace EssGrid.Testing;

/// <summary>The files of a three-bus grid study in a scratch folder, for tests that change or damage them.</summary>
public sealed class SmallGridStudy : IDisposable
{
    public SmallGridStudy()
    {
        Folder.Write("study.yaml", """
            version: 1
            kind: grid
            network:
              file: network.m
              load_scale: 2
            generators: generators.csv
            scenarios:
              file: paths.csv
            storage:
              site_limit_mw: 30
              technologies:
                - {name: 2h, duration_h: 2, annual_cost_per_kw: 69.11}

            """);
        Folder.Write("network.m", """
            function mpc = network
            mpc.version = '2';
            mpc.baseMVA = 100;
            mpc.bus = [
                10 3   0 0 0 0 1 1 0 230 1 1.1 0.9;
                20 1 -10 0 0 0 1 1 0 230 1 1.1 0.9;
                30 1  60 0 4 0 1 1 0 230 1 1.1 0.9;
            ];
            mpc.gen = [
                10 0 0 0 0 1 100 1 200 20;
                20 0 0 0 0 1 100 1  50  0;
            ];
            mpc.branch = [
                10 20 0 0.1 0 80 0 0 0 0 1 -360 360;
                20 30 0 0.1 0  0 0 0 0 0 1 -360 360;
                10 30 0 0.1 0 90 0 0 0 0 1 -360 360;
            ];
            mpc.gencost = [
                2 0 0 3 0.05 20 100;
                2 0 0 3 0    35   0;
            ];

            """);
        Folder.Write("generators.csv", """
            name,bus,type,capacity_mw,cost_per_mwh
            coal,10,thermal,200,28.93
            ridge,20,wind,40,0
            mesa,30,solar,50.5,0

            """);
        Folder.Write("paths.csv", """
            scenario,period,hour,load,wind,solar
            1,summer,0,0.51,0.11,0
            1,summer,1,0.52,0.12,0.9
            1,winter,0,0.53,0.13,0
            1,winter,1,0.54,0.14,0.4
            2,summer,0,0.61,0.21,0
            2,summer,1,0.62,0.22,0.8
            2,winter,0,0.63,0.23,0
            2,winter,1,1.04,0.24,0.3

            """);
    }

    public ScratchFolder Folder { get; } = new();

    public string Study => Folder["study.yaml"];

    /// <summary>Replaces a text that the file must hold.</summary>
    public SmallGridStudy Edit(string file, string text, string replacement)
    {
        var content = File.ReadAllText(Folder[file]);
        Xunit.Assert.Contains(text, content, StringComparison.Ordinal);
        Folder.Write(file, content.Replace(text, replacement, StringComparison.Ordinal));
        return this;
    }

    /// <summary>Adds history.csv: an hourly year of random load, which peaks in the evening, and of sun around noon.</summary>
    public SmallGridStudy WithHistory()
    {
        var random = new SeededRandom(1);
        var rows = Enumerable.Range(0, 8760).Select(hour => new DateTime(2023, 1, 1).AddHours(hour)).Select(time =>
        {
            var load = random.NextDouble(0.5, time.Hour is >= 18 and < 21 ? 1.5 : 1);
            var sun = time.Hour is >= 9 and < 15 ? random.NextDouble() : 0;
            return FormattableString.Invariant($"{time:yyyy-MM-dd HH:mm},{load:0.0000},{sun:0.0000}");
        });
        File.WriteAllLines(Folder["history.csv"], ["time,load,solar", .. rows]);
        return this;
    }

    /// <param name="cells">The header, then a cell for each row.</param>
    public SmallGridStudy AddColumn(string file, params string[] cells)
    {
        File.WriteAllLines(Folder[file], [.. File.ReadAllLines(Folder[file]).Zip(cells, (line, cell) => $"{line},{cell}")]);
        return this;
    }

    public void Dispose() => Folder.Dispose();
}
