using System.Numerics;
using EssGrid.Core.Optimization;
using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Core.Networks;

/// <summary>
/// The DC power flow of a network in MATPOWER's convention: flow = baseMVA × (θ from − θ to − shift) ÷ (x × tap).
/// Each island's reference bus takes up whatever its injections leave over. Safe to use from many threads.
/// </summary>
public sealed class DcNetwork
{
    private const double NegligibleShiftFactor = 1e-11;

    private readonly SparseLu _factors = new();
    private readonly double[]?[] _shiftFactors;
    private readonly (int From, int To, double Susceptance, double ShiftFlowMw)[] _branches;

    /// <exception cref="ArgumentException">Reactances cancel, so that the flows are not determined.</exception>
    public DcNetwork(Network network)
    {
        Network = network;
        Islands = Islands.Of(network);
        _shiftFactors = new double[network.Branches.Length][];
        _branches =
        [
            .. network.Branches.Select(branch =>
            {
                var susceptance = network.BaseMva / (branch.ReactancePu * branch.Tap);
                return (branch.From, branch.To, susceptance, -susceptance * double.DegreesToRadians(branch.ShiftDegrees));
            }),
        ];

        // A negative reactance makes the matrix indefinite, hence LU and not Cholesky.
        _factors.Factor(SusceptanceMatrix(), Buses);
        var singular = _factors.ColumnAt.AsSpan(0, Buses).IndexOf(-1);
        if (singular >= 0)
        {
            var bus = network.Buses[_factors.RowAt[singular]];
            throw new ArgumentException($"The reactances of the branches around bus {bus.Number} cancel out.");
        }
    }

    public Network Network { get; }

    public Islands Islands { get; }

    private int Buses => Network.Buses.Length;

    /// <summary>MW for each radian across the branch.</summary>
    public double Susceptance(int branch) => _branches[branch].Susceptance;

    /// <summary>The flow that the branch's phase shift drives when both its ends are at one angle.</summary>
    public double ShiftFlowMw(int branch) => _branches[branch].ShiftFlowMw;

    /// <summary>For each bus, the MW on the branch for one MW sent from that bus to its island's reference.</summary>
    public double[] ShiftFactors(int branch) => _shiftFactors[branch] ??= ComputeShiftFactors(branch);

    /// <summary>Solves every hour at once.</summary>
    /// <param name="injectionsMw">By bus; overwritten with the angles in radians.</param>
    /// <param name="flowsMw">Receives the flows, by branch.</param>
    public void Solve(HourlyTable injectionsMw, HourlyTable flowsMw, HourlyTable scratch)
    {
        foreach (var (from, to, _, shiftFlowMw) in _branches)
        {
            if (shiftFlowMw != 0)
            {
                injectionsMw.Add(from, -shiftFlowMw);
                injectionsMw.Add(to, shiftFlowMw);
            }
        }

        SolveSusceptances(injectionsMw, scratch);
        flowsMw.Resize(_branches.Length, injectionsMw.Hours);
        var angles = injectionsMw.Vectors;
        var flows = flowsMw.Vectors;
        var width = injectionsMw.Width;
        for (var branch = 0; branch < _branches.Length; branch++)
        {
            var (from, to, susceptance, shiftFlowMw) = _branches[branch];
            for (var lane = 0; lane < width; lane++)
            {
                var across = angles[(from * width) + lane] - angles[(to * width) + lane];
                flows[(branch * width) + lane] = (susceptance * across) + new Vector<double>(shiftFlowMw);
            }
        }
    }

    /// <summary>Replaces a table by bus with B⁻¹ times it, where B is the susceptance matrix grounded at the references.</summary>
    public void SolveSusceptances(HourlyTable byBus, HourlyTable scratch)
    {
        foreach (var reference in Islands.References)
        {
            byBus[reference].Clear();
        }

        scratch.Resize(Buses, byBus.Hours);
        for (var position = 0; position < Buses; position++)
        {
            scratch.CopyRow(position, byBus, _factors.RowAt[position]);
        }

        _factors.Solve(scratch.Vectors, scratch.Width);
        for (var position = 0; position < Buses; position++)
        {
            byBus.CopyRow(_factors.ColumnAt[position], scratch, position);
        }
    }

    private double[] ComputeShiftFactors(int branch)
    {
        // B is symmetric, so a row of B⁻¹ is a solve.
        var (from, to, susceptance, _) = _branches[branch];
        var table = new HourlyTable();
        table.Reset(Buses, 1);
        table[from][0] += susceptance;
        table[to][0] -= susceptance;
        SolveSusceptances(table, new HourlyTable());
        var factors = new double[Buses];
        for (var bus = 0; bus < Buses; bus++)
        {
            factors[bus] = Math.Abs(table[bus][0]) < NegligibleShiftFactor ? 0 : table[bus][0];
        }

        return factors;
    }

    private SparseMatrix SusceptanceMatrix()
    {
        var columns = new Dictionary<int, double>[Buses];
        for (var bus = 0; bus < Buses; bus++)
        {
            columns[bus] = IsReference(bus) ? new() { [bus] = 1 } : [];
        }

        foreach (var (from, to, susceptance, _) in _branches)
        {
            Add(from, from, susceptance);
            Add(to, to, susceptance);
            Add(from, to, -susceptance);
            Add(to, from, -susceptance);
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

        void Add(int row, int column, double value)
        {
            if (!IsReference(row) && !IsReference(column))
            {
                columns[column][row] = columns[column].GetValueOrDefault(row) + value;
            }
        }
    }
}
