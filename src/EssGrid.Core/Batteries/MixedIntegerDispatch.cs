using Google.OrTools.LinearSolver;

namespace EssGrid.Core.Batteries;

/// <summary>The last resort: a non-convex day whose cap on drawn energy no toll can stand in for.</summary>
internal static class MixedIntegerDispatch
{
    public const double RelativeGap = 1e-6;

    /// <summary>Writes each step's change in stored energy.</summary>
    public static void Schedule(StepCosts costs, in CellLimits limits, double maxDrawnKwh, Span<double> movesKwh)
    {
        var moveCosts = new MoveCosts();
        moveCosts.Fill(costs, limits, toll: 1e-8 * costs.PriceScale);
        using var solver = Solver.CreateSolver("SCIP");

        // Otherwise SCIP replaces the process's handler of Ctrl+C while it solves, and the study never hears of the interrupt.
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        var levels = new Variable[costs.Steps];
        for (var step = 0; step < levels.Length; step++)
        {
            levels[step] = step == 0 && limits.StartKwh is { } startKwh
                ? solver.MakeNumVar(startKwh, startKwh, "")
                : solver.MakeNumVar(0, limits.UsableKwh, "");
        }

        var deepestKwh = Enumerable.Range(0, costs.Steps).Sum(step => -moveCosts[step][0].Kwh);
        var notDrawn = solver.MakeConstraint(deepestKwh - maxDrawnKwh, double.PositiveInfinity);
        var pieces = new Variable[costs.Steps][];
        for (var step = 0; step < levels.Length; step++)
        {
            var corners = moveCosts[step];

            // The last step leads back to the first level, so what the day gains is taken off there.
            var gainKwh = step == levels.Length - 1 ? limits.EndKwh - limits.StartKwh ?? 0 : 0;
            var balance = solver.MakeConstraint(corners[0].Kwh - gainKwh, corners[0].Kwh - gainKwh);
            if (levels.Length > 1)
            {
                balance.SetCoefficient(levels[(step + 1) % levels.Length], 1);
                balance.SetCoefficient(levels[step], -1);
            }

            pieces[step] = AddPieces(solver, corners, costs.PriceScale);
            for (var i = 0; i < pieces[step].Length; i++)
            {
                balance.SetCoefficient(pieces[step][i], -1);
                notDrawn.SetCoefficient(pieces[step][i], corners[i].Kwh < 0 ? 1 : 0);
            }
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, RelativeGap);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
        if (solver.Solve(parameters) is var status and not Solver.ResultStatus.OPTIMAL)
        {
            throw new InvalidOperationException($"The battery's dispatch ended as {status}.");
        }

        for (var step = 0; step < levels.Length; step++)
        {
            movesKwh[step] = moveCosts[step][0].Kwh + pieces[step].Sum(piece => piece.SolutionValue());
        }
    }

    /// <summary>One variable for each piece of a step's cost. Where the slope falls, a binary makes the pieces fill in order.</summary>
    private static Variable[] AddPieces(Solver solver, ReadOnlySpan<Corner> corners, double priceScale)
    {
        var pieces = new Variable[corners.Length - 1];
        for (var i = 0; i < pieces.Length; i++)
        {
            pieces[i] = solver.MakeNumVar(0, corners[i + 1].Kwh - corners[i].Kwh, "");
            solver.Objective().SetCoefficient(pieces[i], corners[i].Slope / priceScale);
        }

        for (var i = 1; i < pieces.Length; i++)
        {
            if (corners[i].Slope < corners[i - 1].Slope)
            {
                var passed = solver.MakeBoolVar("");
                for (var j = 0; j < pieces.Length; j++)
                {
                    solver.Add(j < i ? pieces[j] >= pieces[j].Ub() * passed : pieces[j] <= pieces[j].Ub() * passed);
                }
            }
        }

        return pieces;
    }
}
