using System.Runtime.CompilerServices;
using EssGrid.Core.Networks;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// A statement's numbers in one period of one path, and its base case: the given columns have their values, and all others are 0.
/// Spans over the hours are padded, as <see cref="Lanes"/> takes them.
/// </summary>
internal sealed class PeriodInputs
{
    private readonly GridModel _model;
    private readonly double[] _ones;
    private readonly double[] _values;
    private readonly double[] _amounts;
    private readonly HourlyTable _series = new();
    private readonly HourlyTable _angles = new();
    private readonly HourlyTable _scratch = new();
    private readonly SparseHours<double> _givenInRows;

    /// <summary>All that the columns could inject where no series passes 1, and the flows that phase shifts drive.</summary>
    private readonly double _usualPlentyMw;

    public PeriodInputs(GridModel model, Statement statement, int index, int firstKey)
    {
        _model = model;
        Statement = statement;
        Index = index;
        FirstKey = firstKey;
        Start = model.Layout.Start(index);
        Hours = statement.Hours;
        _ones = NewHours();
        _ones.AsSpan(0, Hours).Fill(1);
        _values = NewHours();
        _amounts = NewHours();
        _givenInRows = new(statement.Rows.Count, Hours);
        _usualPlentyMw = 1 + Enumerable.Range(0, model.Problem.Network.Branches.Length).Sum(branch => Math.Abs(model.Network.ShiftFlowMw(branch)))
            + statement.Columns.Where(column => !column.Part.IsSized).Sum(column => column.Injections.Sum(_ => Reach(column)));

        static double Reach(Column column) => Math.Max(Math.Abs(column.Lower.At(1)), Math.Abs(column.Upper.Most.At(1)));
    }

    public Statement Statement { get; }

    public int Index { get; }

    /// <summary>The hour of the path at which it starts.</summary>
    public int Start { get; }

    public int Hours { get; }

    /// <summary>What is added to the statement's basis keys in this period.</summary>
    public int FirstKey { get; }

    public double HourWeight => _model.HourWeights[Index];

    public ReadOnlySpan<double> Ones => _ones;

    /// <summary>By bus.</summary>
    public HourlyTable InjectionsMw { get; } = new();

    /// <summary>By branch.</summary>
    public HourlyTable FlowsMw { get; } = new();

    /// <summary>The cost of the base case.</summary>
    public double Cost { get; private set; }

    /// <summary>What the base case adds to the quota.</summary>
    public double Quota { get; private set; }

    /// <summary>More than any flow, imbalance or column without a bound needs to be.</summary>
    public double PlentyMw { get; private set; }

    public double[] NewHours() => new double[Lanes.Padded(Hours)];

    public void Load(ReadOnlySpan<double> path)
    {
        LoadSeries(path);
        InjectionsMw.Reset(_model.Problem.Network.Buses.Length, Hours);
        _givenInRows.Clear();
        Cost = 0;
        Quota = 0;
        foreach (var column in Statement.GivenColumns)
        {
            AddToBaseCase(column);
        }

        _angles.CopyFrom(InjectionsMw);
        _model.Network.Solve(_angles, FlowsMw, _scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(Hourly amount, int hour) => amount.IsConstant ? amount.Constant : amount.At(_series[amount.Series][hour]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Hourly amount, double multiple, Span<double> target) =>
        Lanes.SetToSum(target, multiple * amount.Constant, _ones, multiple * amount.Scale, _series.Padded(amount.Series));

    /// <summary>A column's upper bound at a size. It is 0 in the hours in which the column has no room or no meaning.</summary>
    public void FillUpper(Column column, double size, Span<double> upper)
    {
        var amount = column.Upper.Amount;
        Fill(double.IsFinite(amount.Constant) ? amount : PlentyMw, size, upper);
        if (column.Host is { } host)
        {
            Fill(host.Upper.Amount, 1, _amounts);
            Lanes.Close(upper, _amounts);
        }

        upper[..FirstHourOf(column.Part)].Clear();
        upper[0] = column.IsZeroInFirstHour ? 0 : upper[0];
        upper[Hours - 1] = column.IsZeroInLastHour ? 0 : upper[Hours - 1];
    }

    /// <summary>The first hour in which a part may do anything.</summary>
    public int FirstHourOf(Part part)
    {
        var hour = 0;
        while (part.IdlesUntil is { } column && hour < Hours - 1 && At(column.Upper.Amount, hour) <= 0)
        {
            hour++;
        }

        return hour;
    }

    /// <summary>What a row's side, at a size, leaves to the columns that are chosen.</summary>
    public void FillSide(Row row, double size, Span<double> side)
    {
        Fill(row.Side.Amount, size, side);
        if (_givenInRows.Has(row.Index))
        {
            Lanes.Add(side, -1, _givenInRows[row.Index]);
        }
    }

    /// <summary>Adds a term of a row, with these values of its column, to the row's hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTerm(in Term term, ReadOnlySpan<double> values, Span<double> row)
    {
        if (term.IsPlain)
        {
            Lanes.Add(row, term.Coefficient.Constant, values);
            return;
        }

        for (var hour = 0; hour < Hours; hour++)
        {
            if (term.HourIn(hour, Hours) is >= 0 and var earlier)
            {
                row[hour] += At(term.Coefficient, hour) * values[earlier];
            }
        }
    }

    /// <summary>Takes what a term earns, at these prices of its row, from the costs of its column's hours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractEarnings(in Term term, ReadOnlySpan<double> prices, Span<double> costs)
    {
        if (term.IsPlain)
        {
            Lanes.Add(costs, -term.Coefficient.Constant, prices);
            return;
        }

        for (var hour = 0; hour < Hours; hour++)
        {
            if (term.HourIn(hour, Hours) is >= 0 and var earlier)
            {
                costs[earlier] -= At(term.Coefficient, hour) * prices[hour];
            }
        }
    }

    private void LoadSeries(ReadOnlySpan<double> path)
    {
        var count = _model.Outages.Series;
        _series.Reset(Math.Max(1, count), Hours);
        for (var series = 0; series < count; series++)
        {
            _model.Series(path, series, Start, Hours).CopyTo(_series[series]);
        }

        var highest = 1.0;
        foreach (var series in _model.PowerSeries)
        {
            foreach (var value in _series[series])
            {
                highest = Math.Max(highest, Math.Abs(value));
            }
        }

        PlentyMw = 4 * highest * _usualPlentyMw;
    }

    private void AddToBaseCase(Column column)
    {
        Fill(column.Lower, 1, _values);
        foreach (var (bus, mw) in column.Injections)
        {
            Lanes.Add(InjectionsMw.Padded(bus), mw, _values);
        }

        foreach (ref readonly var entry in column.Entries)
        {
            var row = entry.Row.Index;
            AddTerm(entry.Term, _values, _givenInRows.Has(row) ? _givenInRows[row] : _givenInRows.Start(row));
        }

        Quota += column.Quota * Lanes.Dot(_values, _ones);
        if (!column.Cost.IsZero)
        {
            Fill(column.Cost, 1, _amounts);
            Cost += Lanes.Dot(_values, _amounts);
        }
    }
}
