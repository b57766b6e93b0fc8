using System.Numerics.Tensors;
using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Solving;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Looks for injections within their ranges that balance an hour and keep every flow limit. It starts from those of the hour before,
/// spreads what is lacking over all that have room, and relieves the worst overload by the two injections that move it most.
/// </summary>
internal sealed class Redispatch
{
    private const double ToleranceMw = 1e-7;
    private const int MostMoves = 100;

    /// <summary>A limit is relieved by this share of its width more than it must be, so that the next hours find it slack.</summary>
    private const double Clearance = 0.01;

    private readonly int _islands;
    private readonly Source[] _sources;
    private readonly (Hourly Amount, double[] ByIsland, double[] Factors)[] _fixed;
    private readonly (Column Column, Source From, Source To)[] _links;
    private readonly double[] _halfWidthsMw;
    private readonly double[] _emptyFlowsMw;

    /// <summary>By limit, from the middle of its range.</summary>
    private readonly double[] _flowsMw;
    private readonly double[] _lackingMw;
    private readonly double[] _roomMw;

    /// <param name="given">The injections that are not chosen.</param>
    /// <param name="links">The columns that take from their first bus and give to their second.</param>
    /// <param name="buses">Those of all other injections.</param>
    public Redispatch(GridModel model, Statement statement, double[] capacities, List<(int Bus, Hourly Mw)> given, List<Column> links, int[] buses)
    {
        var islandOf = model.Network.Islands.OfBus;
        _islands = model.Network.Islands.Count;
        var emptyMw = FlowsWithNoInjectionsMw(model);
        var reachMw = 2 * Reach(model, statement);
        FlowLimit[] limits = [.. model.Lines.Normal.Where(MayBind)];
        _halfWidthsMw = Padded(limit => (limit.At(capacities).UpperMw - limit.At(capacities).LowerMw) / 2);
        _emptyFlowsMw = Padded(limit => limit.FlowMw(emptyMw, 0) - ((limit.UpperMw + limit.LowerMw) / 2));
        _sources = [.. buses.Select(SourceAt)];
        _links = [.. links.Select(link => (link, SourceAt(link.Injections[0].Bus), SourceAt(link.Injections[1].Bus)))];
        var terms = given.SelectMany(each =>
            new[] { (each.Bus, Mw: each.Mw.Constant, Of: (Hourly)1), (each.Bus, Mw: each.Mw.Scale, Of: new(0, 1, each.Mw.Series)) });
        _fixed =
        [
            .. terms.Where(term => term.Mw != 0).GroupBy(term => term.Of).Select(alike => (
                alike.Key,
                Enumerable.Range(0, _islands).Select(island => alike.Sum(term => islandOf[term.Bus] == island ? term.Mw : 0)).ToArray(),
                Padded(limit => alike.Sum(term => term.Mw * limit.ShiftFactors[term.Bus])))),
        ];
        (_flowsMw, _lackingMw, _roomMw) = (new double[_emptyFlowsMw.Length], new double[_islands], new double[_islands]);
        (Ranges, InjectionsMw) = (new (double, double)[buses.Length], new double[buses.Length]);

        bool MayBind(FlowLimit limit) =>
            Math.Min(limit.UpperMw - limit.FlowMw(emptyMw, 0), limit.FlowMw(emptyMw, 0) - limit.LowerMw)
            < reachMw * Math.Abs(TensorPrimitives.MaxMagnitude<double>(limit.ShiftFactors));

        Source SourceAt(int bus) => new(islandOf[bus], Padded(limit => limit.ShiftFactors[bus]));

        double[] Padded(Func<FlowLimit, double> ofLimit) => [.. limits.Select(ofLimit), .. new double[Lanes.Padded(limits.Length) - limits.Length]];
    }

    public bool HasLimits => _flowsMw.Length > 0;

    /// <summary>To be set before each hour.</summary>
    public (double Least, double Most)[] Ranges { get; }

    public double[] InjectionsMw { get; }

    public void Forget() => Array.Clear(InjectionsMw);

    public bool TryServe(in HourOfPath hour)
    {
        Array.Clear(_lackingMw);
        _emptyFlowsMw.CopyTo(_flowsMw, 0);
        foreach (var (amount, byIsland, factors) in _fixed)
        {
            var value = hour[amount];
            Lanes.Add(_flowsMw, value, factors);
            for (var island = 0; island < _islands; island++)
            {
                _lackingMw[island] -= value * byIsland[island];
            }
        }

        SetLinks(hour);
        return TryBalance() && TryRelieve();
    }

    /// <summary>By branch: what phase shifts drive.</summary>
    private static HourlyTable FlowsWithNoInjectionsMw(GridModel model)
    {
        var (injectionsMw, flowsMw) = (new HourlyTable(), new HourlyTable());
        injectionsMw.Reset(model.Problem.Network.Buses.Length, 1);
        model.Network.Solve(injectionsMw, flowsMw, new());
        return flowsMw;
    }

    /// <summary>No injections of a balanced hour add up to more than all that can be fed in.</summary>
    private static double Reach(GridModel model, Statement statement)
    {
        double Most(Hourly amount) => amount.IsConstant
            ? Math.Abs(amount.Constant)
            : Math.Abs(amount.Constant) + (Math.Abs(amount.Scale) * Math.Max(1, model.SeriesRanges[amount.Series].Highest));
        return statement.Columns.Where(column => !column.Part.IsSized && !column.Injections.IsEmpty)
            .Sum(column => column.Injections.Sum(at => Math.Abs(at.Mw)) * Math.Max(Most(column.Lower), Most(column.Upper.Most)));
    }

    /// <summary>A link carries as little as it may, but for what the island at one of its ends lacks, and a little more for its losses.</summary>
    private void SetLinks(in HourOfPath hour)
    {
        foreach (var (column, from, to) in _links)
        {
            var wantedMw = from.Island == to.Island ? 0 : 1.1 * (Math.Min(0, SpareMw(from.Island)) - Math.Min(0, SpareMw(to.Island)));
            var mw = Math.Clamp(wantedMw, hour[column.Lower], hour[column.Upper.Amount]);
            foreach (var (end, injectedMw) in (ReadOnlySpan<(Source, double)>)[(from, mw * column.Injections[0].Mw), (to, mw * column.Injections[1].Mw)])
            {
                _lackingMw[end.Island] -= injectedMw;
                Lanes.Add(_flowsMw, injectedMw, end.Factors);
            }
        }
    }

    private double SpareMw(int island)
    {
        var spareMw = -_lackingMw[island];
        for (var i = 0; i < _sources.Length; i++)
        {
            spareMw += _sources[i].Island == island ? Ranges[i].Most : 0;
        }

        return spareMw;
    }

    private bool TryBalance()
    {
        Array.Clear(_roomMw);
        for (var i = 0; i < _sources.Length; i++)
        {
            if (Ranges[i].Least > Ranges[i].Most + ToleranceMw)
            {
                return false;
            }

            InjectionsMw[i] = double.MaxNative(Ranges[i].Least, double.MinNative(Ranges[i].Most, InjectionsMw[i]));
            _lackingMw[_sources[i].Island] -= InjectionsMw[i];
        }

        for (var i = 0; i < _sources.Length; i++)
        {
            _roomMw[_sources[i].Island] += RoomOf(i);
        }

        for (var island = 0; island < _islands; island++)
        {
            if (Math.Abs(_lackingMw[island]) > _roomMw[island] + ToleranceMw)
            {
                return false;
            }
        }

        for (var i = 0; i < _sources.Length; i++)
        {
            var island = _sources[i].Island;
            InjectionsMw[i] += _roomMw[island] > 0 ? _lackingMw[island] * RoomOf(i) / _roomMw[island] : 0;
            if (InjectionsMw[i] != 0)
            {
                Lanes.Add(_flowsMw, InjectionsMw[i], _sources[i].Factors);
            }
        }

        return true;
    }

    /// <summary>How far an injection can move the way that its island needs.</summary>
    private double RoomOf(int source) =>
        _lackingMw[_sources[source].Island] > 0 ? Ranges[source].Most - InjectionsMw[source] : InjectionsMw[source] - Ranges[source].Least;

    private bool TryRelieve()
    {
        for (var move = 0; move < MostMoves; move++)
        {
            var (worst, excessMw) = (-1, ToleranceMw);
            for (var limit = 0; limit < _flowsMw.Length; limit++)
            {
                if (Math.Abs(_flowsMw[limit]) - _halfWidthsMw[limit] is var overMw && overMw > excessMw)
                {
                    (worst, excessMw) = (limit, overMw);
                }
            }

            if (worst < 0 || !TryMove(worst, excessMw + (2 * Clearance * _halfWidthsMw[worst])))
            {
                return worst < 0;
            }
        }

        return false;
    }

    private bool TryMove(int limit, double reliefMw)
    {
        var sign = Math.Sign(_flowsMw[limit]);
        var island = -1;
        var (down, up, highest, lowest) = (-1, -1, double.MinValue, double.MaxValue);
        for (var i = 0; i < _sources.Length && island < 0; i++)
        {
            island = Math.Abs(_sources[i].Factors[limit]) > 1e-9 ? _sources[i].Island : -1;
        }

        for (var i = 0; i < _sources.Length; i++)
        {
            var push = sign * _sources[i].Factors[limit];
            var helps = _sources[i].Island == island;
            (down, highest) = helps && push > highest && InjectionsMw[i] > Ranges[i].Least + ToleranceMw ? (i, push) : (down, highest);
            (up, lowest) = helps && push < lowest && InjectionsMw[i] < Ranges[i].Most - ToleranceMw ? (i, push) : (up, lowest);
        }

        if (down < 0 || up < 0 || highest - lowest < 1e-6)
        {
            return false;
        }

        var mw = Math.Min(reliefMw / (highest - lowest), Math.Min(InjectionsMw[down] - Ranges[down].Least, Ranges[up].Most - InjectionsMw[up]));
        InjectionsMw[down] -= mw;
        InjectionsMw[up] += mw;
        Lanes.Add(_flowsMw, -mw, _sources[down].Factors);
        Lanes.Add(_flowsMw, mw, _sources[up].Factors);
        return true;
    }

    /// <param name="Factors">What a MW of it adds to each limit.</param>
    private readonly record struct Source(int Island, double[] Factors);
}
