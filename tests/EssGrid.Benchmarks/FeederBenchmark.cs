using System.Numerics;
using System.Runtime.CompilerServices;
using EssGrid.Core.Networks;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Testing;

namespace EssGrid.Benchmarks;

/// <summary>The vectorised sweep against a scalar one, and the 20-year study as a whole process.</summary>
internal sealed class FeederBenchmark : IBenchmark
{
    private const int Hours = 87_600;
    private const double LeastSpeedUp = 4;

    public string Name => "feeder";

    public string Description => "The radial sweep, and the 20-year study of three growth patterns.";

    public async Task RunAsync(BenchmarkRun run)
    {
        var (title, file) = Repository.HasShared
            ? ("69-bus feeder", Repository.Shared("data/networks/case69.m"))
            : ("Built-in feeder", Repository.File("examples/feeder/synthetic-feeder.m"));
        CompareSweeps(run, title, file);

        var study = new StudyInput(
            $"{title}, 20 years, three growth patterns", Repository.File("docs/feeder-case69.yaml"), [$"network.file={file}"]);
        var measured = await run.StudyAsync(Repository.HasShared ? study : study.With("pv.buses=[6, 11, 17, 22, 28]"));
        await run.AddAgainstBaselineAsync(study.Title, measured.WallTime, divisor: 10);
    }

    private static void CompareSweeps(BenchmarkRun run, string title, string file)
    {
        var network = NetworkReader.Read(new(new Diagnostics()), file, null, NetworkNeeds.None)!.Network;
        var radial = RadialNetwork.TryCreate(network, out var tree, out var obstacle) ? tree : throw new InvalidOperationException(obstacle);
        var random = new SeededRandom(1);
        double[] loadScale = [.. Enumerable.Range(0, Hours).Select(_ => random.NextDouble(0.3, 1.2))];
        double[] inLanes = [], oneByOne = [];

        var vectorised = BenchmarkRun.Time(() => inLanes = new RadialSweep(radial).Solve(loadScale, []).SubstationMw, repeats: 5);
        var scalar = BenchmarkRun.Time(() => oneByOne = SweepHourByHour(radial, loadScale), repeats: 5);

        var agree = inLanes.Zip(oneByOne).All(hour => Math.Abs(hour.First - hour.Second) < 1e-6);
        run.Table.Add(
            $"{title}, {Hours:N0} load flows, vectorised against scalar",
            $"{BenchmarkTable.Text(vectorised)} against {BenchmarkTable.Text(scalar)} = {scalar / vectorised:0.0} times{(agree ? "" : ", and they disagree")}",
            $"{LeastSpeedUp} times or more",
            agree && scalar / vectorised >= LeastSpeedUp);
    }

    /// <summary>The same sweep to the same tolerance, an hour at a time, with no allocation and no complex division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] SweepHourByHour(RadialNetwork radial, double[] loadScale)
    {
        var nodes = radial.Nodes;
        var (voltages, currents, substationMw) = (new Complex[nodes.Length], new Complex[nodes.Length], new double[loadScale.Length]);
        for (var hour = 0; hour < loadScale.Length; hour++)
        {
            Array.Fill(voltages, radial.Network.Buses[radial.Substation].VoltagePu);
            for (var change = 1.0; change > RadialSweep.TolerancePu * RadialSweep.TolerancePu;)
            {
                for (var i = 0; i < nodes.Length; i++)
                {
                    var power = Complex.Conjugate(nodes[i].Load);
                    currents[i] = nodes[i].HasLoad ? Times(Scaled(power, loadScale[hour] / Squared(voltages[i])), voltages[i]) : default;
                }

                for (var i = nodes.Length - 1; i > 0; i--)
                {
                    currents[nodes[i].Parent] += Scaled(currents[i], nodes[i].Ratio);
                }

                change = 0;
                for (var i = 1; i < nodes.Length; i++)
                {
                    var voltage = Scaled(voltages[nodes[i].Parent], nodes[i].Ratio) - Times(nodes[i].Impedance, currents[i]);
                    change += Squared(voltage - voltages[i]);
                    voltages[i] = voltage;
                }
            }

            substationMw[hour] = radial.Network.BaseMva * voltages[0].Real * currents[0].Real;
        }

        return substationMw;
    }

    // Complex's own operators check for infinities, which would slow the scalar sweep unfairly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Times(Complex a, Complex b) =>
        new((a.Real * b.Real) - (a.Imaginary * b.Imaginary), (a.Real * b.Imaginary) + (a.Imaginary * b.Real));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Scaled(Complex a, double factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Squared(Complex a) => (a.Real * a.Real) + (a.Imaginary * a.Imaginary);
}
