namespace EssGrid.Core.Batteries;

/// <summary>
/// The least cost of the steps still ahead as a function of the stored energy, for a controller that looks ahead: convex and piecewise
/// linear, kept as its slopes in rising order. <see cref="Reset"/> it at the horizon, then <see cref="StepBack"/> to the present.
/// It reuses its memory.
/// </summary>
public sealed class CostToGo
{
    private Piece[] _pieces = new Piece[64];
    private Piece[] _spare = [];
    private int _count;
    private double _costWhenEmpty;

    /// <summary>Starts at the horizon, where each stored kWh has one value. With a value of 0 this also starts a sum.</summary>
    public void Reset(double usableKwh, double leftoverValuePerKwh = 0)
    {
        _pieces[0] = new(usableKwh, -leftoverValuePerKwh);
        _count = 1;
        _costWhenEmpty = 0;
    }

    /// <summary>Puts one more step in front: W(s) becomes the least of g(x) + W(s + x), which merges the slopes of the two.</summary>
    public void StepBack(StepCosts costs, int step, double powerKw)
    {
        RequireConvex(costs);
        double chargeKwh = 0, dischargeKwh = 0;
        double mostCharge = costs.StoredKwh(powerKw), mostDischarge = -costs.StoredKwh(-powerKw);
        foreach (var band in costs.Charge(step))
        {
            var kwh = double.MinNative(band.Kwh, mostCharge - chargeKwh);
            chargeKwh += kwh;
            _costWhenEmpty += kwh * band.Price;
            Insert(kwh, -band.Price);
        }

        foreach (var band in costs.Discharge(step))
        {
            var kwh = double.MinNative(band.Kwh, mostDischarge - dischargeKwh);
            dischargeKwh += kwh;
            Insert(kwh, -band.Price);
        }

        CutBelowEmpty(chargeKwh);
        CutAboveFull(dischargeKwh);
    }

    /// <summary>Adds a multiple of another function over the same levels, such as one scenario's by its probability.</summary>
    public void Add(CostToGo other, double weight)
    {
        Buffers.Reserve(ref _spare, _count + other._count + 1);
        int mine = 0, theirs = 0, count = 0;
        double myKwh = _pieces[0].Kwh, theirKwh = other._pieces[0].Kwh;
        while (true)
        {
            var kwh = double.MinNative(myKwh, theirKwh);
            _spare[count++] = new(kwh, _pieces[mine].Slope + (weight * other._pieces[theirs].Slope));
            (myKwh, theirKwh) = (myKwh - kwh, theirKwh - kwh);
            if ((myKwh <= 0 && ++mine == _count) || (theirKwh <= 0 && ++theirs == other._count))
            {
                break;
            }

            myKwh = myKwh <= 0 ? _pieces[mine].Kwh : myKwh;
            theirKwh = theirKwh <= 0 ? other._pieces[theirs].Kwh : theirKwh;
        }

        (_pieces, _spare, _count) = (_spare, _pieces, count);
        _costWhenEmpty += weight * other._costWhenEmpty;
    }

    public double At(double levelKwh)
    {
        var cost = _costWhenEmpty;
        for (var i = 0; i < _count && levelKwh > 0; levelKwh -= _pieces[i++].Kwh)
        {
            cost += _pieces[i].Slope * Math.Min(levelKwh, _pieces[i].Kwh);
        }

        return cost;
    }

    /// <summary>
    /// The best terminal power, positive when charging, in a step that starts at a level and is followed by this function.
    /// Of equally good powers it is the nearest to rest.
    /// </summary>
    public double BestPowerKw(StepCosts costs, int step, double powerKw, double levelKwh)
    {
        RequireConvex(costs);
        var tie = 1e-12 * costs.PriceScale;
        double chargeKwh = 0, dischargeKwh = 0, reachKwh = 0;
        foreach (var band in costs.Charge(step))
        {
            chargeKwh = Math.Max(chargeKwh, Math.Min(reachKwh += band.Kwh, LevelWorth(band.Price + tie) - levelKwh));
        }

        reachKwh = 0;
        foreach (var band in costs.Discharge(step))
        {
            dischargeKwh = Math.Max(dischargeKwh, Math.Min(reachKwh += band.Kwh, levelKwh - LevelWorth(band.Price - tie)));
        }

        return Math.Clamp(costs.PowerKw(chargeKwh - dischargeKwh), -powerKw, powerKw);
    }

    private static void RequireConvex(StepCosts costs)
    {
        if (!costs.IsConvex)
        {
            throw new ArgumentException("A cost to go needs convex steps.", nameof(costs));
        }
    }

    /// <summary>The level up to which a further stored kWh is worth more than a price.</summary>
    private double LevelWorth(double price)
    {
        var levelKwh = 0.0;
        for (var i = 0; i < _count && -_pieces[i].Slope > price; i++)
        {
            levelKwh += _pieces[i].Kwh;
        }

        return levelKwh;
    }

    private void Insert(double kwh, double slope)
    {
        if (kwh <= 0)
        {
            return;
        }

        var place = _count;
        while (place > 0 && _pieces[place - 1].Slope > slope)
        {
            place--;
        }

        if (place > 0 && _pieces[place - 1].Slope == slope)
        {
            _pieces[place - 1].Kwh += kwh;
            return;
        }

        if (_count == _pieces.Length)
        {
            Array.Resize(ref _pieces, 2 * _count);
        }

        for (var i = _count++; i > place; i--)
        {
            _pieces[i] = _pieces[i - 1];
        }

        _pieces[place] = new(kwh, slope);
    }

    private void CutBelowEmpty(double kwh)
    {
        var first = 0;
        for (; first < _count - 1 && _pieces[first].Kwh <= kwh; first++)
        {
            _costWhenEmpty += _pieces[first].Kwh * _pieces[first].Slope;
            kwh -= _pieces[first].Kwh;
        }

        _costWhenEmpty += kwh * _pieces[first].Slope;
        _pieces[first].Kwh -= kwh;
        _count -= first;
        for (var i = 0; first > 0 && i < _count; i++)
        {
            _pieces[i] = _pieces[i + first];
        }
    }

    private void CutAboveFull(double kwh)
    {
        while (_count > 1 && _pieces[_count - 1].Kwh <= kwh)
        {
            kwh -= _pieces[--_count].Kwh;
        }

        _pieces[_count - 1].Kwh = Math.Max(0, _pieces[_count - 1].Kwh - kwh);
    }

    private record struct Piece(double Kwh, double Slope);
}
