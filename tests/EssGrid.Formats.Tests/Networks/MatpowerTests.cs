using System.Text;
using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;

namespace EssGrid.Formats.Tests.Networks;

public sealed class MatpowerTests
{
    internal const string Case = """
        function mpc = three
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          10 3  0  0 0 0 1 1 0 20 1 1.1 0.9;
          20 1 60 20 2 5 2 1 0 20 1 1.1 0.9;
          35 2 40 10 0 0 2 1 0 20 1 1.1 0.9;
        ];
        mpc.gen = [
          10 0 0 Inf -Inf 1.02 100 1 200 10;
          35 0 0 Inf -Inf 1.00 100 1  80  0;
        ];
        mpc.branch = [
          10 20 0.01 0.1 0.02 90 0 0 0    0 1;
          20 35 0.02 0.2 0     0 0 0 0.95 3 1;
        ];
        mpc.gencost = [
          2 0 0 3 0.01 20 100 0 0 0;
          1 0 0 3 0 0 40 1200 80 3200;
        ];

        """;

    [Fact]
    public void Every_column_lands_in_its_place()
    {
        var network = Read(Case).Network;

        Assert.Equal(new Bus(20, 60) { LoadMvar = 20, ShuntMw = 2, ShuntMvar = 5, Area = 2, BaseKv = 20 }, network.Buses[1]);
        Assert.Equal(new Bus(10, 0) { BaseKv = 20, VoltagePu = 1.02, IsReference = true }, network.Buses[0]);
        Assert.Equal(new Branch(0, 1, 0.1) { ResistancePu = 0.01, ChargingPu = 0.02, RatingMw = 90 }, network.Branches[0]);
        Assert.Equal(new Branch(1, 2, 0.2) { ResistancePu = 0.02, Tap = 0.95, ShiftDegrees = 3 }, network.Branches[1]);
        Assert.Equal([(0, 10.0, 200.0), (2, 0, 80)], network.Generators.Select(unit => (unit.Bus, unit.MinMw, unit.MaxMw)));
        Assert.Equal(100 + (20 * 50) + (0.01 * 2500), network.Generators[0].Cost!.CostPerHour(50), 9);
        Assert.Equal(2200, network.Generators[1].Cost!.CostPerHour(60), 9);
    }

    [Fact]
    public void A_polynomial_of_two_terms_is_linear() =>
        Assert.Equal(307, Read(Case.Replace("3 0.01 20 100", "2 30 7 0")).Network.Generators[0].Cost!.CostPerHour(10));

    [Fact]
    public void Elements_out_of_service_are_left_out_and_costs_stay_with_their_generators()
    {
        var network = Read(Case.Replace("100 1 200", "100 0 200").Replace("0    0 1;", "0 0 0;")).Network;

        Assert.Equal(0.2, Assert.Single(network.Branches).ReactancePu);
        Assert.Equal(1200, Assert.Single(network.Generators).Cost!.CostPerHour(40));
    }

    [Fact]
    public void An_isolated_bus_takes_its_branches_and_generators_with_it()
    {
        var file = Read(Case.Replace("35 2 40", "35 4 40"));

        Assert.Equal<int>([35], file.IsolatedBuses);
        Assert.Equal((2, 1, 1), (file.Network.Buses.Length, file.Network.Branches.Length, file.Network.Generators.Length));
    }

    [Fact]
    public void Statements_after_the_tables_are_applied_in_order()
    {
        var network = Read(Case + """
            [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, ...
                GS, BS] = idx_bus;
            Vbase = mpc.bus(1, BASE_KV) * 1e3;  % it's in volts
            mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / (mpc.baseMVA * 1e6));
            pf = 0.8; mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
            mpc.bus(2:end, PD) = mpc.bus(2:end, PD) .* pf - -2^2;
            mpc.gen(2, GEN_STATUS) = 0;
            """).Network;

        Assert.Equal(0.1 / 4, network.Branches[0].ReactancePu, 12);
        Assert.Equal(36, network.Buses[1].LoadMvar, 12);
        Assert.Equal([0, 52, 36], network.Buses.Select(bus => bus.LoadMw));
        Assert.Single(network.Generators);
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("mpc", "ppc")]
    [InlineData("0.9;", "0.9 % it's a row; [no semicolon")]
    [InlineData("20 1 60 20", "20, 1, 120/2, ... more\n 2e1,")]
    [InlineData("0.9;\n", "0.9; ")]
    [InlineData("mpc.gen = [", "%{\nmpc.baseMVA = 1;\n%}\nmpc.gen = [")]
    [InlineData("mpc.gen = [", "mpc.bus_name = {\n'50% A;';\n'B''s ]';\n'C'};\nmpc.dcline = [10 20 0 5];\nmpc.gen = [")]
    [InlineData("3200;\n];", "3200;\n];\nreturn;\nend")]
    public void The_way_a_case_is_written_makes_no_difference(string from, string to)
    {
        var (plain, other) = (Read(Case).Network, Read(Case.Replace(from, to), Encoding.Unicode).Network);

        Assert.Equal<Bus>(plain.Buses, other.Buses);
        Assert.Equal<Branch>(plain.Branches, other.Branches);
        Assert.Equal(plain.BaseMva, other.BaseMva);
    }

    [Theory]
    [InlineData("mpc.dcline = [10 35 1 10 9];", "mpc.dcline")]
    [InlineData("mpc.if.map = [1 -2];", "mpc.if.map")]
    [InlineData("mpc.storage = [1 2 3];", "mpc.storage")]
    [InlineData("mpc = scale_load(2, mpc);", "scale_load")]
    [InlineData("if 1, mpc.baseMVA = 10; end", "'if 1'")]
    [InlineData("mpc.branch(2, :) = [];", "mpc.branch(2, :)")]
    [InlineData("mpc.bus(4, PD) = 1;", "no row 4")]
    [InlineData("mpc.bus(:, PD) = mpc.bus(:, PD) * mpc.bus(:, QD);", "matrix algebra")]
    [InlineData("mpc.bus(:, PD) += 1;", "+= 1")]
    [InlineData("a = mpc.bus([1 1 1 1], :);", "more numbers than the table has")]
    public void What_would_change_the_answer_and_is_not_applied_is_refused_by_name(string statement, string named)
    {
        var fault = Assert.Single(Faults(Case + statement));

        Assert.Equal(21, fault.Place.Line);
        Assert.Contains(named, fault.Message);
    }

    [Theory]
    [InlineData("20 1 60", "20 1 NaN", 6, "Pd (column 3) is NaN")]
    [InlineData("20 1 60", "20 1 sixty", 6, "'sixty'")]
    [InlineData("20 1 60", "20 7 60", 6, "type 7")]
    [InlineData("20 1 60", "20 1 60 5", 6, "14 numbers")]
    [InlineData("20 1 60", "20 1 60,5", 6, "'60,5' in mpc.bus reads as two numbers")]
    [InlineData("35 2 40", "20 2 40", 7, "already on line 6")]
    [InlineData("20 35 0.02", "20 36 0.02", 15, "bus 36")]
    [InlineData("20 35 0.02", "20 20 0.02", 15, "to itself")]
    [InlineData("0.02 0.2", "0.02 0", 15, "Branch 20-35 has a phase shift and no reactance")]
    [InlineData("0.02 90", "0.02 -90", 14, "rating -90")]
    [InlineData("200 10", "200 210", 10, "Pmin 210 above Pmax 200")]
    [InlineData("3 0.01 20", "3 -0.01 20", 18, "not convex")]
    [InlineData("3 0.01 20 100 0", "4 1 0.01 20 100", 18, "degree 3")]
    [InlineData("3 0.01 20", "9 0.01 20", 18, "announces 9")]
    [InlineData("80 3200", "80 2000", 19, "falls from 30 to 20")]
    [InlineData("  1 0 0 3 0 0 40 1200 80 3200;\n", "", 17, "1 rows for 2 generators")]
    [InlineData("baseMVA = 100", "baseMVA = 0", 3, "MVA base is 0")]
    [InlineData("3200;\n];", "32", 17, "cut short")]
    [InlineData("function mpc", "function [baseMVA, bus, gen, branch]", 1, "version 2")]
    public void A_fault_gives_its_line_and_value(string from, string to, int line, string said) =>
        Assert.Contains(Faults(Case.Replace(from, to)), fault => fault.Place.Line == line && fault.Message.Contains(said));

    [Fact]
    public void All_faults_come_at_once() =>
        Assert.Equal(3, Faults(Case.Replace("20 1 60", "20 1 NaN").Replace("0.02 0.2", "0.02 0").Replace("80 3200", "80 2000")).Length);

    [Fact]
    public void Costs_and_reactances_that_are_not_needed_are_no_fault()
    {
        var text = Case.Replace("0.02 0.2", "0.02 0").Replace("80 3200", "80 2000");

        Assert.NotNull(NetworkReader.Parse(new("three.m", text), NetworkNeeds.None, new()));
    }

    [Theory]
    [InlineData("90", 0)]
    [InlineData("0", 1)]
    public void A_network_without_any_rating_gets_a_warning(string rating, int warnings)
    {
        var diagnostics = new Diagnostics();
        NetworkReader.Parse(new("three.m", Case.Replace("0.02 90", "0.02 " + rating)), NetworkNeeds.DcFlow, diagnostics);

        Assert.Equal(warnings, diagnostics.Warnings.Count(warning => warning.Message.Contains("No line has a rating")));
    }

    [Fact]
    public void Decimal_commas_that_lengthen_every_row_alike_are_refused() =>
        Assert.Contains("'1,02' in mpc.gen", Faults(Case.Replace("1.02", "1,02").Replace("1.00", "1,00"))[0].Message);

    [Fact]
    public void A_file_of_another_kind_is_told_which_formats_are_read() =>
        Assert.Contains("neither a MATPOWER case", Assert.Single(Faults("from,to,x\n1,2,0.1\n")).Message);

    private static NetworkFile Read(string text, Encoding? encoding = null)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["three.m"], text, encoding ?? Encoding.UTF8);
        var diagnostics = new Diagnostics();
        var file = NetworkReader.Read(new(diagnostics, folder.Root), "three.m", null, NetworkNeeds.DcFlow | NetworkNeeds.Costs);
        diagnostics.ThrowIfFaulty();
        return file!;
    }

    private static ImmutableArray<Diagnostic> Faults(string text) => Assert.Throws<BadInputException>(() => Read(text)).Faults;
}
