using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EssGrid.Core.Networks;

/// <summary>
/// The backward/forward sweep AC load flow of a radial network with constant-power loads (Shirmohammadi et al. 1988), eight hours at a
/// time in SIMD lanes. A processor with narrower vectors takes the eight in parts, and gets the same results to the last bit.
/// </summary>
public sealed class RadialSweep(RadialNetwork network)
{
    /// <summary>An hour has converged when a sweep moves the voltages by less than this, as the root of their sum of squares.</summary>
    public const double TolerancePu = 1e-9;

    /// <summary>
    /// Ordinary loads take about eight sweeps. This many reach to within a thousandth of the load at which the voltage collapses.
    /// </summary>
    private const int MostSweeps = 500;

    /// <param name="loadScale">For each hour, the factor on every bus's load.</param>
    public unsafe RadialFlows Solve(ReadOnlySpan<double> loadScale, IReadOnlyList<Injection> injections, bool keepVoltages = false)
    {
        var (buses, plants) = (network.Nodes.Length, injections.Count);
        var flows = new RadialFlows(loadScale.Length) { VoltagesPu = keepVoltages ? new Complex[loadScale.Length, buses] : null };
        int[] positions = [.. injections.Select(injection => network.Positions[injection.Bus])];

        // A managed array is not aligned to a cache line, and a vector that straddles two is much slower to store.
        var memory = (Phasor*)NativeMemory.AlignedAlloc((nuint)(((2 * buses) + plants) * sizeof(Phasor)), (nuint)sizeof(Lanes));
        try
        {
            var block = new Block(network, new(memory, buses), new(memory + buses, buses), positions, new(memory + (2 * buses), plants));
            for (var first = 0; first < loadScale.Length; first += Lanes.Count)
            {
                for (var i = 0; i < plants; i++)
                {
                    block.Injected[i] = new(Pack(injections[i].Mw, first), Pack(injections[i].Mvar, first));
                }

                block.Record(flows, first, block.Converge(Pack(loadScale, first)));
            }
        }
        finally
        {
            NativeMemory.AlignedFree(memory);
        }

        return flows;
    }

    /// <summary>Lanes past the last hour repeat it, so that they converge with it.</summary>
    private static Lanes Pack(ReadOnlySpan<double> hours, int first)
    {
        if (hours.Length - first >= Lanes.Count)
        {
            return Vector512.Create(hours[first..]);
        }

        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(hours[^1]);
        hours[first..].CopyTo(lanes);
        return Vector512.Create<double>(lanes);
    }

    /// <summary>The state of the network in eight hours, in the order of its nodes.</summary>
    private readonly ref struct Block(
        RadialNetwork network, Span<Phasor> voltages, Span<Phasor> currents, int[] injectedAt, Span<Phasor> injected)
    {
        private readonly Span<Phasor> _voltages = voltages;
        private readonly Span<Phasor> _currents = currents;

        /// <summary>The power of each injection, in MVA.</summary>
        public Span<Phasor> Injected { get; } = injected;

        /// <returns>1 in each lane that has converged, and NaN in the others.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Lanes Converge(Lanes loadScale)
        {
            _voltages.Clear();
            _currents.Clear();
            _voltages[0] = Phasor.Of(network.Network.Buses[network.Substation].VoltagePu);
            var tolerance = Vector512.Create(TolerancePu * TolerancePu);
            Lanes change;
            var sweeps = 0;
            do
            {
                change = SweepForward(loadScale);
                SweepBackward();
            }
            while (Vector512.GreaterThanAny(change, tolerance) && ++sweeps < MostSweeps);

            return Vector512.ConditionalSelect(Vector512.LessThanOrEqual(change, tolerance), Lanes.One, Vector512.Create(double.NaN));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Record(RadialFlows flows, int first, Lanes valid)
        {
            var nodes = network.Nodes;
            var (lowest, highest, loss) = (_voltages[0].SquaredMagnitude, _voltages[0].SquaredMagnitude, Lanes.Zero);
            for (var position = 1; position < nodes.Length; position++)
            {
                var squared = _voltages[position].SquaredMagnitude;
                lowest = Vector512.MinNative(lowest, squared);
                highest = Vector512.MaxNative(highest, squared);
                loss += _currents[position].SquaredMagnitude * nodes[position].Impedance.Real;
            }

            var megawatts = valid * network.Network.BaseMva;
            Unpack(megawatts * _voltages[0].Real * _currents[0].Real, flows.SubstationMw, first);
            Unpack(-megawatts * _voltages[0].Real * _currents[0].Imaginary, flows.SubstationMvar, first);
            Unpack(megawatts * loss, flows.LossMw, first);
            Unpack(valid * Vector512.Sqrt(lowest), flows.MinVoltagePu, first);
            Unpack(valid * Vector512.Sqrt(highest), flows.MaxVoltagePu, first);
            if (flows.VoltagesPu is not null)
            {
                RecordVoltages(flows.VoltagesPu, first, valid);
            }
        }

        /// <summary>From the substation down, the voltage drops along each branch, and the bus then draws its own current at it.</summary>
        /// <returns>The sum of the squares of what the voltages moved by.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Lanes SweepForward(Lanes loadScale)
        {
            var nodes = network.Nodes;
            var voltages = _voltages[..nodes.Length];
            var currents = _currents[..nodes.Length];
            var change = Lanes.Zero;
            Draw(nodes[0], loadScale, voltages[0], out currents[0]);
            for (var position = 1; position < nodes.Length; position++)
            {
                ref readonly var node = ref nodes[position];
                var voltage = Transformed(voltages[node.Parent], node.Ratio) - (Phasor.Of(node.Impedance) * currents[position]);
                change += (voltage - voltages[position]).SquaredMagnitude;
                voltages[position] = voltage;
                Draw(node, loadScale, voltage, out currents[position]);
            }

            return change;
        }

        /// <summary>From the leaves up, each bus's current, less what is fed in there, becomes that of the branch that feeds it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void SweepBackward()
        {
            var nodes = network.Nodes;
            var currents = _currents[..nodes.Length];
            for (var i = 0; i < injectedAt.Length; i++)
            {
                currents[injectedAt[i]] -= Injected[i].CurrentAt(_voltages[injectedAt[i]], Vector512.Create(1 / network.Network.BaseMva));
            }

            for (var position = nodes.Length - 1; position > 0; position--)
            {
                currents[nodes[position].Parent] += Transformed(currents[position], nodes[position].Ratio);
            }
        }

        /// <summary>Each bus waits for its neighbour, so a multiplication by 1 would delay the whole sweep.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Phasor Transformed(Phasor value, double ratio) => ratio == 1 ? value : value * Vector512.Create(ratio);

        /// <summary>I = (S ÷ V)* + Y V.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Draw(in RadialNetwork.Node node, Lanes loadScale, Phasor voltage, out Phasor current)
        {
            current = node.HasLoad ? Phasor.Of(node.Load).CurrentAt(voltage, loadScale) : default;
            if (node.HasShuntOrGeneration)
            {
                current += (Phasor.Of(node.Shunt) * voltage) - Phasor.Of(node.Generation).CurrentAt(voltage, Lanes.One);
            }
        }

        private void RecordVoltages(Complex[,] byHourAndBus, int first, Lanes valid)
        {
            for (var lane = 0; lane < Math.Min(Lanes.Count, byHourAndBus.GetLength(0) - first); lane++)
            {
                for (var position = 0; position < _voltages.Length; position++)
                {
                    var voltage = _voltages[position] * valid;
                    byHourAndBus[first + lane, network.Nodes[position].Bus] = new(voltage.Real[lane], voltage.Imaginary[lane]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Unpack(Lanes lanes, double[] hours, int first)
        {
            if (!lanes.TryCopyTo(hours.AsSpan(first)))
            {
                for (var hour = first; hour < hours.Length; hour++)
                {
                    hours[hour] = lanes[hour - first];
                }
            }
        }
    }
}
