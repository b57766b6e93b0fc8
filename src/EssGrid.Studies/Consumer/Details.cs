namespace EssGrid.Studies.Consumer;

/// <summary>The chosen battery run through every scenario and every real day: schedules, the bill by part, and profit by scenario.</summary>
internal sealed class Details
{
    /// <summary>As many as the paper's Tables 3 and 5 have rows.</summary>
    private const int MostEnergies = 11;

    private readonly ConsumerProblem _problem;
    private readonly ScenarioSet _scenarios;
    private readonly Size _best;
    private readonly Size[] _compared;
    private readonly double[][] _savings;
    private readonly Operation[] _before;
    private readonly Operation[] _after;
    private readonly Operation[] _valued;

    /// <param name="plans">Under demand charges, for each month: its plan without a battery, and then with the best.</param>
    private Details(ConsumerProblem problem, ScenarioSet scenarios, Size best, Size[] compared, double[][] savings, MonthPlan[][]? plans)
    {
        _problem = problem;
        _scenarios = scenarios;
        _best = best;
        _compared = compared;
        _savings = savings;
        _before = [.. scenarios.Real.Select((scenario, i) => Run(scenario, default, plans?[i][0]))];
        _after = [.. scenarios.Real.Select((scenario, i) => Run(scenario, best, plans?[i][1]))];
        _valued = scenarios.Unit == ScenarioUnit.Cluster ? [.. scenarios.Valued.Select(scenario => Run(scenario, best, null))] : _after;
    }

    public ImmutableArray<double> EnergiesKwh => [.. _compared.Select(size => size.EnergyKwh)];

    public double RealDailySaving => Daily(_before, run => run.Bill) - Daily(_after, run => run.Bill);

    public double DailyDrawnKwh => Daily(_valued, run => run.DrawnKwh);

    public static async Task<Details> CreateAsync(ConsumerProblem problem, ScenarioSet scenarios, Rounds rounds, Size best, Size? shown)
    {
        Size[] compared = shown is not { } size ? [] :
        [
            .. problem.EnergiesKwh.Where(energyKwh => energyKwh > 0)
                .OrderBy(energyKwh => Math.Abs(energyKwh - size.EnergyKwh))
                .Take(MostEnergies)
                .Order()
                .Select(energyKwh => size with { EnergyKwh = energyKwh }),
        ];
        var savings = await rounds.ByScenarioAsync("scenarios", compared, CancellationToken.None);
        var plans = scenarios.Unit == ScenarioUnit.Month ? await rounds.PlansAsync("plans", [default, best]) : null;
        return new(problem, scenarios, best, compared, savings, plans);
    }

    public ImmutableArray<BillPart> Bill()
    {
        BillPart Part(BillItem item, Func<Operation, double> amount, string? charge = null) =>
            new(item, charge, Daily(_before, amount) * ConsumerProblem.DaysPerYear, Daily(_after, amount) * ConsumerProblem.DaysPerYear);
        var tariff = _problem.Tariff;
        return
        [
            Part(BillItem.Energy, run => run.EnergyCost),
            .. tariff.DemandCharges.Select((charge, index) => Part(BillItem.Demand, run => run.DemandCost(index), charge.Name)),
            new(BillItem.Fixed, null, tariff.FixedPerYear, tariff.FixedPerYear),
            Part(BillItem.PvSales, run => 0 - run.PvSales),
        ];
    }

    public ImmutableArray<MonthlyPeak> Peaks() =>
    [
        .. from month in _scenarios.Real.Index()
           from charge in _problem.Tariff.DemandCharges.Index()
           where month.Item.DemandCostPerKw[charge.Index] > 0
           select new MonthlyPeak(
               month.Item.Name, charge.Item.Name, _before[month.Index].PeaksKw[charge.Index], _after[month.Index].PeaksKw[charge.Index]),
    ];

    public ImmutableArray<ScenarioFinding> Scenarios()
    {
        var appraisal = new Appraisal(_problem.Batteries[_compared.FirstOrDefault().Battery], _problem.Rates);
        var bestAt = Array.IndexOf(_compared, _best);
        return
        [
            .. _scenarios.Valued.Select((scenario, i) =>
            {
                ImmutableArray<double> profits = [.. _compared.Select((size, k) => appraisal.Profit(size, _savings[k][i]))];
                return new ScenarioFinding(scenario.Name, scenario.Probability, bestAt < 0 ? 0 : profits[bestAt], profits, _valued[i].Days);
            }),
        ];
    }

    private static double Daily(Operation[] runs, Func<Operation, double> amount) => runs.Sum(run => run.DailyWeight * amount(run));

    private Operation Run(Scenario scenario, Size size, MonthPlan? plan)
    {
        var battery = _problem.Batteries[size.Battery];
        var dispatcher = Workspace.OfThisThread.Dispatcher;
        var schedule = plan is null
            ? Schedule.OfDay(scenario, battery, size, dispatcher)
            : Schedule.OfMonth(scenario, battery, size, plan, dispatcher);
        return new(scenario, battery, size, schedule);
    }
}
