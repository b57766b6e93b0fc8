using EssGrid.Core.Batteries;
using EssGrid.Core.Scenarios;
using Google.OrTools.LinearSolver;

namespace EssGrid.Core.Tests.Batteries;

internal enum DayShape
{
    Convex,
    NegativePrices,
    Arbitrary,
}

/// <summary>A made-up day and battery, and their optimum by a textbook model in terminal power.</summary>
internal sealed record RandomDay(
    double StepHours, double ChargeEfficiency, double DischargeEfficiency, PowerBand[][] Charge, PowerBand[][] Discharge, BatteryLimits Limits)
{
    public int Steps => Charge.Length;

    public static RandomDay Draw(DayShape shape, int seed, int maxSteps)
    {
        var random = new SeededRandom(seed, (int)shape);

        // Half the days have round figures, which make ties.
        var round = random.Next(2) == 0;
        double Pick(double low, double high) => round ? low + ((high - low) * random.Next(5) / 4) : random.NextDouble(low, high);
        PowerBand[] Side(double price, int outward)
        {
            var bands = new PowerBand[random.Next(8) == 0 ? 0 : random.Next(1, shape == DayShape.NegativePrices ? 3 : 4)];
            for (var i = 0; i < bands.Length; i++)
            {
                bands[i] = new(i == bands.Length - 1 && random.Next(2) == 0 ? double.PositiveInfinity : Pick(0, 80), price);
                price += outward * Pick(shape == DayShape.Arbitrary ? -0.2 : 0, 0.2);
            }

            return bands;
        }

        var prices = Enumerable.Range(0, random.Next(1, maxSteps + 1)).Select(_ => Pick(shape == DayShape.Convex ? 0 : -0.6, 1)).ToArray();
        var usableKwh = Pick(10, 210) * (random.Next(6) == 0 ? 10 : 1);
        return new(
            random.Next(2) == 0 ? 1 : 0.25,
            Pick(0.6, 1),
            Pick(0.6, 1),
            [.. prices.Select(price => Side(price, 1))],
            [.. prices.Select(price => Side(price, -1))],
            new(Pick(10, 110), usableKwh, random.Next(2) == 0 ? null : Pick(0, 1) * usableKwh,
                random.Next(2) == 0 ? double.PositiveInfinity : Pick(0.25, 2.25) * usableKwh));
    }

    public StepCosts Costs()
    {
        var costs = new StepCosts(StepHours, ChargeEfficiency, DischargeEfficiency);
        for (var step = 0; step < Steps; step++)
        {
            costs.AddStep(Charge[step], Discharge[step]);
        }

        return costs;
    }

    /// <summary>What a power costs in a step. It fails the test where the bands do not reach that far.</summary>
    public double Cost(int step, double powerKw)
    {
        double cost = 0, leftKw = Math.Abs(powerKw);
        foreach (var band in powerKw > 0 ? Charge[step] : Discharge[step])
        {
            cost += Math.Min(leftKw, band.WidthKw) * band.PricePerKwh;
            leftKw -= Math.Min(leftKw, band.WidthKw);
        }

        Assert.InRange(leftKw, 0, 1e-6);
        return cost * Math.Sign(powerKw) * StepHours;
    }

    /// <param name="toll">Charged on each kWh drawn from the cells.</param>
    public double BestSaving(bool integer, double toll = 0)
    {
        using var solver = Solver.CreateSolver(integer ? "SCIP" : "GLOP");
        var levels = solver.MakeNumVarArray(Steps + 1, 0, Limits.UsableKwh);
        LinearExpr saving = new(), drawn = new();
        for (var step = 0; step < Steps; step++)
        {
            var charging = solver.MakeVar(0, 1, integer, "");
            var (charge, paid) = AddSide(solver, Charge[step], integer);
            var (discharge, earned) = AddSide(solver, Discharge[step], integer);
            solver.Add(charge <= Limits.PowerKw * charging);
            solver.Add(discharge <= Limits.PowerKw * (1 - charging));
            solver.Add(levels[step + 1] - levels[step] == StepHours * ((ChargeEfficiency * charge) - (discharge / DischargeEfficiency)));
            saving += StepHours * (earned - paid);
            drawn += StepHours / DischargeEfficiency * discharge;
        }

        solver.Add(levels[^1] - levels[0] == (Limits.EndKwh - Limits.StartKwh ?? 0));
        levels[0].SetBounds(Limits.StartKwh ?? 0, Limits.StartKwh ?? Limits.UsableKwh);
        solver.Add(drawn <= Limits.MaxDrawnKwh);
        solver.Maximize(saving - (toll * drawn));
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        if (integer)
        {
            solver.SetSolverSpecificParametersAsString(
                "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 0\nseparating/maxrounds = 0\npresolving/maxrounds = 0");
        }

        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve(parameters));
        return solver.Objective().Value();
    }

    private (LinearExpr Power, LinearExpr Money) AddSide(Solver solver, PowerBand[] bands, bool integer)
    {
        LinearExpr power = new(), money = new();
        Variable? inner = null;
        foreach (var band in bands.Where(band => band.WidthKw > 0))
        {
            var used = solver.MakeNumVar(0, Math.Min(band.WidthKw, Limits.PowerKw), "");
            if (integer && inner is not null)
            {
                var reached = solver.MakeBoolVar("");
                solver.Add(inner >= inner.Ub() * reached);
                solver.Add(used <= used.Ub() * reached);
            }

            (power, money, inner) = (power + used, money + (band.PricePerKwh * used), used);
        }

        return (power, money);
    }
}
