using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// A first basis for a path with long periods, joined from those of its weeks. A pivot in a week costs a small part of one in a year,
/// and only those that tie the weeks together are left to make.
/// </summary>
internal sealed class WeeklyStart(Workspaces workspaces, Run run)
{
    private readonly Basis _joined = new();

    public PathWarmStart For(PathOperator whole)
    {
        _joined.Reset(whole.Keys);
        foreach (var period in whole.Periods.Select(period => period.Inputs))
        {
            // Each week starts from the one before. The last takes what is left over.
            var start = new PathWarmStart();
            var weeks = Math.Max(1, period.Hours / GridModel.HoursOfWeek);
            for (int week = 0, first = 0; week < weeks; week++, first += GridModel.HoursOfWeek)
            {
                var hours = week < weeks - 1 ? GridModel.HoursOfWeek : period.Hours - first;
                Join(period, first, hours, hours == GridModel.HoursOfWeek ? start : new());
            }
        }

        var joined = new PathWarmStart();
        joined.Keep(_joined);
        return joined;
    }

    private void Join(PeriodInputs period, int first, int hours, PathWarmStart start)
    {
        var (scenario, stage, capacities, cancellation) = run;
        var values = scenario.Model.Excerpt(scenario.Values, [.. Enumerable.Range(period.Start + first, hours)]);
        workspaces.Use(scenario.Model.OfHours(hours), stage, grid =>
        {
            grid.Dispatch(values, capacities, start, cancellation);
            Copy(grid.Basis, grid.Periods[0].Inputs, period, first);
            return start;
        });
    }

    private void Copy(Basis basis, PeriodInputs week, PeriodInputs period, int first)
    {
        foreach (var (from, to) in week.Statement.HourlyKeys.Zip(period.Statement.HourlyKeys))
        {
            for (var hour = 0; hour < week.Hours; hour++)
            {
                _joined[period.FirstKey + to + first + hour] = basis[week.FirstKey + from + hour];
            }
        }

        foreach (var (from, to) in week.Statement.SizedParts.Zip(period.Statement.SizedParts))
        {
            _joined[period.FirstKey + to.Key] = basis[week.FirstKey + from.Key];
        }
    }
}
