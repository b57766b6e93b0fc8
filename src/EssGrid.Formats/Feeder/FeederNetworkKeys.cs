using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Feeder;

namespace EssGrid.Formats.Feeder;

/// <summary>The <c>network</c> and <c>voltage</c> sections of a feeder study, and the keys that name its buses.</summary>
internal static class FeederNetworkKeys
{
    public static Shape<FeederNetworkInput> Network { get; } = Shape.Mapping(keys => new FeederNetworkInput(
        keys.Required(
            "file",
            Shape.File.Then(Read),
            "A radial network as a MATPOWER or IEEE Common Data Format file. Its reference bus is the substation."),
        keys.Optional("load_scale", Shape.In(CommonRanges.NetworkScale), 1, "Multiplies the load at every bus."),
        keys.Optional("substation_limit_kw", Shape.Positive, "The most that the substation may carry, either way, in any hour.")));

    public static Shape<VoltageInput> Voltage { get; } = Shape.Mapping(keys => new VoltageInput(
            keys.Optional("min_pu", Shape.In(FeederRanges.MinVoltagePu), 0.9, "The lowest voltage allowed at any bus."),
            keys.Optional("max_pu", Shape.In(FeederRanges.MaxVoltagePu), 1.1, "The highest voltage allowed at any bus."),
            keys.Optional("confidence", Shape.Fraction, 0.9, "The least share of hours in which every bus must be within the limits."),
            keys.Optional("over", Shape.Choice<ConfidenceSpan>(), default, "Whether that share is of the whole horizon, or of each year.")))
        .Check((voltage, key) =>
        {
            if (voltage.MinPu >= voltage.MaxPu)
            {
                key["min_pu"].Refuse($"It must be below max_pu, {Wording.Number(voltage.MaxPu)}.");
            }
        });

    /// <summary>One bus number or several different ones, read as indices into the network's buses.</summary>
    /// <param name="file">Null where the network could not be read, and so cannot be checked against.</param>
    public static Shape<ImmutableArray<int>> Buses(NetworkFile? file, int most) =>
        Shape.Integer(0, int.MaxValue).Then((number, key) => file is null ? number : IndexOf(file, number, key)).OneOrList(max: most)
            .Check((buses, key) =>
            {
                foreach (var (i, _) in buses.Index().Where(bus => buses.IndexOf(bus.Item) < bus.Index))
                {
                    key[i].Refuse("That bus is already in the list. Name each once.");
                }
            });

    private static int IndexOf(NetworkFile file, int number, StudyKey key)
    {
        var index = file.Network.Buses.Select(bus => bus.Number).ToList().IndexOf(number);
        if (index < 0)
        {
            key.Refuse(file.IsolatedBuses.Contains(number)
                ? $"That bus is isolated in {Path.GetFileName(file.Path)}. Name one that is in service."
                : $"{Path.GetFileName(file.Path)} has no such bus. Name one by its number there.");
        }

        return index;
    }

    private static NetworkFile? Read(string name, StudyKey key)
    {
        var file = NetworkReader.Read(key.Files, name, key.Place, NetworkNeeds.None);
        if (file is not null && !RadialNetwork.TryCreate(file.Network, out _, out var obstacle))
        {
            key.Refuse(obstacle);
        }

        return file;
    }
}

internal sealed record FeederNetworkInput(NetworkFile? File, double LoadScale, double? SubstationLimitKw);

internal sealed record VoltageInput(double MinPu, double MaxPu, double Confidence, ConfidenceSpan Over);
