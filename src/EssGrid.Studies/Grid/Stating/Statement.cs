using EssGrid.Core;

namespace EssGrid.Studies.Grid.Stating;

/// <summary>
/// How a grid may be operated through a period, as its pieces state it: for any path and any plan. The fast path, its dual bound,
/// the extensive form and the results all read this, and know no equipment of their own.
/// </summary>
internal sealed class Statement
{
    /// <summary>A limit that may fail has a basis key for itself, and one for passing each of its sides.</summary>
    public const int KeysOfElasticLimit = 3;

    private static readonly ImmutableArray<Type> PieceTypes =
        [.. Discovery.All<IPiece>().OrderBy(piece => piece is ILimit).Select(piece => piece.GetType())];

    private readonly StageGrid _grid;
    private readonly Dictionary<Type, IPiece> _pieces = [];
    private readonly List<Part> _parts = [];

    public Statement(StageGrid grid, int hours)
    {
        _grid = grid;
        Hours = hours;
        foreach (var type in PieceTypes)
        {
            Stated(type);
        }

        Keys = NumberKeys();
        GivenColumns = [.. Columns.Where(column => column.IsGiven)];
        ChosenColumns = [.. Columns.Where(column => !column.IsGiven && !column.Part.IsSized)];
        LazyColumns = [.. ChosenColumns.Where(column => column.IsLazy)];
        StandingRows = [.. Rows.Where(row => !row.Part.IsSized)];
        LazyRows = [.. StandingRows.Where(row => row.IsLazy)];
        SizedParts = [.. _parts.Where(part => part.IsSized)];
    }

    public int Hours { get; }

    public IReadOnlyList<Part> Parts => _parts;

    public List<Column> Columns { get; } = [];

    public List<Row> Rows { get; } = [];

    /// <summary>The columns of the schedule.</summary>
    public List<(string Name, Expression Sum)> Readings { get; } = [];

    /// <summary>
    /// The one limit that spans a path's periods: over its year, the sum of each column × its <see cref="Column.Quota"/> is 0 or more,
    /// or each unit that it lacks costs this. Null where there is none.
    /// </summary>
    public double? QuotaPenalty { get; set; }

    public Func<IShortcut>? Shortcut { get; set; }

    public ImmutableArray<Column> GivenColumns { get; }

    /// <summary>The columns that are neither given nor of a sized part.</summary>
    public ImmutableArray<Column> ChosenColumns { get; }

    public ImmutableArray<Column> LazyColumns { get; }

    /// <summary>The rows that are not of a sized part.</summary>
    public ImmutableArray<Row> StandingRows { get; }

    public ImmutableArray<Row> LazyRows { get; }

    public ImmutableArray<Part> SizedParts { get; }

    /// <summary>How many basis keys a period needs, besides those that it borrows for flow limits.</summary>
    public int Keys { get; }

    /// <summary>The first of each run of keys that has one for every hour, in an order that does not depend on the hours.</summary>
    public IEnumerable<int> HourlyKeys =>
        _parts.SelectMany(part => Enumerable.Range(0, (part.EndKey - part.Key - 1) / Hours), (part, run) => part.Key + 1 + (run * Hours));

    /// <inheritdoc cref="Part" path="/param"/>
    public Part Add(string name, params ImmutableArray<int> capacities)
    {
        _parts.Add(new(this, name, capacities));
        return _parts[^1];
    }

    /// <summary>Another piece, which has stated its part by the time that this returns.</summary>
    public T Piece<T>()
        where T : IPiece => (T)Stated(typeof(T));

    private IPiece Stated(Type type)
    {
        if (!_pieces.TryGetValue(type, out var piece))
        {
            piece = _pieces[type] = (IPiece)Activator.CreateInstance(type)!;
            piece.State(this, _grid);
        }

        return piece;
    }

    private int NumberKeys()
    {
        var key = 0;
        foreach (var part in _parts)
        {
            part.Key = key++;
            foreach (var column in part.Columns.Where(column => !column.IsGiven))
            {
                column.Key = key;
                key = checked(key + Hours);
            }

            foreach (var row in part.Rows)
            {
                row.Key = key;
                key = checked(key + (row.Explain is null ? Hours : KeysOfElasticLimit * Hours));
            }

            part.EndKey = key;
        }

        return key;
    }
}
