using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// A first basis for a path with long periods, joined from those of its weeks. A pivot in a week costs a small part of one in a year,
/// and only those that tie the weeks together are left to make.
/// </summary>
internal sealed class WeeklyStart(Workspaces workspaces, Run run)
{
    /// <param name="whole">Lends its basis, which it restores before its next solve.</param>
    public PathWarmStart For(PathOperator whole)
    {
        new PathWarmStart().Restore(whole.Watches);
        foreach (var period in whole.Periods.Select(period => period.Inputs))
        {
            // Each week starts from the one before. The last takes what is left over.
            var start = new PathWarmStart();
            var weeks = Math.Max(1, period.Hours / GridModel.HoursOfWeek);
            for (int week = 0, first = 0; week < weeks; week++, first += GridModel.HoursOfWeek)
            {
                var hours = week < weeks - 1 ? GridModel.HoursOfWeek : period.Hours - first;
                Join(whole.Watches, period, first, hours, hours == GridModel.HoursOfWeek ? start : new());
            }
        }

        var joined = new PathWarmStart();
        joined.Keep(whole.Watches);
        return joined;
    }

    private void Join(WatchList joined, PeriodInputs period, int first, int hours, PathWarmStart start)
    {
        var (scenario, stage, capacities, cancellation) = run;
        var values = scenario.Model.Excerpt(scenario.Values, [.. Enumerable.Range(period.Start + first, hours)]);
        workspaces.Use(scenario.Model.OfHours(hours), stage, grid =>
        {
            grid.Dispatch(values, capacities, start, cancellation);
            Copy(grid.Watches, grid.Periods[0].Inputs, joined, period, first);
            return start;
        });
    }

    private static void Copy(WatchList solved, PeriodInputs week, WatchList joined, PeriodInputs period, int first)
    {
        var runs = week.Statement.HourlyKeys.Zip(period.Statement.HourlyKeys, (from, to) => (week.FirstKey + from, period.FirstKey + to)).ToList();
        foreach (var (limit, from) in solved.Of(week.Index))
        {
            var to = joined.KeyOf(period.Index, limit);
            runs.AddRange(Enumerable.Range(0, Statement.KeysOfElasticLimit).Select(run => (from + (run * week.Hours), to + (run * period.Hours))));
        }

        foreach (var (from, to) in runs)
        {
            for (var hour = 0; hour < week.Hours; hour++)
            {
                joined.Basis[to + first + hour] = solved.Basis[from + hour];
            }
        }

        foreach (var (from, to) in week.Statement.SizedParts.Zip(period.Statement.SizedParts))
        {
            joined.Basis[period.FirstKey + to.Key] = solved.Basis[week.FirstKey + from.Key];
        }
    }
}
