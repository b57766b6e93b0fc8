using System.Text.Json;
using EssGrid.Core.Series;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;

namespace EssGrid.Formats.Tests.Series;

/// <summary>A kind of study that only lines up a load, PV, wind and a price, in a scratch folder.</summary>
internal sealed class SiteStudy : IDisposable
{
    private readonly ScratchFolder _folder = new();

    /// <summary>Of the last reading.</summary>
    public ImmutableArray<string> Warnings { get; private set; } = [];

    public void Write(string name, IEnumerable<string> lines) => _folder.Write(name, string.Join('\n', lines));

    public DaySeries[] Align(string keys)
    {
        var package = StudyReader.Read(_folder.Write("study.yaml", $"version: 1\nkind: site\n{keys}"), [], [new SiteFormat()]);
        Warnings = package.Header.Warnings;
        return package.Problem.Deserialize<DaySeries[]>()!;
    }

    public void Dispose() => _folder.Dispose();

    private sealed class SiteFormat : StudyFormat<SeriesInput?[]>
    {
        public override string Kind => "site";

        protected override SeriesInput?[] Declare(Keys keys) =>
        [
            keys.Required("load", SeriesShape.Of(SeriesQuantity.PowerKw), "The load."),
            keys.Optional("pv", WeatherShape.Solar(SeriesQuantity.PowerKw), "The sun."),
            keys.Optional("wind", WeatherShape.Wind(SeriesQuantity.PowerKw), "The wind."),
            keys.Optional("price", SeriesShape.Of(SeriesQuantity.PricePerKwh), "The price."),
        ];

        protected override JsonElement Pack(SeriesInput?[] inputs, StudyKey study) =>
            JsonSerializer.SerializeToElement(SeriesLineUp.Align(study, inputs));
    }
}
