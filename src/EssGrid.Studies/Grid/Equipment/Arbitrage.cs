using System.Numerics;
using System.Runtime.InteropServices;
using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>
/// The best profit of one MW of each candidate battery that does not leak, by a dynamic program over sites side by side in SIMD lanes.
/// It is only a quicker way to what each battery's own linear program would give, and never less than that.
/// </summary>
internal sealed class Arbitrage : IShortcut
{
    private const double Never = 1e200;

    private readonly List<Battery[]> _sites;
    private readonly StorageFleet _fleet;
    private readonly bool _isCyclic;
    private readonly bool _hasOneConverter;
    private readonly int _hours;
    private readonly int _groups;

    // By group of sites, then by hour.
    private readonly Vector<double>[] _buying;
    private readonly Vector<double>[] _selling;
    private readonly Vector<double>[] _holding;

    /// <summary>The marginal costs of the MWh that could be in store, cheapest first.</summary>
    private readonly Vector<double>[] _stored;
    private readonly Vector<double>[] _storedBefore;

    private Arbitrage(List<Battery[]> sites, StageGrid grid, int hours)
    {
        _sites = sites;
        _fleet = grid.Fleet;
        _isCyclic = grid.Problem.Storage.PeriodEnds == PeriodEnds.Cyclic;
        _hasOneConverter = grid.Problem.Storage.Buses is not null;
        _hours = hours;
        _groups = (sites.Count + Vector<double>.Count - 1) / Vector<double>.Count;
        _buying = new Vector<double>[_groups * hours];
        _selling = new Vector<double>[_groups * hours];
        _holding = new Vector<double>[_groups * hours];
        _stored = new Vector<double>[hours + 3];
        _storedBefore = new Vector<double>[hours + 3];
    }

    /// <summary>Marks the batteries that it serves. Null where there are none.</summary>
    /// <param name="sites">For each site, a battery for each of the fleet's builds.</param>
    public static Func<IShortcut>? For(List<Battery[]> sites, StageGrid grid, int hours)
    {
        var served = sites.SelectMany(site => site).Where(battery => battery is { Ratings.KeptPerHour: 1, Part.Capacities.Length: 1 }).ToList();
        served.ForEach(battery => battery.Part.HasShortcut = true);
        return served.Count == 0 ? null : () => new Arbitrage(sites, grid, hours);
    }

    public void FindProfits(IMarket market, Span<double> profitsPerMw)
    {
        ReadPrices(market);
        for (var build = 0; build < _sites[0].Length; build++)
        {
            var (part, ratings, _, _, _) = _sites[0][build];
            for (var group = 0; part.HasShortcut && group < _groups; group++)
            {
                var profit = Profit(group, _fleet.DesignOf(part.Capacities[0]).DurationHours, 1 / ratings.Efficiency);
                var firstSite = group * Vector<double>.Count;
                for (var lane = 0; lane < Vector<double>.Count && firstSite + lane < _sites.Count; lane++)
                {
                    profitsPerMw[_sites[firstSite + lane][build].Part.Capacities[0]] = profit[lane];
                }
            }
        }
    }

    /// <summary>All batteries of a site buy, sell and hold reserve at the same prices, so the first stands for them.</summary>
    private void ReadPrices(IMarket market)
    {
        for (var site = 0; site < _sites.Count; site++)
        {
            var (_, _, charge, discharge, reserve) = _sites[site][0];
            Spread(market.NetCosts(charge), 1, site, _buying);
            Spread(market.NetCosts(discharge), -1, site, _selling);
            if (reserve is not null)
            {
                Spread(market.NetCosts(reserve), -1, site, _holding);
            }

            if (charge.Host is not null)
            {
                CloseHours(market.UpperBounds(charge), Lane(site, _buying));
            }
        }
    }

    private static void CloseHours(ReadOnlySpan<double> mostCharge, Span<double> buying)
    {
        for (var hour = 0; hour < mostCharge.Length; hour++)
        {
            if (mostCharge[hour] <= 0)
            {
                buying[hour * Vector<double>.Count] = Never;
            }
        }
    }

    private void Spread(ReadOnlySpan<double> byHour, double sign, int site, Vector<double>[] prices)
    {
        var lane = Lane(site, prices);
        for (var hour = 0; hour < byHour.Length; hour++)
        {
            lane[hour * Vector<double>.Count] = sign * byHour[hour];
        }
    }

    /// <summary>A site's first hour. Each next one lies a vector further on.</summary>
    private Span<double> Lane(int site, Vector<double>[] prices) =>
        MemoryMarshal.Cast<Vector<double>, double>(prices.AsSpan(site / Vector<double>.Count * _hours, _hours))[(site % Vector<double>.Count)..];

    /// <summary>Profit is linear in the duration between whole hours: see <see cref="StorageFleet"/>. A period can use only so many.</summary>
    private Vector<double> Profit(int group, double durationHours, double boughtPerMwh)
    {
        var usable = Math.Min(durationHours, _hours + 1);
        var (whole, part) = ((int)usable, usable % 1);
        var profit = (1 - part) * ProfitOfWholeHours(group, whole, boughtPerMwh);
        return part > 0 ? profit + (part * ProfitOfWholeHours(group, whole + 1, boughtPerMwh)) : profit;
    }

    /// <summary>
    /// A cyclic battery runs the period again and again, from a store that was full for next to nothing. No cycle earns more than a pass
    /// does plus the most that the pass has made any stock cheaper, and once the costs in store repeat, that is the optimum.
    /// </summary>
    private Vector<double> ProfitOfWholeHours(int group, int durationHours, double boughtPerMwh)
    {
        var stored = _stored.AsSpan(0, durationHours + 1);
        stored.Fill(_isCyclic ? LowestPrice(group, boughtPerMwh) : new(Never));
        if (!_isCyclic)
        {
            return Pass(group, stored, boughtPerMwh);
        }

        var profit = new Vector<double>(Never);
        for (var pass = 0; pass < 8 + (2 * durationHours); pass++)
        {
            stored.CopyTo(_storedBefore);
            var earned = Pass(group, stored, boughtPerMwh);
            var (cheaper, mostCheaper) = (Vector<double>.Zero, Vector<double>.Zero);
            for (var mwh = 0; mwh < durationHours; mwh++)
            {
                cheaper += _storedBefore[mwh] - stored[mwh];
                mostCheaper = Vector.MaxNative(mostCheaper, cheaper);
            }

            profit = Vector.MinNative(profit, earned + mostCheaper);
            if (stored[..^1].SequenceEqual(_storedBefore.AsSpan(0, durationHours)))
            {
                break;
            }
        }

        return profit;
    }

    private Vector<double> LowestPrice(int group, double boughtPerMwh)
    {
        var lowest = new Vector<double>(Never);
        for (var at = group * _hours; at < (group + 1) * _hours; at++)
        {
            lowest = Vector.MinNative(lowest, Vector.MinNative(boughtPerMwh * _buying[at], _selling[at] - _holding[at]));
        }

        return lowest;
    }

    /// <summary>
    /// Each hour offers one more MWh at the buying price and sells the cheapest if that pays; a sale can be undone later, at its price.
    /// Only the cheapest are kept. The cheapest also earns the reserve price, unless it is sold. Where it pays to buy and sell at once,
    /// one converter does each for half the hour, and trades the rest at the mean of the two prices.
    /// </summary>
    /// <param name="stored">One longer than the duration, for the hour's offer.</param>
    private Vector<double> Pass(int group, Span<Vector<double>> stored, double boughtPerMwh)
    {
        var profit = Vector<double>.Zero;
        var switching = _hasOneConverter ? 0.5 : 0;
        var buying = _buying.AsSpan(group * _hours, _hours);
        var selling = _selling.AsSpan(group * _hours, _hours);
        var holding = _holding.AsSpan(group * _hours, _hours);
        for (var hour = 0; hour < buying.Length; hour++)
        {
            var offer = boughtPerMwh * buying[hour];
            var switched = switching * Vector.MaxNative(Vector<double>.Zero, selling[hour] - offer);
            var sale = selling[hour] - switched - holding[hour];
            offer += switched;
            stored[^1] = new(Never);
            var cheapest = Vector.MinNative(stored[0], offer) - holding[hour];
            offer = Vector.MaxNative(stored[0], offer);
            sale = Vector.MaxNative(cheapest, sale);
            profit += sale - cheapest + switched;
            for (var i = 1; i < stored.Length; i++)
            {
                var next = Vector.MinNative(stored[i], offer);
                offer = Vector.MaxNative(stored[i], offer);
                stored[i - 1] = Vector.MinNative(next, sale);
                sale = Vector.MaxNative(next, sale);
            }
        }

        return profit;
    }
}
