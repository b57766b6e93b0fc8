using MathNet.Numerics.LinearAlgebra;

namespace EssGrid.Examples.Grid;

/// <summary>
/// Gives each branch the circuits that a year of merit-order dispatch needs, and then leaves a few corridors too weak for
/// their wind, sun or coal. Those congest, but the thermal fleet can still reach every load.
/// </summary>
internal sealed class BranchSizing(SyntheticMap map, ImmutableArray<Unit> fleet, IReadOnlyList<GridHour> hours)
{
    private const double Margin = 1.25;
    private const double WeakShare = 0.7;
    private const int WeakLinesPerVoltage = 4;

    public ImmutableArray<SizedBranch> Size()
    {
        var ordinary = Injections([.. hours.Where((_, hour) => hour % 17 == 0).Select(MeritOrder)]);
        var scarce = Injections([FlatOut(new(1, 0, 0)), FlatOut(new(1, 0.2, 0)), FlatOut(new(1, 0, 0.3))]);
        var branches = map.Branches.Select(branch => Build(branch, 0)).ToArray();
        double[] PeakFlows(Matrix<double> injections) => [.. Flows(branches, injections).EnumerateRows().Select(row => row.AbsoluteMaximum())];

        // A stronger branch draws more flow, so size, solve and size again.
        for (var round = 0; round < 4; round++)
        {
            branches = [.. map.Branches.Zip(PeakFlows(ordinary.Append(scarce)), Build)];
        }

        var (usualMw, neededMw) = (PeakFlows(ordinary), PeakFlows(scarce));
        var weak = Enumerable.Range(0, branches.Length)
            .Where(i => map.Branches[i].LengthKm > 0 && WeakShare * usualMw[i] > Margin * neededMw[i])
            .GroupBy(i => map.Buses[map.Branches[i].From].Kv)
            .SelectMany(level => level.OrderByDescending(i => usualMw[i]).Take(WeakLinesPerVoltage))
            .ToHashSet();
        return [.. branches.Select(
            (branch, i) => weak.Contains(i) ? branch with { RatingMw = 10 * Math.Ceiling(WeakShare * usualMw[i] / 10) } : branch)];
    }

    /// <summary>Impedances are per unit of 100 MVA: for a transformer, or for a kilometre of one circuit.</summary>
    private SizedBranch Build(MapBranch branch, double flowMw)
    {
        var (length, resistance, reactance, ratingMw) =
            branch.LengthKm == 0 ? (1, 0.0005, 0.022, 450)
            : map.Buses[branch.From].Kv == 345 ? (branch.LengthKm, 0.00003, 0.00031, 1000)
            : (branch.LengthKm, 0.00045, 0.0023, 200);
        var circuits = Math.Max(1, Math.Ceiling(Margin * flowMw / ratingMw));
        return new(branch, Math.Round(length * resistance / circuits, 5), Math.Round(length * reactance / circuits, 5), circuits * ratingMw);
    }

    private double[] MeritOrder(GridHour hour)
    {
        var output = new double[fleet.Length];
        var leftMw = hour.Load * map.Buses.Sum(bus => bus.PeakLoadMw);
        foreach (var (index, unit) in fleet.Index().OrderBy(unit => unit.Item.CostPerMwh))
        {
            leftMw -= output[index] = Math.Min(leftMw, hour.AvailableMw(unit));
        }

        return output;
    }

    private double[] FlatOut(GridHour hour) => [.. fleet.Select(hour.AvailableMw)];

    /// <summary>A column for each hour, in which the load is scaled to what the units give.</summary>
    private Matrix<double> Injections(double[][] dispatches)
    {
        var peakMw = map.Buses.Sum(bus => bus.PeakLoadMw);
        return Matrix<double>.Build.DenseOfColumnArrays(dispatches.Select(dispatch =>
        {
            var injections = map.Buses.Select(bus => -bus.PeakLoadMw * dispatch.Sum() / peakMw).ToArray();
            foreach (var (unit, outputMw) in fleet.Zip(dispatch))
            {
                injections[unit.Bus] += outputMw;
            }

            return injections;
        }));
    }

    private Matrix<double> Flows(SizedBranch[] branches, Matrix<double> injections)
    {
        var incidence = Matrix<double>.Build.Dense(
            branches.Length, map.Buses.Length, (i, bus) => bus == branches[i].Ends.From ? 1 : bus == branches[i].Ends.To ? -1 : 0);
        var admittance = incidence.MapIndexed((i, _, sign) => sign / branches[i].Reactance);
        var susceptance = incidence.TransposeThisAndMultiply(admittance);
        susceptance[0, 0] += 1;
        return admittance * susceptance.Cholesky().Solve(injections);
    }
}

/// <summary>Load over its peak, and wind and sun over their capacity.</summary>
internal sealed record GridHour(double Load, double Wind, double Solar)
{
    public double AvailableMw(Unit unit) => unit.CapacityMw * unit.Type switch { "wind" => Wind, "solar" => Solar, _ => 1 };
}

internal sealed record SizedBranch(MapBranch Ends, double Resistance, double Reactance, double RatingMw);
