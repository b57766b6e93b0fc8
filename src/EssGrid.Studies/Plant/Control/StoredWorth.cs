using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EssGrid.Studies.Plant.Control;

/// <summary>
/// The expected worth of one more stored kWh after the present step, as a function of the level: a staircase that falls.
/// In one scenario it drops only at the prices of that scenario's offers, and the level L up to which it exceeds λ follows
/// backward in time a rule that involves no other λ: L ← clamp(L − move(λ), 0, usable). The prices and moves are the same
/// for every size of battery, so the sizes run side by side in vector lanes.
/// </summary>
internal sealed class StoredWorth(StorageTerms terms)
{
    private readonly List<StepOffers> _offers = [];
    private readonly List<(double Low, double High, double Probability)> _scenarios = [];
    private readonly List<double> _prices = [];
    private readonly List<Stair> _stairs = [];
    private double[] _movesKwh = [];
    private Vector<double>[] _edgesKwh = [];
    private int _steps;
    private double _leftoverWorth;
    private bool _hasStairs;

    /// <summary>No stored kWh is worth less than this, whatever the size and the level.</summary>
    public double Lowest { get; private set; }

    public double Highest { get; private set; }

    public void Load(Horizon horizon)
    {
        _offers.Clear();
        _scenarios.Clear();
        (_steps, _leftoverWorth, _hasStairs) = (horizon.StepsAhead, terms.LeftoverWorth(horizon), false);
        (Lowest, Highest) = (0, 0);
        for (var scenario = 0; scenario < horizon.Probabilities.Length; scenario++)
        {
            var (low, high, probability) = (_leftoverWorth, _leftoverWorth, horizon.Probabilities[scenario]);
            for (var step = _steps; step >= 1; step--)
            {
                var offers = terms.Offers(horizon.Market[step], horizon.PvKw[scenario][step]);
                (low, high) = (double.MinNative(low, offers.CheapestCharge), double.MaxNative(high, offers.DearestDischarge));
                _offers.Add(offers);
            }

            _scenarios.Add((low, high, probability));
            (Lowest, Highest) = (Lowest + (probability * low), Highest + (probability * high));
        }
    }

    /// <summary>Finds where each stair ends for one vector of batteries. <see cref="Rise"/> and <see cref="Fall"/> then walk on them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PlaceStairs(Vector<double> mostChargeKwh, Vector<double> mostDischargeKwh, Vector<double> usableKwh)
    {
        if (!_hasStairs)
        {
            ListStairs();
        }

        var edges = _edgesKwh.AsSpan(0, _stairs.Count);
        var stairs = CollectionsMarshal.AsSpan(_stairs);
        for (var i = 0; i < edges.Length; i++)
        {
            edges[i] = stairs[i].Worth < _leftoverWorth ? usableKwh : default;
        }

        var leastMove = -mostDischargeKwh;
        for (var step = 0; step < _steps; step++)
        {
            var moves = _movesKwh.AsSpan(step * edges.Length, edges.Length);
            for (var i = 0; i < edges.Length; i++)
            {
                var move = Vector.MinNative(Vector.MaxNative(new(moves[i]), leastMove), mostChargeKwh);
                edges[i] = Vector.MinNative(Vector.MaxNative(edges[i] - move, default), usableKwh);
            }
        }
    }

    /// <summary>Raises each level, at most to its limit, for as long as the next kWh is worth more than a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<double> Rise(Vector<double> levelKwh, Vector<double> limitKwh, double price)
    {
        var stairs = CollectionsMarshal.AsSpan(_stairs);
        while (true)
        {
            Vector<double> worth = new(Lowest), next = limitKwh;
            for (var i = 0; i < stairs.Length; i++)
            {
                var isOn = Vector.LessThan<double>(levelKwh, _edgesKwh[i]);
                worth += isOn & new Vector<double>(stairs[i].Height);
                next = Vector.MinNative(next, Vector.ConditionalSelect(isOn, _edgesKwh[i], limitKwh));
            }

            next = Vector.ConditionalSelect(Vector.GreaterThan<double>(worth, new(price)), next, levelKwh);
            if (next == levelKwh || next == limitKwh)
            {
                return next;
            }

            levelKwh = next;
        }
    }

    /// <summary>Lowers each level, at most to its limit, for as long as the last kWh is worth less than a price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<double> Fall(Vector<double> levelKwh, Vector<double> limitKwh, double price)
    {
        var stairs = CollectionsMarshal.AsSpan(_stairs);
        while (true)
        {
            Vector<double> worth = new(Lowest), next = limitKwh;
            for (var i = 0; i < stairs.Length; i++)
            {
                var isOn = Vector.LessThanOrEqual<double>(levelKwh, _edgesKwh[i]);
                worth += isOn & new Vector<double>(stairs[i].Height);
                next = Vector.MaxNative(next, Vector.ConditionalSelect(isOn, limitKwh, _edgesKwh[i]));
            }

            next = Vector.ConditionalSelect(Vector.LessThan<double>(worth, new(price)), next, levelKwh);
            if (next == levelKwh || next == limitKwh)
            {
                return next;
            }

            levelKwh = next;
        }
    }

    private void ListStairs()
    {
        _stairs.Clear();
        for (var scenario = 0; scenario < _scenarios.Count; scenario++)
        {
            ListPrices(scenario);
            for (var i = 1; i < _prices.Count; i++)
            {
                _stairs.Add(new(scenario, (_prices[i - 1] + _prices[i]) / 2, _scenarios[scenario].Probability * (_prices[i] - _prices[i - 1])));
            }
        }

        var count = _stairs.Count;
        _movesKwh = _movesKwh.Length < _steps * count ? new double[2 * _steps * count] : _movesKwh;
        _edgesKwh = _edgesKwh.Length < count ? new Vector<double>[2 * count] : _edgesKwh;
        for (var i = 0; i < count; i++)
        {
            var offers = Offers(_stairs[i].Scenario);
            for (var step = 0; step < offers.Length; step++)
            {
                _movesKwh[(step * count) + i] = offers[step].MoveKwh(_stairs[i].Worth);
            }
        }

        _hasStairs = true;
    }

    /// <summary>The distinct worths that a stored kWh can have in one scenario, in rising order.</summary>
    private void ListPrices(int scenario)
    {
        var (low, high, _) = _scenarios[scenario];
        _prices.Clear();
        _prices.Add(_leftoverWorth);
        foreach (ref readonly var offers in Offers(scenario))
        {
            Add(offers.StoreSurplus);
            Add(offers.StoreScheduled);
            Add(offers.CoverShortfall);
            Add(offers.SellAbove);
        }

        _prices.Sort();

        void Add(Offer offer)
        {
            if (offer.Kwh > 0 && offer.Price >= low && offer.Price <= high && !_prices.Contains(offer.Price))
            {
                _prices.Add(offer.Price);
            }
        }
    }

    /// <summary>A scenario's offers, last step first.</summary>
    private ReadOnlySpan<StepOffers> Offers(int scenario) => CollectionsMarshal.AsSpan(_offers).Slice(scenario * _steps, _steps);

    /// <param name="Worth">Between two neighbouring prices of its scenario.</param>
    /// <param name="Height">The gap between those prices, times the scenario's probability.</param>
    private readonly record struct Stair(int Scenario, double Worth, double Height);
}
