using EssGrid.Studies.Engine;
using EssGrid.Studies.Plant.Control;

namespace EssGrid.Studies.Plant;

/// <summary>Sizes the battery under each scheme on the fitting days, and then prices each choice on the held-out days.</summary>
internal sealed class PlantSearch(PlantStudy study, ISearchContext context)
{
    /// <summary>
    /// A further cycle is free while calendar life is the shorter, and costs its full wear once cycle life is. Which holds is
    /// known only afterwards, so each size is run at these shares of the full wear cost, and keeps the best.
    /// </summary>
    private static readonly double[] WearShares = [1, 0.5, 0];

    private static readonly double[] CellCostFactors = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2];

    private readonly PlantProblem _problem = study.Model.Problem;

    public async Task<PlantResult> RunAsync()
    {
        var (aloneFitting, aloneHeldOut) = await ValuePlantAloneAsync();
        var economics = new PlantEconomics(_problem.Battery, aloneFitting);
        var trials = await TryEverySizeAsync();
        var timeDivided = trials.FirstOrDefault() ?? [];
        ImmutableArray<PlantOutcome> candidates = [.. timeDivided.GroupBy(trial => trial.Size, economics.Price).Select(economics.Best)];

        // The best of each scheme, and then the best that builds something.
        List<(Scheme Scheme, PlantOutcome Fitting)> chosen =
            [.. trials.Select((each, scheme) => ((Scheme)scheme, economics.BestOrNothing(each)))];
        chosen.AddRange(candidates.IsEmpty ? [] : [(Scheme.TimeDivided, economics.Best(candidates))]);
        var heldOutEconomics = new PlantEconomics(_problem.Battery, aloneHeldOut);
        var designs = await JudgeAsync(chosen, heldOutEconomics);
        var noBattery = new PlantDesign(economics.NothingBuilt(), heldOutEconomics.NothingBuilt());
        var (best, bestBuilt) = (designs.FirstOrDefault() ?? noBattery, designs.LastOrDefault());

        context.Report(new("Describing the forecast errors"));
        var exhibits = new PlantExhibits(study, bestBuilt?.Fitting);
        return new()
        {
            Status = trials.Count == Enum.GetValues<Scheme>().Length ? StudyStatus.Optimal : StudyStatus.Limit,
            Warnings = [.. PlantWarnings.About(_problem, best, study.Model.Days)],
            Best = best,
            BestBuilt = bestBuilt,
            NoBattery = noBattery,
            Schemes = [.. designs.Take(trials.Count).Select((design, scheme) => ((Scheme)scheme, design))],
            Candidates = candidates,
            Sensitivity = timeDivided.Length == 0 ? [] : [.. CellCostFactors.Select(factor => AtCellCost(factor, timeDivided, aloneFitting))],
            Densities = exhibits.Densities(),
            DensityExamples = exhibits.DensityExamples(),
            Horizon = exhibits.Horizon(),
            Dispatch = exhibits.Dispatch(),
            FittingDays = study.Model.Days.Fitting.Length,
            HeldOutDays = study.Model.Days.HeldOut.Length,
            StepHours = _problem.History.StepHours(),
            UsesPersistence = _problem.History.ForecastsKw.IsEmpty,
        };
    }

    private static PlantOperation[] Operations(StageValue value) => PlantOperation.Unpack(value.Sums[0]);

    private async Task<(PlantOperation Fitting, PlantOperation HeldOut)> ValuePlantAloneAsync()
    {
        Valuation Alone(bool heldOut) => study.Ask(heldOut, Scheme.Deterministic, 0, [default]);
        var values = await context.ValueAsync("no-battery", [Alone(false), Alone(true)], CancellationToken.None);
        return (Operations(values[0])[0], Operations(values[1])[0]);
    }

    /// <summary>For each scheme in turn, until the run is stopped, every size at every wear cost.</summary>
    private async Task<List<PlantTrial[]>> TryEverySizeAsync()
    {
        var (powersKw, energiesKwh) = _problem.Candidates;
        PlantSize[] sizes = [.. powersKw.SelectMany(_ => energiesKwh, (powerKw, energyKwh) => new PlantSize(powerKw, energyKwh))];
        double[] wearCosts = _problem.Controller.WearCostPerKwh is { } given
            ? [given]
            : [.. WearShares.Select(share => share * PlantEconomics.FullWearCostPerKwh(_problem.Battery)).Distinct()];
        var trials = new List<PlantTrial[]>();
        try
        {
            foreach (var scheme in Enum.GetValues<Scheme>())
            {
                context.Report(new($"Sizing, scheme {(int)scheme + 1} of 3"));
                var asked = Array.ConvertAll(wearCosts, wearCost => study.Ask(heldOut: false, scheme, wearCost, sizes));
                var values = await context.ValueAsync($"scheme-{(int)scheme + 1}", asked, context.Stopping);
                trials.Add([.. wearCosts.SelectMany(
                    (wearCost, i) => sizes.Zip(Operations(values[i]), (size, daily) => new PlantTrial(size, wearCost, daily)))]);
            }
        }
        catch (OperationCanceledException) when (context.Stopping.IsCancellationRequested)
        {
            context.Report(new("Stopping"));
        }

        return trials;
    }

    private async Task<PlantDesign[]> JudgeAsync(List<(Scheme Scheme, PlantOutcome Fitting)> chosen, PlantEconomics economics)
    {
        if (chosen.Count == 0)
        {
            return [];
        }

        context.Report(new("Pricing the held-out days"));
        static PlantSize Size(PlantOutcome outcome) => new(outcome.PowerKw, outcome.EnergyKwh);
        var asked = chosen.ConvertAll(each => study.Ask(heldOut: true, each.Scheme, each.Fitting.WearCostPerKwh, [Size(each.Fitting)]));
        var values = await context.ValueAsync($"held-out-{chosen.Count}", asked, CancellationToken.None);
        return
        [
            .. chosen.Select((each, i) =>
                new PlantDesign(each.Fitting, economics.Price(new(Size(each.Fitting), each.Fitting.WearCostPerKwh, Operations(values[i])[0])))),
        ];
    }

    private CostSensitivity AtCellCost(double factor, PlantTrial[] trials, PlantOperation noBattery)
    {
        var battery = _problem.Battery with { CostPerKwh = factor * _problem.Battery.CostPerKwh };
        return new(battery.CostPerKwh, new PlantEconomics(battery, noBattery).BestOrNothing(trials));
    }
}
