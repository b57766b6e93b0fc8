using System.Runtime.InteropServices;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// Writes columns of a statement, and then rows, into a warm program, hour by hour. It leaves out what can make no difference:
/// a column that must be 0, and a row that its columns' bounds keep from binding.
/// </summary>
internal sealed class StatementWriter(PeriodInputs inputs, WarmProgram warm, Basis basis)
{
    public const int Absent = -1;

    private readonly int _hours = inputs.Hours;
    private readonly double[] _lower = inputs.NewHours();
    private readonly double[] _upper = inputs.NewHours();
    private readonly double[] _side = inputs.NewHours();
    private readonly List<Term> _terms = [];

    /// <summary>For each column of the statement that was written, its column of the program in each hour.</summary>
    public SparseHours<int> Columns { get; } = new(inputs.Statement.Columns.Count, inputs.Hours);

    /// <summary>The same for the rows.</summary>
    public SparseHours<int> Rows { get; } = new(inputs.Statement.Rows.Count, inputs.Hours);

    public void Clear()
    {
        Columns.Clear();
        Rows.Clear();
    }

    /// <summary>A lazy column is written in the hours whose keys the basis holds. Returns where each hour went.</summary>
    public ReadOnlySpan<int> Add(Column column, ReadOnlySpan<double> costs, ReadOnlySpan<double> capacities)
    {
        var key = inputs.FirstKey + column.Key;
        var size = column.Upper.SizeAt(capacities);
        inputs.Fill(column.Lower, size, _lower);
        inputs.FillUpper(column, size, _upper);
        var places = Columns.Start(column.Index, Absent)[.._hours];
        for (var hour = 0; hour < places.Length; hour++)
        {
            var (lower, upper) = (_lower[hour], _upper[hour]);
            var isNeeded = upper > 0 || lower != 0
                ? !column.IsLazy || basis[key + hour] != BasisStatus.Absent
                : basis[key + hour] == BasisStatus.Basic;
            if (isNeeded)
            {
                places[hour] = warm.AddColumn(key + hour, costs[hour], lower, double.MaxNative(lower, upper));
            }
        }

        return places;
    }

    /// <summary>Returns where each hour went; nothing where none did.</summary>
    /// <param name="evenIfLazy">Else a lazy row is written in the hours whose keys the basis holds.</param>
    public ReadOnlySpan<int> Add(Row row, ReadOnlySpan<double> capacities, bool evenIfLazy = false)
    {
        var key = inputs.FirstKey + row.Key;
        var onlyIfHeld = row.IsLazy && !evenIfLazy;
        var isHeld = !basis.AllAbsent(key, _hours);
        if ((onlyIfHeld && !isHeld) || (!GatherTerms(row) && !isHeld))
        {
            return default;
        }

        inputs.FillSide(row, row.Side.SizeAt(capacities), _side);
        if (row.Sense != Sense.Exactly)
        {
            FindRanges();
        }

        var places = Rows.Start(row.Index, Absent)[.._hours];
        var first = Math.Max(row.FirstHour, inputs.FirstHourOf(row.Part));
        for (var hour = 0; hour < places.Length; hour++)
        {
            if (hour < first)
            {
                basis[key + hour] = BasisStatus.Absent;
            }
            else if (!onlyIfHeld || basis[key + hour] != BasisStatus.Absent)
            {
                places[hour] = AddIfItMayBind(row, key + hour, hour);
            }
        }

        SetEntries(places);
        return places;
    }

    /// <summary>Notes the terms whose columns were written. False where the row only repeats the bound of a host with no guest.</summary>
    private bool GatherTerms(Row row)
    {
        _terms.Clear();
        foreach (ref readonly var term in row.Terms)
        {
            if (Columns.Has(term.Column.Index))
            {
                _terms.Add(term);
            }
        }

        return !(row.Terms is [{ Column: var host }, ..] && host.SharingRow == row && (_terms.Count == 0 || (_terms.Count == 1 && _terms[0].Column == host)));
    }

    /// <summary>The least and the most that the terms can add up to.</summary>
    private void FindRanges()
    {
        var lowerBounds = warm.Program.ColumnLower;
        var upperBounds = warm.Program.ColumnUpper;
        var least = _lower.AsSpan(0, _hours);
        var most = _upper.AsSpan(0, _hours);
        least.Clear();
        most.Clear();
        foreach (var term in CollectionsMarshal.AsSpan(_terms))
        {
            var columns = Columns[term.Column.Index];
            for (var hour = 0; hour < least.Length; hour++)
            {
                if (term.HourIn(hour, least.Length) is >= 0 and var earlier && columns[earlier] is >= 0 and var column)
                {
                    var coefficient = inputs.At(term.Coefficient, hour);
                    var (one, other) = (coefficient * lowerBounds[column], coefficient * upperBounds[column]);
                    least[hour] += double.MinNative(one, other);
                    most[hour] += double.MaxNative(one, other);
                }
            }
        }
    }

    /// <summary>The simplex needs finite bounds, so an open side lies just past what the terms can reach.</summary>
    private int AddIfItMayBind(Row row, int key, int hour)
    {
        var side = _side[hour];
        if (row.Sense == Sense.Exactly)
        {
            return warm.AddRow(key, side, side);
        }

        var mayBind = row.Sense == Sense.AtMost ? _upper[hour] > side : _lower[hour] < side;
        if (!mayBind && basis[key] is BasisStatus.Basic or BasisStatus.Absent)
        {
            basis[key] = BasisStatus.Absent;
            return Absent;
        }

        return row.Sense == Sense.AtMost
            ? warm.AddRow(key, Math.Min(_lower[hour], side) - 1, side)
            : warm.AddRow(key, side, Math.Max(_upper[hour], side) + 1);
    }

    private void SetEntries(ReadOnlySpan<int> rows)
    {
        var program = warm.Program;
        foreach (var term in CollectionsMarshal.AsSpan(_terms))
        {
            var columns = Columns[term.Column.Index];
            for (var hour = 0; hour < rows.Length; hour++)
            {
                if (rows[hour] >= 0 && term.HourIn(hour, rows.Length) is >= 0 and var earlier && columns[earlier] >= 0)
                {
                    program.Set(rows[hour], columns[earlier], inputs.At(term.Coefficient, hour));
                }
            }
        }
    }
}
