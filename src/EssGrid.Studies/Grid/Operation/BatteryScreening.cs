using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Model;

namespace EssGrid.Studies.Grid.Operation;

/// <summary>Keeps a battery in a period's program only while it has work to do there. On most days most have none.</summary>
internal sealed class BatteryScreening(GridModel model, Basis basis)
{
    private const int FirstAdmitted = 8;

    private readonly Arbitrage _arbitrage = new(model);
    private readonly List<(double Loss, int Unit)> _found = [];
    private readonly bool[] _working = new bool[model.Fleet.Units];

    /// <summary>Finds every unit's profit, and admits the most profitable of those that are built and missing. False where none is.</summary>
    public bool Admit(OperatedPeriod period, ReadOnlySpan<double> capacitiesMw, int round)
    {
        var (inputs, profits) = (period.Inputs, period.ProfitsPerMw);
        _arbitrage.FindProfits(inputs, period.Prices, profits);
        _found.Clear();
        for (var unit = 0; unit < profits.Length; unit++)
        {
            if (capacitiesMw[unit] > 0 && profits[unit] > 1e-8 * model.TypicalPrice && !IsPresent(inputs, unit))
            {
                _found.Add((-profits[unit] * capacitiesMw[unit], unit));
            }
        }

        _found.Sort();
        foreach (var (_, unit) in _found.Take(FirstAdmitted << Math.Min(round, 16)))
        {
            Start(inputs, unit);
        }

        return _found.Count > 0;
    }

    /// <summary>Takes out the units that stood idle, unless they set a price.</summary>
    public void Release(OperatedPeriod period)
    {
        Array.Clear(_working);
        foreach (var (column, _) in period.Dispatch.Running)
        {
            if (column.Activity == Activity.Charge)
            {
                _working[column.Element] = true;
            }
        }

        for (var unit = 0; unit < _working.Length; unit++)
        {
            if (!_working[unit] && IsPresent(period.Inputs, unit))
            {
                TryForget(period.Inputs, unit);
            }
        }
    }

    /// <summary>
    /// Takes out the units that are no longer built, unless they set a price: then one more solve, at size 0, pivots them out.
    /// </summary>
    public void ReleaseUnbuilt(PeriodInputs inputs, ReadOnlySpan<double> capacitiesMw)
    {
        for (var unit = 0; unit < capacitiesMw.Length; unit++)
        {
            if (capacitiesMw[unit] == 0 && IsPresent(inputs, unit))
            {
                TryForget(inputs, unit);
            }
        }
    }

    private bool IsPresent(PeriodInputs inputs, int unit) => !basis.AllAbsent(inputs.Keys.LevelRow(unit), inputs.Hours);

    /// <summary>Starts from the basis in which a stored MWh is worth the best price still to come.</summary>
    private void Start(PeriodInputs inputs, int unit)
    {
        var (keys, site, best) = (inputs.Keys, model.Fleet.SiteOf(unit), double.NegativeInfinity);
        var first = model.Fleet.Sites[site].Farm is { } farm ? inputs.AvailableMw[farm].IndexOfAnyExcept(0) : 0;
        for (var hour = inputs.Hours - 1; hour >= first; hour--)
        {
            var selling = _arbitrage.Selling(site, hour);
            basis[keys.LevelRow(unit) + hour] = BasisStatus.AtLower;
            basis[(selling > best ? keys.Discharge(unit) : keys.Level(unit)) + hour] = BasisStatus.Basic;
            best = Math.Max(best, selling);
        }
    }

    /// <summary>A unit with more basic variables than rows is marginal for some other row, and the basis cannot spare it.</summary>
    private void TryForget(PeriodInputs inputs, int unit)
    {
        var (first, rows) = (inputs.Keys.Charge(unit), inputs.Keys.LevelRow(unit));
        var surplus = 0;
        for (var key = first; key < rows + inputs.Hours; key++)
        {
            surplus += (basis[key] == BasisStatus.Basic ? 1 : 0) - (key >= rows && basis[key] != BasisStatus.Absent ? 1 : 0);
        }

        if (surplus > 0)
        {
            return;
        }

        for (var key = first; key < rows + inputs.Hours; key++)
        {
            basis[key] = BasisStatus.Absent;
        }
    }
}
