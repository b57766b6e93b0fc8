using System.Numerics.Tensors;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>Chooses the few lazy rows and lazy columns that a period's program needs, by marking their keys in the basis.</summary>
internal sealed class Screening(
    PeriodInputs inputs, PeriodProgram program, PeriodDispatch dispatch, PeriodPrices prices, Basis basis, double typicalPrice)
{
    private const double ToleranceMw = 1e-6;

    private readonly Statement _statement = inputs.Statement;
    private readonly Shortlist _found = new();
    private readonly double[] _amounts = inputs.NewHours();

    /// <summary>Columns of one name compete for a place with each other alone.</summary>
    private readonly Column[][] _lazyColumns = [.. inputs.Statement.LazyColumns.GroupBy(column => column.Name, (_, alike) => alike.ToArray())];

    /// <summary>Admits what the solution shows to be missing, the most pressing of each hour first. False where nothing is.</summary>
    public bool Admit(ReadOnlySpan<double> capacities, int round)
    {
        FindBrokenRows(capacities);
        var admitted = AdmitFound(int.MaxValue, BasisStatus.Basic);
        foreach (var alike in _lazyColumns)
        {
            foreach (var column in alike)
            {
                FindGains(column);
            }

            admitted |= AdmitFound(2 * Shortlist.MostPerHour(round), BasisStatus.AtLower);
        }

        return admitted;
    }

    private void FindBrokenRows(ReadOnlySpan<double> capacities)
    {
        foreach (var row in _statement.LazyRows)
        {
            FindBreaches(row, capacities);
        }

        foreach (var part in program.Parts)
        {
            foreach (var row in part.Rows)
            {
                if (row.IsLazy)
                {
                    FindBreaches(row, capacities);
                }
            }
        }
    }

    private void FindBreaches(Row row, ReadOnlySpan<double> capacities)
    {
        var excess = _amounts.AsSpan();
        inputs.FillSide(row, row.Side.SizeAt(capacities), excess);
        TensorPrimitives.Negate(excess, excess);
        foreach (ref readonly var term in row.Terms)
        {
            if (dispatch.Running.Has(term.Column.Index))
            {
                inputs.AddTerm(term, dispatch.Running[term.Column.Index], excess);
            }
        }

        for (var hour = row.FirstHour; hour < inputs.Hours; hour++)
        {
            if ((row.Sense != Sense.AtLeast && excess[hour] > ToleranceMw / 10) || (row.Sense != Sense.AtMost && excess[hour] < -ToleranceMw / 10))
            {
                Note(hour, 0, row.Key);
            }
        }
    }

    private void FindGains(Column column)
    {
        var tolerance = 1e-7 * typicalPrice;
        var reducedCosts = prices.ReducedCosts(column);
        if (!Lanes.AnyBelow(reducedCosts, -tolerance))
        {
            return;
        }

        inputs.FillUpper(column, 1, _amounts);
        for (var hour = 0; hour < inputs.Hours; hour++)
        {
            if (reducedCosts[hour] < -tolerance && _amounts[hour] > 0)
            {
                Note(hour, -reducedCosts[hour] * (1 + (1e-6 * _amounts[hour])), column.Key);
            }
        }
    }

    private void Note(int hour, double merit, int statementKey)
    {
        var key = inputs.FirstKey + statementKey + hour;
        if (basis[key] == BasisStatus.Absent)
        {
            _found.Note(hour, merit, key);
        }
    }

    private bool AdmitFound(int mostPerHour, BasisStatus status)
    {
        var admitted = _found.Take(mostPerHour);
        foreach (var (_, key) in admitted)
        {
            basis[key] = status;
        }

        return !admitted.IsEmpty;
    }
}
