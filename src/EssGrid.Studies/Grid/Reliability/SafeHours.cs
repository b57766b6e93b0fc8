using System.Numerics.Tensors;
using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Shows most hours of a draw to be safe, by finding a dispatch that serves all their load with every store at rest. It goes through
/// the hours in order, and solves no program. An hour for which it finds none may still be safe. An instance serves one thread.
/// </summary>
internal sealed class SafeHours
{
    private const double ToleranceMw = 1e-7;

    private readonly GridModel _model;
    private readonly List<(int Bus, Hourly Mw)> _fixed = [];
    private readonly List<Leeway> _leeways = [];
    private readonly List<Column> _links = [];
    private readonly Redispatch _redispatch;
    private readonly List<int> _doubtful = [];

    /// <summary>Where hours stand alone and no line can bind: sums that are all 0 or more in a safe hour, as multiples of the series.</summary>
    private readonly Hourly[][]? _margins;

    /// <summary>Set where some part can neither rest nor say what else it may do.</summary>
    private bool _doubtsAll;
    private double[] _sums = [];

    /// <param name="capacities">Only the alternatives among them count.</param>
    public SafeHours(GridModel model, int stage, double[] capacities)
    {
        _model = model;
        var statement = model.StatementOf(stage, 0);
        foreach (var part in statement.Parts.Where(part => !part.IsSized))
        {
            Add(part, capacities);
        }

        _redispatch = new(model, statement, capacities, _fixed, _links, [.. _leeways.Select(leeway => leeway.Bus)]);
        if (!_redispatch.HasLimits && _links.Count == 0 && _leeways.TrueForAll(leeway => leeway is Free))
        {
            _margins = [.. Enumerable.Range(0, model.Network.Islands.Count).SelectMany(MarginsOf)];
        }
    }

    /// <summary>The hours of a period that it cannot show to be safe, in rising order. They hold until the next call.</summary>
    public List<int> FindOthers(Scenario scenario, int start, int hours)
    {
        _doubtful.Clear();
        if (_doubtsAll)
        {
            _doubtful.AddRange(Enumerable.Range(0, hours));
        }
        else if (_margins is null)
        {
            DispatchEachHour(scenario, start, hours);
        }
        else
        {
            CompareSums(_margins, scenario, start, hours);
        }

        return _doubtful;
    }

    /// <summary>A column that no row holds back is free within its bounds. One at two buses, as a DC line is, is a link.</summary>
    private void Add(Part part, double[] capacities)
    {
        if (part.Leeway is { } leeway)
        {
            _leeways.Add(leeway(capacities));
            return;
        }

        var isFree = part.Rows.TrueForAll(row => row.Terms is [{ Column: var host }, ..] && host.SharingRow == row);
        foreach (var column in part.Columns.Where(column => !column.Injections.IsEmpty && column.AmountOf(Tally.Unserved) == 0))
        {
            var size = column.Upper.SizeAt(capacities);
            var (lower, upper) = (size * column.Lower, size * column.Upper.Amount);
            if (!column.IsGiven && !isFree)
            {
                _doubtsAll |= !lower.IsZero;
            }
            else if (!column.IsGiven && column.Injections is [var (bus, mw)])
            {
                _leeways.Add(mw > 0 ? new Free(bus, mw * lower, mw * upper) : new Free(bus, mw * upper, mw * lower));
            }
            else if (!column.IsGiven && column.Injections.Length == 2)
            {
                _links.Add(column);
            }
            else
            {
                _fixed.AddRange(column.Injections.Select(at => (at.Bus, at.Mw * lower)));
            }
        }
    }

    /// <summary>An island can inject enough, and little enough.</summary>
    private IEnumerable<Hourly[]> MarginsOf(int island)
    {
        var islands = _model.Network.Islands.OfBus;
        var given = _fixed.Where(each => islands[each.Bus] == island).Select(each => each.Mw).ToList();
        var free = _leeways.Cast<Free>().Where(each => islands[each.Bus] == island).ToList();
        return [BySeries(given.Concat(free.Select(each => each.MostMw))), BySeries(given.Concat(free.Select(each => each.LeastMw)).Select(mw => -mw))];

        static Hourly[] BySeries(IEnumerable<Hourly> amounts) =>
            [.. amounts.AggregateBy(amount => amount.IsConstant ? -1 : amount.Series, default(Hourly), (sum, amount) => sum + amount).Select(sum => sum.Value)];
    }

    private void CompareSums(Hourly[][] margins, Scenario scenario, int start, int hours)
    {
        Array.Resize(ref _sums, Math.Max(_sums.Length, 2 * hours));
        var least = _sums.AsSpan(0, hours);
        var margin = _sums.AsSpan(hours, hours);
        least.Clear();
        foreach (var terms in margins)
        {
            margin.Fill(terms.Sum(term => term.Constant));
            foreach (var term in terms.Where(term => !term.IsConstant))
            {
                TensorPrimitives.MultiplyAdd(scenario.Model.Series(scenario.Values, term.Series, start, hours), term.Scale, margin, margin);
            }

            TensorPrimitives.Min(least, margin, least);
        }

        for (var hour = 0; hour < least.Length; hour++)
        {
            if (least[hour] < -ToleranceMw)
            {
                _doubtful.Add(hour);
            }
        }
    }

    private void DispatchEachHour(Scenario scenario, int start, int hours)
    {
        _leeways.ForEach(leeway => leeway.Forget());
        _redispatch.Forget();
        for (var hour = 0; hour < hours; hour++)
        {
            var now = new HourOfPath(scenario.Values, scenario.Model.PathHours, start + hour);
            for (var i = 0; i < _leeways.Count; i++)
            {
                _redispatch.Ranges[i] = _leeways[i].Range(now);
            }

            if (!_redispatch.TryServe(now))
            {
                _doubtful.Add(hour);
                _leeways.ForEach(leeway => leeway.Forget());
                continue;
            }

            for (var i = 0; i < _leeways.Count; i++)
            {
                _leeways[i].Take(_redispatch.InjectionsMw[i], now);
            }
        }
    }

    private sealed class Free(int bus, Hourly leastMw, Hourly mostMw) : Leeway(bus)
    {
        public Hourly LeastMw => leastMw;

        public Hourly MostMw => mostMw;

        public override (double Least, double Most) Range(in HourOfPath hour) => (hour[leastMw], hour[mostMw]);
    }
}
