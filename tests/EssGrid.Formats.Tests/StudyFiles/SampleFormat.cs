using System.Text.Json;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.Tests.StudyFiles;

/// <summary>A small kind that uses every shape.</summary>
internal sealed class SampleFormat : StudyFormat<SampleFormat.Inputs>
{
    public const string Clean = """
        version: 1
        kind: sample
        name: Città
        load: [420, 400.5, 390]
        batteries:
          - name: lfp
            cost_per_kwh: 650
            soc_max: 0.9
          - {name: lead, cost_per_kwh: 1.2e2}
        search:
          method: all-days
          gap: 1e-4
        """;

    private static readonly Shape<Battery> BatteryShape = Shape.Mapping(keys => new Battery(
            keys.Required("name", Shape.Text, "Its name."),
            keys.Required("cost_per_kwh", Shape.NonNegative, "What a kWh costs."),
            keys.Optional("soc_min", Shape.Fraction, 0, "The lowest charge."),
            keys.Optional("soc_max", Shape.Fraction, 1, "The highest charge."),
            keys.Optional("life_years", Shape.Integer(1, 50), "How long it lasts.")))
        .Check((battery, key) =>
        {
            if (battery.SocMin >= battery.SocMax)
            {
                key["soc_min"].Refuse("It must be below soc_max.");
            }
        });

    private static readonly Shape<ImmutableArray<double>> LoadShape = Shape.Either(
        Shape.NonNegative.OneOrList(),
        Shape.Mapping(keys => keys.Required("file", Shape.File, "A table."))
            .Then((file, key) => key.Files.ReadTable(file, key.Place)?.Numbers(0)?.ToImmutableArray() ?? []));

    private static readonly Shape<Search> SearchShape = Shape.Mapping(keys => new Search(
        keys.Optional("method", Shape.Choice<Method>(), Method.Kmeans, "How days are chosen."),
        keys.Optional("gap", Shape.Positive.Below(1), 0.01, "When to stop."),
        keys.Optional("polish", Shape.Flag, false, "Whether to go on.")));

    public enum Method
    {
        Kmeans,
        AllDays,
    }

    public override string Kind => "sample";

    public static StudyPackage ReadFile(string path, params string[] overrides) => StudyReader.Read(path, overrides, [new SampleFormat()]);

    public static StudyPackage ReadText(string text, params string[] overrides)
    {
        using var folder = new ScratchFolder();
        return ReadFile(folder.Write("study.yaml", text), overrides);
    }

    public static Inputs Values(string text, params string[] overrides) => ReadText(text, overrides).Problem.Deserialize<Inputs>()!;

    public static ImmutableArray<Diagnostic> Faults(string text, params string[] overrides) =>
        Assert.Throws<BadInputException>(() => ReadText(text, overrides)).Faults;

    protected override Inputs Declare(Keys keys) => new(
        keys.Required("load", LoadShape, "The load in kW."),
        keys.Required("batteries", BatteryShape.List(), "The types on offer."),
        keys.Section("search", SearchShape, "How to search."));

    protected override JsonElement Pack(Inputs inputs, StudyKey study) => JsonSerializer.SerializeToElement(inputs);

    public sealed record Inputs(ImmutableArray<double> Load, ImmutableArray<Battery> Batteries, Search Search);

    public sealed record Battery(string Name, double CostPerKwh, double SocMin, double SocMax, int? LifeYears);

    public sealed record Search(Method Method, double Gap, bool Polish);
}
