using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>
/// The best profit that one MW of each unit can make at a period's prices. That is the unit's coefficient in a Benders cut,
/// and it holds for units that are not built, which therefore need not be in the program.
/// Sites are worked out side by side, in SIMD lanes.
/// </summary>
internal sealed class Arbitrage
{
    private const double Never = 1e200;

    private readonly GridModel _model;
    private readonly int _width;
    private readonly Vector<double>[] _buying;
    private readonly Vector<double>[] _selling;
    private readonly Vector<double>[] _stored;

    public Arbitrage(GridModel model)
    {
        _model = model;
        _width = (model.Fleet.Sites.Length + Vector<double>.Count - 1) / Vector<double>.Count;
        var longest = model.Layout.Periods.Max(period => period.Hours);
        _buying = new Vector<double>[_width * longest];
        _selling = new Vector<double>[_width * longest];
        _stored = new Vector<double>[longest + 1];
    }

    /// <summary>What a MWh discharged at a site earns, at the prices last given.</summary>
    public double Selling(int site, int hour) => _selling[(hour * _width) + (site / Vector<double>.Count)][site % Vector<double>.Count];

    public void FindProfits(PeriodInputs inputs, PeriodPrices prices, Span<double> profits)
    {
        var fleet = _model.Fleet;
        ReadPrices(inputs, prices);
        for (var design = 0; design < fleet.Designs.Length; design++)
        {
            // Profit is linear in the duration between whole hours: see StorageFleet.
            var duration = Math.Min(fleet.Designs[design].DurationHours, inputs.Hours);
            var (whole, part) = ((int)duration, duration % 1);
            for (var group = 0; group < _width; group++)
            {
                var profit = (1 - part) * Profit(group, whole, inputs.Hours);
                profit += part > 0 ? part * Profit(group, whole + 1, inputs.Hours) : Vector<double>.Zero;
                var firstSite = group * Vector<double>.Count;
                for (var lane = 0; lane < Vector<double>.Count && firstSite + lane < fleet.Sites.Length; lane++)
                {
                    profits[fleet.Unit(firstSite + lane, design)] = profit[lane];
                }
            }
        }
    }

    /// <summary>
    /// Discharge earns the nodal price, the reserve that it spares and, from a farm, the renewable price.
    /// Charge at a farm costs what the sun costs and is worth there, and is impossible without sun. Both pay the operating cost.
    /// </summary>
    private void ReadPrices(PeriodInputs inputs, PeriodPrices prices)
    {
        var (storage, margin) = (_model.Problem.Storage, _model.Problem.Policy.ReserveMargin);
        var buying = MemoryMarshal.Cast<Vector<double>, double>(_buying.AsSpan());
        var selling = MemoryMarshal.Cast<Vector<double>, double>(_selling.AsSpan());
        var perStoredMwh = 1 / storage.RoundTripEfficiency;
        for (var index = 0; index < _model.Fleet.Sites.Length; index++)
        {
            var site = _model.Fleet.Sites[index];
            var nodal = prices.Nodal[site.Bus];
            for (int hour = 0, at = index; hour < nodal.Length; hour++, at += _width * Vector<double>.Count)
            {
                var sale = nodal[hour] + (margin * prices.Reserve[hour]);
                var purchase = site.Farm is { } farm ? PriceOfSun(inputs, prices, farm, hour) : sale;
                buying[at] = (purchase + storage.OperatingCostPerMwh) * perStoredMwh;
                selling[at] = sale + (site.Farm is null ? 0 : prices.Renewable) - storage.OperatingCostPerMwh;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PriceOfSun(PeriodInputs inputs, PeriodPrices prices, int farm, int hour) => inputs.AvailableMw[farm][hour] > 0
        ? _model.Problem.Farms[farm].CostPerMwh + double.MaxNative(0, prices.FeedInValue(farm, hour) + prices.Scarcity[farm][hour])
        : Never;

    /// <summary>
    /// A dynamic program over the marginal costs of the MWh that could be in store, kept sorted. Each hour offers one more MWh at the
    /// buying price and sells the cheapest if that pays; a sale can be undone later, at its price. Only the cheapest are kept.
    /// </summary>
    private Vector<double> Profit(int group, int durationHours, int hours)
    {
        var stored = _stored.AsSpan(0, durationHours + 1);
        stored.Fill(new(Never));
        var profit = Vector<double>.Zero;
        for (var hour = 0; hour < hours; hour++)
        {
            var (offer, sale) = (_buying[(hour * _width) + group], _selling[(hour * _width) + group]);
            stored[^1] = new(Never);
            var cheapest = Vector.MinNative(stored[0], offer);
            offer = Vector.MaxNative(stored[0], offer);
            sale = Vector.MaxNative(cheapest, sale);
            profit += sale - cheapest;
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
