using System.Numerics;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Core.Networks;

/// <summary>
/// The DC power flow of a network in MATPOWER's convention: flow = baseMVA × (θ from − θ to − shift) ÷ (x × tap).
/// Each island's reference bus takes up whatever its injections leave over. Safe to use from many threads.
/// </summary>
/// <remarks>
/// Buses that branches of no reactance tie together share the angle of the first of them. The place of each other one holds a
/// potential of its own, whose differences drive the flows in the ties: that is the limit of equal reactances that go to 0.
/// </remarks>
public sealed class DcNetwork
{
    private const double NegligibleShiftFactor = 1e-11;

    /// <summary>Any value gives the same flows. This one is like those of real branches.</summary>
    private const double TieSusceptance = 1000;

    private readonly SparseLu _factors;

    /// <summary>Without ties the matrix is symmetric, and these are the same factors.</summary>
    private readonly SparseLu _transposedFactors;
    private readonly double[]?[] _shiftFactors;
    private readonly (int From, int To, double Susceptance, double ShiftFlowMw)[] _equations;
    private readonly (int Bus, int First)[] _tiedBuses;

    /// <exception cref="ArgumentException">Reactances cancel, so that the flows are not determined.</exception>
    public DcNetwork(Network network)
    {
        Network = network;
        Islands = Islands.Of(network);
        _shiftFactors = new double[network.Branches.Length][];
        var nodes = Islands.Of(network with { Branches = [.. network.Branches.Where(branch => branch.ReactancePu == 0)] });
        int[] firstOf = [.. nodes.OfBus.Select(node => nodes.References[node])];
        _tiedBuses = [.. firstOf.Index().Where(bus => bus.Item != bus.Index)];
        _equations = [.. network.Branches.Select(branch => EquationOf(branch, firstOf))];
        _factors = Factor(transposed: false);
        _transposedFactors = _tiedBuses.Length == 0 ? _factors : Factor(transposed: true);
    }

    public Network Network { get; }

    public Islands Islands { get; }

    private int Buses => Network.Buses.Length;

    /// <summary>MW for each radian across the branch; infinite where it has no reactance.</summary>
    public double Susceptance(int branch) => Network.Branches[branch].ReactancePu == 0 ? double.PositiveInfinity : _equations[branch].Susceptance;

    /// <summary>The flow that the branch's phase shift drives when both its ends are at one angle.</summary>
    public double ShiftFlowMw(int branch) => _equations[branch].ShiftFlowMw;

    /// <summary>For each bus, the MW on the branch for one MW sent from that bus to its island's reference.</summary>
    public double[] ShiftFactors(int branch) => _shiftFactors[branch] ??= ComputeShiftFactors(branch);

    /// <summary>Solves every hour at once.</summary>
    /// <param name="injectionsMw">By bus; overwritten with the angles in radians.</param>
    /// <param name="flowsMw">Receives the flows, by branch.</param>
    public void Solve(HourlyTable injectionsMw, HourlyTable flowsMw, HourlyTable scratch)
    {
        for (var branch = 0; branch < _equations.Length; branch++)
        {
            if (_equations[branch].ShiftFlowMw is not 0 and var shiftFlowMw)
            {
                injectionsMw.Add(Network.Branches[branch].From, -shiftFlowMw);
                injectionsMw.Add(Network.Branches[branch].To, shiftFlowMw);
            }
        }

        Solve(_factors, injectionsMw, scratch);
        flowsMw.Resize(_equations.Length, injectionsMw.Hours);
        var angles = injectionsMw.Vectors;
        var flows = flowsMw.Vectors;
        var width = injectionsMw.Width;
        for (var branch = 0; branch < _equations.Length; branch++)
        {
            var (from, to, susceptance, shiftFlowMw) = _equations[branch];
            for (var lane = 0; lane < width; lane++)
            {
                var across = angles[(from * width) + lane] - angles[(to * width) + lane];
                flows[(branch * width) + lane] = (susceptance * across) + new Vector<double>(shiftFlowMw);
            }
        }

        ShareAngles(injectionsMw);
    }

    /// <summary>Replaces a table by bus with B⁻¹ times it, where B is the susceptance matrix grounded at the references.</summary>
    public void SolveSusceptances(HourlyTable byBus, HourlyTable scratch)
    {
        Solve(_factors, byBus, scratch);
        ShareAngles(byBus);
    }

    /// <summary>Flow = susceptance × (the angle or potential at one place − that at the other) + the shift's flow.</summary>
    internal (int From, int To, double Susceptance, double ShiftFlowMw) FlowEquation(int branch) => _equations[branch];

    /// <summary>Notes, in a table by bus, what a MW on a branch is worth in an hour.</summary>
    internal void AddFlowPrice(HourlyTable byBus, int branch, int hour, double price)
    {
        var (from, to, susceptance, _) = _equations[branch];
        byBus[from][hour] += price * susceptance;
        byBus[to][hour] -= price * susceptance;
    }

    /// <summary>Replaces the noted prices of flows with what a MW sent from each bus to its reference earns by them.</summary>
    internal void SpreadFlowPrices(HourlyTable byBus, HourlyTable scratch) => Solve(_transposedFactors, byBus, scratch);

    private (int From, int To, double Susceptance, double ShiftFlowMw) EquationOf(Branch branch, int[] firstOf)
    {
        if (branch.ReactancePu != 0)
        {
            var susceptance = Network.BaseMva / (branch.ReactancePu * branch.Tap);
            return (firstOf[branch.From], firstOf[branch.To], susceptance, -susceptance * double.DegreesToRadians(branch.ShiftDegrees));
        }

        // The potential of the first bus is 0, as the angle of its island's reference is.
        int PlaceOf(int bus) => firstOf[bus] == bus ? Islands.References[Islands.OfBus[bus]] : bus;
        return branch.ShiftDegrees == 0
            ? (PlaceOf(branch.From), PlaceOf(branch.To), TieSusceptance, 0)
            : throw new ArgumentException($"A branch at bus {Network.Buses[branch.From].Number} has a phase shift and no reactance.");
    }

    private void Solve(SparseLu factors, HourlyTable byBus, HourlyTable scratch)
    {
        foreach (var reference in Islands.References)
        {
            byBus[reference].Clear();
        }

        scratch.Resize(Buses, byBus.Hours);
        for (var position = 0; position < Buses; position++)
        {
            scratch.CopyRow(position, byBus, factors.RowAt[position]);
        }

        factors.Solve(scratch.Vectors, scratch.Width);
        for (var position = 0; position < Buses; position++)
        {
            byBus.CopyRow(factors.ColumnAt[position], scratch, position);
        }
    }

    private void ShareAngles(HourlyTable angles)
    {
        foreach (var (bus, first) in _tiedBuses)
        {
            angles.CopyRow(bus, angles, first);
        }
    }

    private double[] ComputeShiftFactors(int branch)
    {
        var table = new HourlyTable();
        table.Reset(Buses, 1);
        AddFlowPrice(table, branch, 0, 1);
        SpreadFlowPrices(table, new HourlyTable());
        var factors = new double[Buses];
        for (var bus = 0; bus < Buses; bus++)
        {
            factors[bus] = Math.Abs(table[bus][0]) < NegligibleShiftFactor ? 0 : table[bus][0];
        }

        return factors;
    }

    /// <summary>A negative reactance makes the matrix indefinite, hence LU and not Cholesky.</summary>
    private SparseLu Factor(bool transposed)
    {
        var factors = new SparseLu();
        factors.Factor(SusceptanceMatrix(transposed), Buses);
        var singular = factors.ColumnAt.AsSpan(0, Buses).IndexOf(-1);
        return singular < 0
            ? factors
            : throw new ArgumentException($"The reactances of the branches around bus {Network.Buses[factors.RowAt[singular]].Number} cancel out.");
    }

    /// <summary>A row for the balance of each bus, and a column for each angle or potential.</summary>
    private SparseMatrix SusceptanceMatrix(bool transposed)
    {
        var columns = new Dictionary<int, double>[Buses];
        for (var bus = 0; bus < Buses; bus++)
        {
            columns[bus] = IsReference(bus) ? new() { [bus] = 1 } : [];
        }

        foreach (var (branch, (from, to, susceptance, _)) in Network.Branches.Zip(_equations).Where(pair => pair.Second.From != pair.Second.To))
        {
            Add(branch.From, from, susceptance);
            Add(branch.To, to, susceptance);
            Add(branch.From, to, -susceptance);
            Add(branch.To, from, -susceptance);
        }

        var matrix = new SparseMatrix();
        foreach (var column in columns)
        {
            foreach (var (row, value) in column)
            {
                matrix.Add(row, value);
            }

            matrix.EndLine();
        }

        return matrix;

        bool IsReference(int bus) => Islands.References[Islands.OfBus[bus]] == bus;

        void Add(int bus, int place, double value)
        {
            var (row, column) = transposed ? (place, bus) : (bus, place);
            if (!IsReference(row) && !IsReference(column))
            {
                columns[column][row] = columns[column].GetValueOrDefault(row) + value;
            }
        }
    }
}
