using System.Runtime.InteropServices;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Equipment;
using EssGrid.Studies.Grid.Scenarios;

namespace EssGrid.Studies.Grid.Checking;

/// <summary>Checks a grid problem's paths, or the model that draws them. The layout and the fleet must have been checked.</summary>
internal sealed class PathsCheck(GridProblem problem)
{
    private readonly GridScenarios _scenarios = problem.Scenarios;
    private readonly int _hours = problem.Scenarios.Layout.Hours();
    private readonly Interval[] _ranges = RangesOfSeries(problem);

    private int Series => _ranges.Length;

    private WholeRange PathLength => CommonChecks.LengthOf(Series, _hours);

    public static void CheckLayout(PathLayout layout, Field at)
    {
        at.Length(layout.Series, WholeRange.Some);
        at.Each(layout.Periods, WholeRange.Some, (period, at) =>
        {
            at.Whole(period.Hours, new(1, GridRanges.MostHours + 1));
            at.Number(period.Weight, Interval.Positive);
        });
        if (layout.Periods.Sum(period => (double)period.Hours) * layout.Series.Length is > GridRanges.MostGivenValues and var values)
        {
            at.Refuse($"makes a path of {values:N0} values. The limit is {GridRanges.MostGivenValues:N0}.");
        }
    }

    public void Check(Field at)
    {
        var (given, drawn) = (_scenarios.Given, _scenarios.Drawn);
        var mostGiven = Math.Min(GridRanges.MostPaths, GridRanges.MostGivenValues / PathLength.Most);
        at.Each(given, drawn is null ? new(1, mostGiven) : WholeRange.Exactly(0), CheckGiven);
        at.Distinct(given, path => path.Name);
        at.AddUpToOne(given, path => path.Probability);
        at.Part(_scenarios.Stored, CheckStored, nameof(given));
        at.Part(drawn, CheckDrawn);
        at.Part(_scenarios.Outages, CheckOutages);

        var (count, most) = (_scenarios.Paths * _scenarios.ScenariosPerPath, GridRanges.MostPathsToReduce);
        at.Whole(_scenarios.ReduceTo, new(1, most));
        at.Require(_scenarios.ReduceTo, _scenarios.ReduceTo is null || count <= most, $"It takes at most {most:N0} paths, not {count:N0}.");
    }

    /// <summary>Where a series has several uses, the narrowest one's range.</summary>
    private static Interval[] RangesOfSeries(GridProblem problem)
    {
        var loads = problem.LoadSeries.Where((_, bus) => problem.Network.Buses[bus].LoadMw != 0);
        var units = Unit.AllOf(problem).Select(unit => unit.Options).Where(unit => unit.Series is not null);
        Interval RangeFor(UnitOptions unit) => unit.EnergyMwh > 0 ? GridRanges.Inflow : GridRanges.Availability;
        var uses = loads.Select(series => (Series: series, Range: GridRanges.Load))
            .Concat(units.Select(unit => (Series: unit.Series!.Value, Range: RangeFor(unit))))
            .ToLookup(use => use.Series, use => use.Range);
        Interval RangeOf(int series) => uses[series].MinBy(range => range.High!.Value) ?? GridRanges.CostFactor;
        return [.. problem.Scenarios.Layout.Series.Select((_, series) => RangeOf(series).Computed())];
    }

    private void CheckOutages(OutageDraws outages, Field at)
    {
        at.Whole(outages.Draws, new(0, GridSize.MostOutageDraws(_scenarios)));
        at.Number(outages.Seed, CommonRanges.Seed);
    }

    private void CheckGiven(GivenPath path, Field at)
    {
        at.Number(path.Probability, Interval.Positive.AtMost(1));
        at.Require(path.LacksLeapDay, !path.LacksLeapDay || _scenarios.Layout.Periods is [{ Hours: LeapDay.HoursWith }], $"The layout is no leap year.");
        if (_scenarios.Stored is null)
        {
            CheckValues(path.Values, _hours, at[nameof(path.Values)]);
        }
    }

    /// <summary>The extremes show whether any path is at fault. Only then are the paths read, to say which.</summary>
    private void CheckStored(StoredPaths stored, Field at)
    {
        bool Fits(double[] extremes) =>
            PathLength.Allows(extremes.Length) && extremes.Index().All(each => _ranges[each.Index / _hours].Allows(each.Item));
        if (Fits(stored.Lowest) && Fits(stored.Highest))
        {
            return;
        }

        for (var path = 0; path < _scenarios.Given.Length; path++)
        {
            CheckValues(ImmutableCollectionsMarshal.AsImmutableArray(stored.Sampler.Draw(path)), _hours, at[path][nameof(GivenPath.Values)]);
        }

        at.Refuse($"was stored with extremes that are not those of its paths. Submit the study again.");
    }

    /// <summary>Checks so many values of each series in turn.</summary>
    private void CheckValues(ImmutableArray<double> values, int ofEach, Field at)
    {
        at.Holds(values, CommonChecks.LengthOf(Series, ofEach), Interval.Any);
        for (var i = 0; i < values.Length; i++)
        {
            if (!_ranges[i / ofEach].Allows(values[i]))
            {
                at[i].RefuseNumber(values[i], _ranges[i / ofEach]);
            }
        }
    }

    private void CheckDrawn(DrawnPaths drawn, Field at)
    {
        at.Whole(drawn.Count, new(1, (int)Math.Min(GridRanges.MostPaths, GridRanges.MostDrawnHours / _hours)));
        at.Number(drawn.Seed, CommonRanges.Seed);
        at.Number(drawn.Tolerance, GridRanges.Tolerance);
        at.Each(drawn.EarlierCounts, new(0, GridRanges.MostCounts - 1), (count, at) => at.Holds(count, new(1, drawn.Count - 1)));
        at.Rising(drawn.EarlierCounts ?? [], mayRepeat: false, nameof(drawn.EarlierCounts));
        at.Part(drawn.Model, CheckModel);
    }

    private void CheckModel(ArtaModel model, Field at)
    {
        var (periods, series) = _scenarios.Layout;
        if (!model.Layout.Periods.SequenceEqual(periods) || !model.Layout.Series.SequenceEqual(series))
        {
            at[nameof(model.Layout)].Refuse($"differs from the layout of the scenarios. The two must be the same.");
        }

        at[nameof(model.Layout)].Length(periods, new(1, GridRanges.MostPeriods));
        at[nameof(model.Layout)].Length(series, new(1, ArtaFit.MostSeries));
        if (_hours > GridRanges.MostHours)
        {
            at[nameof(model.Layout)].Refuse($"has {_hours:N0} hours. The limit is {GridRanges.MostHours:N0}.");
        }

        at.Part(model.History, (history, at) =>
        {
            at.Numbers(history.Low, PathLength, Interval.Any);
            at.Numbers(history.Mean, PathLength, Interval.Any);
            at.Numbers(history.High, PathLength, Interval.Any);
        });
        at.Each(model.Processes, WholeRange.Exactly(model.Months is null ? periods.Length : ArtaPeriod.Seasons.Length), CheckProcess);
        at.Each(model.Months, WholeRange.Exactly(ArtaYear.Months), (month, at) =>
            at.Each(month.Marginals, WholeRange.Exactly(HistoryDay.Hours), (marginals, at) => CheckMarginals(marginals, givesLevels: true, at)));
        if (model.Months is not null && (periods.Length > 1 || model.Processes.Any(each => each.Steps.Length < HistoryDay.Hours || each.Summation is not null)))
        {
            at[nameof(model.Months)].Refuse($"belong to one period, whose processes give the levels of every hour of the day.");
        }
    }

    private void CheckProcess(ArtaProcess process, Field at)
    {
        at.Numbers(process.Start, CommonChecks.LengthOf(2 * Series, 2 * Series), Interval.Any);
        at.Each(process.Steps, new(1, HistoryDay.Hours), (step, at) => CheckStep(step, givesLevels: process.Summation is null, at));
        at.Part(process.Summation, CheckSummation);
    }

    private void CheckStep(ArtaStep step, bool givesLevels, Field at)
    {
        at.Numbers(step.Coefficients, CommonChecks.LengthOf(Series, 3 * Series), Interval.Any);
        CheckMarginals(step.Marginals, givesLevels, at[nameof(step.Marginals)]);
    }

    private void CheckMarginals(ImmutableArray<ImmutableArray<double>> marginals, bool givesLevels, Field at)
    {
        if (marginals.Length != Series)
        {
            at.Refuse($"has {marginals.Length} items. It must have {Series}, one for each series.");
        }

        foreach (var (series, observations) in marginals.Index())
        {
            var marginal = at[series];
            marginal.Holds(observations, WholeRange.Some, givesLevels ? _ranges[series] : Interval.Any);
            marginal.Rises(observations, mayRepeat: true);
        }
    }

    private void CheckSummation(ArtaSummation summation, Field at)
    {
        at.Each(summation.FirstHours, WholeRange.Some, (levels, at) => CheckValues(levels, ofEach: 1, at));
        CheckValues(summation.Lowest, ofEach: 1, at[nameof(summation.Lowest)]);
        CheckValues(summation.Highest, ofEach: 1, at[nameof(summation.Highest)]);
        foreach (var series in Enumerable.Range(0, Series).Where(series => summation.Highest[series] < summation.Lowest[series]))
        {
            at[nameof(summation.Highest)][series].RefuseNumber(summation.Highest[series], Interval.Any.AtLeast(summation.Lowest[series]));
        }
    }
}
