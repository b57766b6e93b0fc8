using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Consumer;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.Tests.Consumer;

/// <summary>A small consumer study in a folder of its own, to be varied by overrides.</summary>
internal sealed class ConsumerStudyFile : IDisposable
{
    private const string Text = """
        version: 1
        kind: consumer
        load: 100
        tariff: {buy_per_kwh: 0.2}
        batteries:
          - {name: lfp, cost_per_kw: 100, cost_per_kwh: 200, charge_efficiency: 0.95, discharge_efficiency: 0.95, life_years: 15}
        economics: {discount: 0.06}
        candidates: {power_kw: 50, energy_kwh: [200, 100]}
        """;

    public ScratchFolder Folder { get; } = new();

    public StudyPackage Read(params string[] overrides) => StudyReader.Read(Folder.Write("study.yaml", Text), overrides);

    public ConsumerProblem Problem(params string[] overrides) => ConsumerKind.Unpack(Read(overrides).Problem);

    public ImmutableArray<Diagnostic> Faults(params string[] overrides) => Assert.Throws<BadInputException>(() => Read(overrides)).Faults;

    public void Refuses(string expected, params string[] overrides) =>
        Assert.Contains(expected, Assert.Single(Faults(overrides)).Message, StringComparison.Ordinal);

    public void Dispose() => Folder.Dispose();
}
