using System.Globalization;
using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Consumer;

/// <summary>Values every candidate in every scenario (16), then sizes on the mean day, then finds the optimum off the grid.</summary>
internal sealed class ConsumerSearch(ConsumerProblem problem, ScenarioSet scenarios, ISearchContext context)
{
    private const int MostExactRounds = 200;

    private readonly Rounds _rounds = new(scenarios, context);
    private readonly Appraisal[] _appraisals = [.. problem.Batteries.Select(battery => new Appraisal(battery, problem.Rates))];
    private readonly Dictionary<Size, double> _savings = [];
    private readonly List<string> _warnings = [];
    private MeanDayDesign[]? _deterministic;
    private Design[]? _exact;

    public async Task<StudyResult> RunAsync()
    {
        var approximate = scenarios.Unit == ScenarioUnit.Month && scenarios.Valued.Any(month => month.HasNegativePrices);
        var status = approximate ? StudyStatus.Heuristic : StudyStatus.Optimal;
        Size[] grid = [.. Grid()];
        try
        {
            await ValueGridAsync(grid);
            await SizeOnMeanDayAsync(grid);
            await SizeExactlyAsync();
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            status = StudyStatus.Limit;
        }

        context.Report(new("Working out the bill"));
        Size[] valued = [.. grid.Where(_savings.ContainsKey).OrderBy(size => (size.Battery, size.PowerKw, size.EnergyKwh))];
        var shown = valued.Length == 0 ? (Size?)null : valued.MaxBy(Profit);
        var best = shown is { } size && Profit(size) > 0 ? size : default;
        var details = await Details.CreateAsync(problem, scenarios, _rounds, best, shown);
        var result = new ConsumerResult
        {
            Status = status,
            Best = Design(best),
            Exact = _exact?.MaxBy(design => design.ExpectedProfit),
            Deterministic = _deterministic?.MaxBy(design => design.MeanDayProfit),
            Batteries =
            [
                .. problem.Batteries.Select((battery, type) => new TypeFinding(
                    battery.Name, Design(BestOf(valued, type, Profit)), _exact?[type], _deterministic?[type])),
            ],
            Candidates = [Consumer.Design.Nothing, .. valued.Select(Design)],
            Shown = shown is null ? null : Design(shown.Value),
            Finance = best == default ? null : _appraisals[best.Battery].Finance(best, _savings[best], details.DailyDrawnKwh),
            RealDaysProfit = scenarios.Unit == ScenarioUnit.Cluster ? _appraisals[best.Battery].Profit(best, details.RealDailySaving) : null,
            Bill = details.Bill(),
            Peaks = details.Peaks(),
            Months = scenarios.Months,
            ScenarioUnit = scenarios.Unit,
            ScenarioEnergiesKwh = details.EnergiesKwh,
            Scenarios = details.Scenarios(),
            Clusters = scenarios.Clusters,
        };
        return result with { Warnings = [.. _warnings, .. ConsumerWarnings.Of(problem, scenarios, result)] };
    }

    /// <summary>The most profitable size of a type, the smallest among equals; the default size where none pays.</summary>
    private static Size BestOf(IEnumerable<Size> sizes, int type, Func<Size, double> profit) =>
        sizes.Where(size => size.Battery == type && profit(size) > 0).OrderBy(size => (size.PowerKw, size.EnergyKwh)).DefaultIfEmpty()
            .MaxBy(profit);

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Up one column and down the next, so that each linear program starts from a neighbour's basis.</summary>
    private IEnumerable<Size> Grid() =>
        from type in Enumerable.Range(0, problem.Batteries.Length)
        from power in problem.PowersKw.Index()
        from energyKwh in power.Index % 2 == 0 ? problem.EnergiesKwh : problem.EnergiesKwh.Reverse()
        where power.Item > 0 && energyKwh > 0
        select new Size(type, power.Item, energyKwh);

    private double Profit(Size size) => size == default ? 0 : _appraisals[size.Battery].Profit(size, _savings[size]);

    private Design Design(Size size) => size == default ? Consumer.Design.Nothing : _appraisals[size.Battery].Design(size, _savings[size]);

    private async Task ValueGridAsync(Size[] grid)
    {
        foreach (var sizes in grid.Chunk(_rounds.CandidatesPerRound))
        {
            context.Report(
                new(string.Create(CultureInfo.InvariantCulture, $"Valuing candidates: {_savings.Count:N0} of {grid.Length:N0} done")));
            foreach (var (size, saving) in sizes.Zip(await _rounds.SavingsAsync("candidates", sizes)))
            {
                _savings[size] = saving;
            }
        }
    }

    private async Task SizeOnMeanDayAsync(Size[] grid)
    {
        context.Report(new("Sizing on the mean day"));
        var savings = grid.Zip(await _rounds.SavingsAsync("mean day", grid, onMeanDay: true)).ToDictionary();
        double Promised(Size size) => size == default ? 0 : _appraisals[size.Battery].Profit(size, savings[size]);
        _deterministic =
        [
            .. problem.Batteries.Select((_, type) => BestOf(grid, type, Promised))
                .Select(size => new MeanDayDesign(Design(size), Promised(size))),
        ];
    }

    private async Task SizeExactlyAsync()
    {
        context.Report(new("Finding the optimum off the grid"));
        Size[] starts = [.. problem.Batteries.Select((_, type) => _savings.Keys.Where(size => size.Battery == type).MaxBy(Profit))];
        ExactSizing[] searches =
            [.. starts.Select(start => new ExactSizing(problem.Batteries[start.Battery], _appraisals[start.Battery], scenarios, start))];
        var trials = starts;
        for (var round = 0; trials.Length > 0 && round < MostExactRounds; round++)
        {
            foreach (var (size, tangent) in trials.Zip(await _rounds.TangentsAsync("exact", trials)))
            {
                searches[size.Battery].Add(size, tangent);
            }

            trials = [.. trials.Select(size => size.Battery).Distinct().Select(type => searches[type].Next()).OfType<Size>()];
        }

        _warnings.AddRange(trials.Select(size =>
            $"The search off the grid for {problem.Batteries[size.Battery].Name} did not close its gap. "
            + "Its exact size is the best that was found."));
        static Size RoundedSize(Size size) => size with { PowerKw = Rounded(size.PowerKw), EnergyKwh = Rounded(size.EnergyKwh) };
        Size[] found = [.. searches.Select(search => RoundedSize(search.Best))];
        var savings = await _rounds.SavingsAsync("exact sizes", found);
        _exact =
        [
            .. found.Select(
                (size, type) => (Design[])[Consumer.Design.Nothing, Design(starts[type]), _appraisals[type].Design(size, savings[type])])
                .Select(designs => designs.MaxBy(design => design.ExpectedProfit)!),
        ];
    }
}
