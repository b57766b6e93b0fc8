namespace EssGrid.Studies.Grid.Stating;

/// <summary>The columns and rows of one thing, such as a unit or a limit.</summary>
/// <param name="capacities">
/// Where the plan sizes it: the capacities that scale all its bounds. Its rows then hold its own columns alone, so it can be left out,
/// and its profit at any prices is its coefficient in a cut.
/// </param>
internal sealed class Part(Statement statement, string name, ImmutableArray<int> capacities)
{
    public string Name => name;

    public int Hours => statement.Hours;

    public ImmutableArray<int> Capacities => capacities;

    public bool IsSized => !capacities.IsEmpty;

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>Whether the statement's <see cref="Statement.Shortcut"/> finds its profit.</summary>
    public bool HasShortcut { get; set; }

    /// <summary>Where its rows keep it idle until some column first has room: that column. The fast path leaves the hours before out.</summary>
    public Column? IdlesUntil { get; set; }

    /// <summary>Where its rows tie hours together: how it can help in a search for the hours that are plainly safe. Without one it idles.</summary>
    /// <remarks>It takes the capacities in service.</remarks>
    public Func<double[], Leeway>? Leeway { get; set; }

    /// <summary>The basis key that says whether it is in the program. Those of its columns and rows follow, up to <see cref="EndKey"/>.</summary>
    public int Key { get; set; }

    public int EndKey { get; set; }

    public Column Column(string name, Bound upTo) => Column(name, 0, upTo);

    public Column Column(string name, Hourly from, Bound upTo)
    {
        var column = new Column(this, statement.Columns.Count, name, from, upTo);
        statement.Columns.Add(column);
        Columns.Add(column);
        return column;
    }

    public Column Given(string name, Hourly amount) => Column(name, amount, amount);

    public Row Require(Constraint constraint)
    {
        var row = new Row(this, statement.Rows.Count, constraint.Sense, constraint.Side);
        statement.Rows.Add(row);
        Rows.Add(row);

        // In a period of one hour, the hour before that wraps around is the hour itself.
        var terms = constraint.Sum.Summands
            .Select(term => term.Wraps && Hours == 1 ? new(term.Column, term.Coefficient) : term)
            .Where(term => term.Lag < Hours)
            .AggregateBy(term => term with { Coefficient = 0 }, default(Hourly), (sum, term) => sum + term.Coefficient);
        foreach (var (term, coefficient) in terms.Where(term => !term.Value.IsZero))
        {
            row.Add(term with { Coefficient = coefficient });
        }

        return row;
    }

    /// <summary>Names what the schedule shows of it. A sum is of one hour's columns, with constant coefficients; one that is null is left out.</summary>
    public void Reports(string subject, params ReadOnlySpan<(string Quantity, Expression? Sum)> readings)
    {
        foreach (var (quantity, sum) in readings)
        {
            if (sum is not null)
            {
                statement.Readings.Add(($"{subject}/{quantity}", sum));
            }
        }
    }

    /// <summary>The sum of its capacities.</summary>
    public double SizeAt(ReadOnlySpan<double> capacitiesInService)
    {
        var size = 0.0;
        foreach (var capacity in capacities)
        {
            size += capacitiesInService[capacity];
        }

        return size;
    }
}
