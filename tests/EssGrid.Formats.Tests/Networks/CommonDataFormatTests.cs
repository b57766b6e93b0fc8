using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;

namespace EssGrid.Formats.Tests.Networks;

public sealed class CommonDataFormatTests
{
    internal const string Cards = """
         01/01/26 SYNTHETIC            100.0  2026 W Two buses
        BUS DATA FOLLOWS                             2 ITEMS
           1 North 400 HV  1  1  3 1.000    0.0      0.0      0.0     90.0     0.0   400.0  1.030     0.0     0.0   0.0    0.0        0
           2 South     LV  2  1  0 1.000     0.012345.678-1234.567     10.0     4.0   110.0  0.0       0.0     0.0   0.01   0.19       0
        -999
        BRANCH DATA FOLLOWS                          1 ITEMS
           1    2  1  1 1 0  0.01000   0.05000     0.0200   250     0     0    0 0  0.975     -4.5
        -999
        """;

    [Fact]
    public void Fields_are_read_by_their_columns_even_where_they_touch()
    {
        var network = NetworkReader.Parse(new("two.txt", Cards), NetworkNeeds.None, new())!.Network;

        Assert.Equal(new Bus(2, 12335.678) { LoadMvar = -1238.567, ShuntMw = 1, ShuntMvar = 19, Area = 2, BaseKv = 110 }, network.Buses[1]);
        Assert.Equal(1.03, network.Buses[0].VoltagePu);
        Assert.Equal(
            new Branch(0, 1, 0.05) { ResistancePu = 0.01, ChargingPu = 0.02, RatingMw = 250, Tap = 0.975, ShiftDegrees = -4.5 },
            Assert.Single(network.Branches));
        Assert.Null(Assert.Single(network.Generators).Cost);
    }

    [Theory]
    [InlineData("   1    2  1  1 1 0  0.01000   ", "1 2 1 1 1 0 0.01 ", 7, "fixed columns")]
    [InlineData("   1    2  1", "   1    3  1", 7, "bus 3")]
    [InlineData("-4.5\n-999", "-4.5", 6, "cut short")]
    [InlineData("100.0  2026", "       2026", 1, "MVA base")]
    public void A_fault_gives_its_line(string from, string to, int line, string said)
    {
        var diagnostics = new Diagnostics();

        Assert.Null(NetworkReader.Parse(new("two.txt", Cards.Replace(from, to)), NetworkNeeds.None, diagnostics));
        Assert.Contains(diagnostics.Faults, fault => fault.Place.Line == line && fault.Message.Contains(said));
    }

    [SharedTheory]
    [InlineData("ieee14cdf.txt", "pglib_opf_case14_ieee.m")]
    [InlineData("ieee300cdf.txt", "pglib_opf_case300_ieee.m")]
    public void A_published_file_gives_the_same_network_as_its_MATPOWER_conversion(string cards, string converted)
    {
        var (ours, theirs) = (Shared(cards), Shared(converted));

        Assert.Equal(Buses(theirs), Buses(ours));
        Assert.Equal(Branches(theirs), Branches(ours));

        static IEnumerable<object> Buses(Network network) =>
            network.Buses.Select(
                bus => (object)(bus.Number, Math.Round(bus.LoadMw, 6), Math.Round(bus.ShuntMw, 6), Math.Round(bus.ShuntMvar, 6)));
        static IEnumerable<Branch> Branches(Network network) => network.Branches.Select(branch => branch with { RatingMw = null });
    }

    private static Network Shared(string name)
    {
        var diagnostics = new Diagnostics();
        var file = NetworkReader.Read(new(diagnostics, Repository.Shared("data/networks")), name, null, NetworkNeeds.DcFlow);
        diagnostics.ThrowIfFaulty();
        return file!.Network;
    }
}
