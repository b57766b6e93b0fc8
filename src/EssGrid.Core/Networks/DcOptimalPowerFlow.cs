using System.Globalization;
using EssGrid.Core.Optimization;

namespace EssGrid.Core.Networks;

/// <summary>The cheapest dispatch of one hour, or why there is none.</summary>
/// <param name="Obstacle">Names the buses or lines that keep the network from balancing.</param>
public sealed record DcDispatch(double? CostPerHour, string? Obstacle);

/// <summary>The plain DC optimal power flow of a network's own base case, with bus angles, minimum outputs and constant costs.</summary>
public sealed class DcOptimalPowerFlow
{
    private const double ToleranceMw = 1e-6;
    private const int MostLinesNamed = 5;
    private const int MostRefinements = 60;

    /// <summary>A quadratic cost's chords narrow by thirds towards the last output found, this many times on each side.</summary>
    private const int ChordsPerSide = 11;

    private readonly Network _network;
    private readonly Islands _islands;

    private DcOptimalPowerFlow(Network network)
    {
        var ampleMw = network.AmpleMw();
        Generator Limited(Generator unit) =>
            unit with { MinMw = unit.MinMw == double.MinValue ? -ampleMw : unit.MinMw, MaxMw = unit.HasNoLimit ? ampleMw : unit.MaxMw };
        _network = network with { Generators = [.. network.Generators.Select(Limited)] };
        _islands = Islands.Of(network);
    }

    private ImmutableArray<DcLine> DcLines => _network.DcLines ?? [];

    /// <param name="network">Every generator must have a convex cost.</param>
    public static DcDispatch Solve(Network network)
    {
        var flow = new DcOptimalPowerFlow(network);
        return flow.FindUnbalancedIsland() is { } island ? new(null, island)
            : flow.LeastCost() is { } cost ? new(cost, null)
            : new(null, flow.FindOverloadedLines());
    }

    /// <summary>
    /// Quadratic costs are chords that pass through the last solution, so each solve lowers the true cost until none can:
    /// what is then left is the error of the narrowest chord, under a billionth of the quadratic term.
    /// </summary>
    private double? LeastCost()
    {
        var program = new LinearProgram();
        var balances = AddPowerBalance(program);
        AddBranches(program, balances, withOverloads: false);
        double[] outputsMw = [.. _network.Generators.Select(unit => (unit.MinMw + unit.MaxMw) / 2)];
        var columns = AddGenerators(program, balances, i => Chords(_network.Generators[i], outputsMw[i]));
        int[] curved = [.. Enumerable.Range(0, outputsMw.Length).Where(i => _network.Generators[i].Cost!.Quadratic > 0)];

        using var solver = new HighsSolver(program);
        var least = double.PositiveInfinity;
        for (var refinement = 0; refinement < MostRefinements; refinement++)
        {
            var solution = solver.Solve();
            if (solution.Status != LpStatus.Optimal)
            {
                return solution.Status == LpStatus.Infeasible
                    ? null
                    : throw new InvalidOperationException("HiGHS failed on the DC optimal power flow.");
            }

            outputsMw = [.. _network.Generators.Select((unit, i) => unit.MinMw + solution.Values[columns[i]].Sum())];
            var cost = _network.Generators.Select((unit, i) => unit.Cost!.CostPerHour(outputsMw[i])).Sum();
            if (curved.Length == 0 || least - cost <= 1e-11 * Math.Abs(cost))
            {
                return Math.Min(least, cost);
            }

            least = cost;
            foreach (var i in curved)
            {
                var chords = Chords(_network.Generators[i], outputsMw[i]);
                solver.SetCosts(columns[i].Start.Value, [.. chords.Select(chord => chord.CostPerMwh)]);
                solver.SetColumnBounds(columns[i].Start.Value, new double[chords.Length], [.. chords.Select(chord => chord.WidthMw)]);
            }
        }

        return least;
    }

    private static ImmutableArray<CostSegment> Chords(Generator unit, double aroundMw)
    {
        if (unit.Cost!.Quadratic == 0)
        {
            return unit.Cost.Segments(unit.MinMw, unit.MaxMw, 1);
        }

        double[] edges =
        [
            .. Enumerable.Range(-ChordsPerSide, (2 * ChordsPerSide) + 1)
                .Select(k => aroundMw + (Math.Sign(k) * (unit.MaxMw - unit.MinMw) * Math.Pow(3, Math.Abs(k) - ChordsPerSide)))
                .Select(mw => Math.Clamp(mw, unit.MinMw, unit.MaxMw)),
        ];
        return
        [
            .. edges.Zip(edges.Skip(1), (low, high) => new CostSegment(high - low, unit.Cost.Linear + (unit.Cost.Quadratic * (low + high)))),
        ];
    }

    /// <summary>At each bus: output above the minimum + inflow − outflow = load + shunt − minimum output. DC lines are part of it.</summary>
    private int[] AddPowerBalance(LinearProgram program)
    {
        double[] needMw = [.. _network.Buses.Select(bus => bus.LoadMw + bus.ShuntMw)];
        foreach (var unit in _network.Generators)
        {
            needMw[unit.Bus] -= unit.MinMw;
        }

        foreach (var line in DcLines)
        {
            needMw[line.To] += line.LossMw;
        }

        int[] balances = [.. needMw.Select(mw => program.AddRow(mw, mw))];
        foreach (var line in DcLines)
        {
            var sent = program.AddColumn(0, line.MinMw, line.MaxMw);
            program.Set(balances[line.To], sent, line.From == line.To ? -line.LossShare : 1 - line.LossShare);
            program.Set(balances[line.From], sent, line.From == line.To ? 0 : -1);
        }

        return balances;
    }

    private Range[] AddGenerators(LinearProgram program, int[] balances, Func<int, ImmutableArray<CostSegment>> segmentsOf)
    {
        var columns = new Range[_network.Generators.Length];
        foreach (var (i, unit) in _network.Generators.Index())
        {
            var first = program.Columns;
            foreach (var segment in segmentsOf(i))
            {
                program.Set(balances[unit.Bus], program.AddColumn(segment.CostPerMwh, 0, segment.WidthMw), 1);
            }

            columns[i] = first..program.Columns;
        }

        return columns;
    }

    /// <summary>x × tap × flow = baseMVA × (θ from − θ to − shift), within the rating. The angles' columns hold baseMVA × θ.</summary>
    /// <returns>For each branch, the columns that add up to its flow: within the rating and, with overloads, beyond it either way.</returns>
    private int[][] AddBranches(LinearProgram program, int[] balances, bool withOverloads)
    {
        const double Unlimited = double.PositiveInfinity;
        int[] angles =
        [
            .. _islands.OfBus.Select(
                (island, bus) => _islands.References[island] == bus ? 0 : Unlimited).Select(most => program.AddColumn(0, -most, most)),
        ];
        var flows = new int[_network.Branches.Length][];
        foreach (var (i, branch) in _network.Branches.Index())
        {
            var shift = _network.BaseMva * double.DegreesToRadians(branch.ShiftDegrees);
            var row = program.AddRow(shift, shift, (angles[branch.From], 1), (angles[branch.To], -1));
            var rated = program.AddColumn(0, -branch.RatingMw ?? -Unlimited, branch.RatingMw ?? Unlimited);
            flows[i] = withOverloads ? [rated, program.AddColumn(1), program.AddColumn(-1, -Unlimited, 0)] : [rated];
            foreach (var flow in flows[i])
            {
                program.Set(row, flow, -branch.ReactancePu * branch.Tap);
                program.Set(balances[branch.From], flow, -1);
                program.Set(balances[branch.To], flow, 1);
            }
        }

        return flows;
    }

    private string? FindUnbalancedIsland()
    {
        var buses = _network.Buses.Index().ToLookup(bus => _islands.OfBus[bus.Index], bus => bus.Item);
        var units = _network.Generators.ToLookup(unit => _islands.OfBus[unit.Bus]);
        List<string> obstacles = [];
        var linked = DcLines.SelectMany(line => new[] { _islands.OfBus[line.From], _islands.OfBus[line.To] });
        foreach (var island in Enumerable.Range(0, _islands.Count).Except(linked))
        {
            var loadMw = buses[island].Sum(bus => bus.LoadMw + bus.ShuntMw);
            var (minMw, maxMw) = (units[island].Sum(unit => unit.MinMw), units[island].Sum(unit => unit.MaxMw));
            var subject = $"Bus {_network.Buses[_islands.References[island]].Number}"
                + (buses[island].Count() is > 1 and var count ? $" and the {count - 1} joined to it draw" : ", which no branch reaches, draws")
                + Say($" {loadMw:0.###} MW");
            if (loadMw > maxMw + ToleranceMw)
            {
                var supply = units[island].Any() ? Say($"the generators there give at most {maxMw:0.###} MW") : "there is no generator there";
                obstacles.Add($"{subject}, and {supply}. Add generation or a branch, or lower the load.");
            }
            else if (loadMw < units[island].Sum(unit => Math.Min(0, unit.MinMw)) - ToleranceMw)
            {
                obstacles.Add($"{subject}, and that negative load has nowhere to go. Add a branch or a load, or remove it.");
            }
            else if (loadMw < minMw - ToleranceMw)
            {
                obstacles.Add(Say($"{subject}, and the generators there give at least {minMw:0.###} MW. Lower their Pmin, or take some out of service."));
            }
        }

        return obstacles.Count > 0 ? string.Join(' ', obstacles.Take(MostLinesNamed)) : null;
    }

    /// <summary>Finds the dispatch with the least overload in all.</summary>
    private string FindOverloadedLines()
    {
        var program = new LinearProgram();
        var balances = AddPowerBalance(program);
        var flows = AddBranches(program, balances, withOverloads: true);
        AddGenerators(program, balances, i => [new(_network.Generators[i].MaxMw - _network.Generators[i].MinMw, 0)]);
        if (LpSolver.Solve(program) is not { Status: LpStatus.Optimal } solution)
        {
            return DcLines.IsEmpty
                ? "The reactances around some loop add up to zero, so no angles fit. Check the branches whose reactance is negative or zero."
                : "No flows within the DC lines' PMIN and PMAX let the generators meet the load. Check those limits, and the generators'.";
        }

        var overloads = _network.Branches
            .Select((branch, i) => (Branch: branch, Mw: Math.Abs(flows[i].Sum(column => solution.Values[column]))))
            .Where(line => line.Mw > line.Branch.RatingMw + 1e-8)
            .OrderByDescending(line => line.Mw - line.Branch.RatingMw)
            .Select(line => $"{Number(line.Branch.From)}-{Number(line.Branch.To)} "
                + Say($"carries {line.Mw:0.###} MW against a rating of {line.Branch.RatingMw:0.###}"))
            .ToList();
        var others = overloads.Count > MostLinesNamed ? $"; and {overloads.Count - MostLinesNamed} more are overloaded" : "";
        var named = string.Join("; line ", overloads.Take(MostLinesNamed));
        return $"No dispatch keeps every line within its rating. At best, line {named}{others}. "
            + "Raise the rating, or lower the load behind it.";
    }

    private int Number(int bus) => _network.Buses[bus].Number;

    private static string Say(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
