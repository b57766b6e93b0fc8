using EssGrid.Core.Networks;

namespace EssGrid.Studies.Checking;

/// <summary>Checks a network as its file's reader leaves it.</summary>
internal static class NetworkCheck
{
    private static readonly Interval Figure = Interval.Any.Computed();
    private static readonly Interval Positive = Interval.Positive.Computed();

    public static void Check(Network network, Field at)
    {
        var buses = network.Buses.Length;
        at.Number(network.BaseMva, Positive);
        at.Each(network.Buses, new(1, CommonRanges.MostBuses), CheckBus);
        at.Distinct(network.Buses, bus => bus.Number);
        at.Each(network.Branches, WholeRange.Any, (branch, at) => CheckBranch(branch, buses, at));
        at.Each(network.Generators, WholeRange.Any, (generator, at) => CheckGenerator(generator, buses, at));
        at.Each(network.DcLines, WholeRange.Any, (line, at) => CheckDcLine(line, buses, at));
    }

    private static void CheckBus(Bus bus, Field at)
    {
        at.Whole(bus.Number, WholeRange.Any);
        at.Number(bus.LoadMw, Figure);
        at.Number(bus.LoadMvar, Figure);
        at.Number(bus.ShuntMw, Figure);
        at.Number(bus.ShuntMvar, Figure);
    }

    private static void CheckBranch(Branch branch, int buses, Field at)
    {
        at.Index(branch.From, buses, "buses");
        at.Index(branch.To, buses, "buses");
        at.Require(branch.To, branch.To != branch.From, $"A branch must join two buses.");
        at.Number(branch.ReactancePu, Figure);
        at.Number(branch.ResistancePu, Figure);
        at.Number(branch.ChargingPu, Figure);
        at.Number(branch.ShiftDegrees, Figure);
        at.Number(branch.RatingMw, Positive);
        at.Number(branch.Tap, Positive);
    }

    private static void CheckGenerator(Generator generator, int buses, Field at)
    {
        at.Index(generator.Bus, buses, "buses");
        at.Number(generator.OutputMw, Figure);
        at.Number(generator.OutputMvar, Figure);
    }

    private static void CheckDcLine(DcLine line, int buses, Field at)
    {
        at.Index(line.From, buses, "buses");
        at.Index(line.To, buses, "buses");
        at.Require(line.MaxMw, line.MaxMw >= line.MinMw, $"It must be no less than min_mw, {line.MinMw}.");
        at.Number(line.LossMw, Interval.NonNegative.Computed());
        at.Number(line.LossShare, Interval.NonNegative.Below(1));
    }
}
