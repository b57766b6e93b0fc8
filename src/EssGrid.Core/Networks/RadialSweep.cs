using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Networks;

/// <summary>
/// The backward/forward sweep AC load flow of a radial network with constant-power loads (Shirmohammadi et al., IEEE Transactions on
/// Power Systems 3(2), 1988), with an hour in each SIMD lane. An instance holds its buffers, so it serves one thread.
/// </summary>
public sealed class RadialSweep
{
    /// <summary>An hour has converged when no voltage moves by more than this in a sweep.</summary>
    public const double TolerancePu = 1e-9;

    /// <summary>Ordinary loads take under ten sweeps. This many reach to within a thousandth of the load at which the voltage collapses.</summary>
    private const int MostSweeps = 500;

    /// <summary>
    /// Hours that are swept together. Each bus waits for its neighbour, so several vectors a bus keep the processor busy meanwhile.
    /// The count is the same on every processor, and so are the results.
    /// </summary>
    private const int BlockHours = 16;

    private readonly RadialNetwork _network;
    private readonly Phasor[] _voltages;
    private readonly Phasor[] _currents;
    private readonly Vector<double>[] _loadScale = new Vector<double>[Width];
    private readonly Vector<double>[] _squaredChange = new Vector<double>[Width];

    public RadialSweep(RadialNetwork network)
    {
        _network = network;
        _voltages = new Phasor[network.Nodes.Length * Width];
        _currents = new Phasor[network.Nodes.Length * Width];
    }

    /// <summary>The vectors in a block.</summary>
    private static int Width => BlockHours / Vector<double>.Count;

    /// <param name="loadScale">For each hour, the factor on every bus's load.</param>
    public RadialFlows Solve(ReadOnlySpan<double> loadScale, IReadOnlyList<Injection> injections, bool keepVoltages = false)
    {
        var flows = new RadialFlows(loadScale.Length) { VoltagesPu = keepVoltages ? new Complex[loadScale.Length, _network.Nodes.Length] : null };
        int[] positions = [.. injections.Select(injection => _network.Positions[injection.Bus])];
        var injectedMw = new Vector<double>[positions.Length * Width];
        var injectedMvar = new Vector<double>[positions.Length * Width];
        for (var first = 0; first < loadScale.Length; first += BlockHours)
        {
            var hours = Math.Min(BlockHours, loadScale.Length - first);
            Pack(loadScale.Slice(first, hours), _loadScale);
            for (var i = 0; i < positions.Length; i++)
            {
                Pack(injections[i].Mw.AsSpan(first, hours), injectedMw.AsSpan(i * Width, Width));
                Pack(injections[i].Mvar.AsSpan(first, hours), injectedMvar.AsSpan(i * Width, Width));
            }

            Array.Fill(_voltages, new(new(_network.Network.Buses[_network.Substation].VoltagePu), default));
            var sweeps = 0;
            do
            {
                DrawCurrents();
                InjectCurrents(positions, injectedMw, injectedMvar);
                SweepBackward();
            }
            while (SweepForward() && ++sweeps < MostSweeps);

            Record(flows, first, hours);
        }

        return flows;
    }

    /// <summary>Fills the lanes of a block. Spare ones repeat the last hour, so that they converge with it.</summary>
    private static void Pack(ReadOnlySpan<double> hours, Span<Vector<double>> block)
    {
        var lanes = MemoryMarshal.Cast<Vector<double>, double>(block);
        hours.CopyTo(lanes);
        lanes[hours.Length..].Fill(hours[^1]);
    }

    /// <summary>I = (S ÷ V)* + Y V at each bus.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawCurrents()
    {
        var (nodes, scale) = (_network.Nodes, _loadScale);
        for (var position = 0; position < nodes.Length; position++)
        {
            ref var node = ref nodes[position];
            var voltages = _voltages.AsSpan(position * Width, Width);
            var currents = _currents.AsSpan(position * Width, Width);
            var (load, generation, shunt) = (Phasor.Of(node.Load), Phasor.Of(node.Generation), Phasor.Of(node.Shunt));
            var (drawsPower, hasShunt) = (node.Load != Complex.Zero || node.Generation != Complex.Zero, node.Shunt != Complex.Zero);
            for (var i = 0; i < Width; i++)
            {
                var current = drawsPower ? ((load * scale[i]) - generation).CurrentAt(voltages[i]) : default;
                currents[i] = hasShunt ? current + (shunt * voltages[i]) : current;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InjectCurrents(int[] positions, Vector<double>[] mw, Vector<double>[] mvar)
    {
        var perUnit = new Vector<double>(1 / _network.Network.BaseMva);
        for (var i = 0; i < mw.Length; i++)
        {
            var at = (positions[i / Width] * Width) + (i % Width);
            _currents[at] -= (new Phasor(mw[i], mvar[i]) * perUnit).CurrentAt(_voltages[at]);
        }
    }

    /// <summary>From the leaves up, each bus's current becomes that of the branch that feeds it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBackward()
    {
        var nodes = _network.Nodes;
        for (var position = nodes.Length - 1; position > 0; position--)
        {
            var own = _currents.AsSpan(position * Width, Width);
            var parent = _currents.AsSpan(nodes[position].Parent * Width, Width);
            var ratio = new Vector<double>(nodes[position].Ratio);
            for (var i = 0; i < Width; i++)
            {
                parent[i] += own[i] * ratio;
            }
        }
    }

    /// <summary>From the substation down, each voltage drops along its branch. Returns whether any hour is still moving.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SweepForward()
    {
        var (nodes, change) = (_network.Nodes, _squaredChange);
        Array.Clear(change);
        for (var position = 1; position < nodes.Length; position++)
        {
            ref var node = ref nodes[position];
            var own = _voltages.AsSpan(position * Width, Width);
            var parent = _voltages.AsSpan(node.Parent * Width, Width);
            var currents = _currents.AsSpan(position * Width, Width);
            var (ratio, impedance) = (new Vector<double>(node.Ratio), Phasor.Of(node.Impedance));
            for (var i = 0; i < Width; i++)
            {
                var voltage = (parent[i] * ratio) - (impedance * currents[i]);
                change[i] += (voltage - own[i]).SquaredMagnitude;
                own[i] = voltage;
            }
        }

        return Array.Exists(change, squares => Vector.GreaterThanAny(squares, new(TolerancePu * TolerancePu)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Record(RadialFlows flows, int first, int hours)
    {
        var (nodes, baseMva) = (_network.Nodes, _network.Network.BaseMva);
        for (var i = 0; i * Vector<double>.Count < hours; i++)
        {
            var (lowest, highest, loss) = (_voltages[i].SquaredMagnitude, _voltages[i].SquaredMagnitude, Vector<double>.Zero);
            for (var position = 1; position < nodes.Length; position++)
            {
                var squared = _voltages[(position * Width) + i].SquaredMagnitude;
                (lowest, highest) = (Vector.MinNative(lowest, squared), Vector.MaxNative(highest, squared));
                loss += _currents[(position * Width) + i].SquaredMagnitude * nodes[position].Impedance.Real;
            }

            for (var lane = 0; lane < Math.Min(Vector<double>.Count, hours - (i * Vector<double>.Count)); lane++)
            {
                var hour = first + (i * Vector<double>.Count) + lane;
                var valid = _squaredChange[i][lane] <= TolerancePu * TolerancePu ? 1 : double.NaN;
                flows.SubstationMw[hour] = valid * baseMva * _voltages[i].Real[lane] * _currents[i].Real[lane];
                flows.SubstationMvar[hour] = -valid * baseMva * _voltages[i].Real[lane] * _currents[i].Imaginary[lane];
                flows.LossMw[hour] = valid * baseMva * loss[lane];
                flows.MinVoltagePu[hour] = valid * Math.Sqrt(lowest[lane]);
                flows.MaxVoltagePu[hour] = valid * Math.Sqrt(highest[lane]);
                for (var position = 0; flows.VoltagesPu is not null && position < nodes.Length; position++)
                {
                    var voltage = _voltages[(position * Width) + i];
                    flows.VoltagesPu[hour, nodes[position].Bus] = valid * new Complex(voltage.Real[lane], voltage.Imaginary[lane]);
                }
            }
        }
    }

    /// <summary>A complex number in each lane.</summary>
    private readonly struct Phasor(Vector<double> real, Vector<double> imaginary)
    {
        public readonly Vector<double> Real = real;
        public readonly Vector<double> Imaginary = imaginary;

        public Vector<double> SquaredMagnitude
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (Real * Real) + (Imaginary * Imaginary);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phasor Of(Complex number) => new(new(number.Real), new(number.Imaginary));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phasor operator +(Phasor a, Phasor b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phasor operator -(Phasor a, Phasor b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phasor operator *(Phasor a, Vector<double> factor) => new(a.Real * factor, a.Imaginary * factor);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Phasor operator *(Phasor a, Phasor b) =>
            new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

        /// <summary>The current that this power draws: (S ÷ V)* = S* V ÷ |V|².</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Phasor CurrentAt(Phasor voltage) =>
            new Phasor((Real * voltage.Real) + (Imaginary * voltage.Imaginary), (Real * voltage.Imaginary) - (Imaginary * voltage.Real))
            * (Vector<double>.One / voltage.SquaredMagnitude);
    }
}
