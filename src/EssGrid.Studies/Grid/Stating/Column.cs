using System.Runtime.InteropServices;

namespace EssGrid.Studies.Grid.Stating;

/// <summary>A quantity that has a value in every hour of a period, with all that it costs, injects and counts toward.</summary>
internal sealed class Column(Part part, int index, string name, Hourly lower, Bound upper) : Expression
{
    private readonly List<(Row Row, Term Term)> _entries = [];

    public Part Part => part;

    /// <summary>Its place among the statement's columns.</summary>
    public int Index => index;

    public string Name => name;

    /// <summary>The size that scales the upper bound scales this too.</summary>
    public Hourly Lower => lower;

    public Bound Upper => upper;

    /// <summary>Whether nothing about it is chosen, as with a load.</summary>
    public bool IsGiven { get; } = upper == lower;

    /// <summary>For each unit of it, in each hour.</summary>
    public Hourly Cost { get; private set; }

    public ImmutableArray<(int Bus, double Mw)> Injections { get; private set; } = [];

    public ImmutableArray<(Tally Tally, Hourly Amount)> Tallies { get; private set; } = [];

    /// <summary>Where it stands in the rows.</summary>
    public ReadOnlySpan<(Row Row, Term Term)> Entries => CollectionsMarshal.AsSpan(_entries);

    /// <summary>What each unit of it adds to the statement's <see cref="Statement.QuotaPenalty">quota</see>.</summary>
    public double Quota { get; set; }

    public bool IsLazy { get; private set; }

    public bool IsZeroInFirstHour { get; private set; }

    public bool IsZeroInLastHour { get; private set; }

    /// <summary>The column within whose upper bound this one must fit too.</summary>
    public Column? Host { get; private set; }

    /// <summary>Where this is a host: the row that holds it and its guests within its upper bound.</summary>
    public Row? SharingRow { get; private set; }

    /// <summary>The basis key of its first hour, counted from the period's first key.</summary>
    public int Key { get; set; }

    public override IEnumerable<Term> Summands => [new(this, 1)];

    /// <summary>Its sum over so many hours up to this one, as far as they lie within the period.</summary>
    public Expression OverLast(int hours) => Sum(Enumerable.Range(0, Math.Min(hours, part.Hours)).Select(lag => new Term(this, 1, lag)));

    /// <summary>Its value so many hours before this one; 0 before the period's first.</summary>
    public Expression Earlier(int hours) => Sum([new Term(this, 1, hours)]);

    public Column Injects(int bus, double mw = 1)
    {
        Injections = mw == 0 ? Injections : Injections.Add((bus, mw));
        return this;
    }

    public Column Counts(Tally tally, Hourly amount)
    {
        Tallies = amount.IsZero ? Tallies : Tallies.Add((tally, amount));
        return this;
    }

    public Column Counts(params ReadOnlySpan<Tally> tallies)
    {
        foreach (var tally in tallies)
        {
            Counts(tally, 1);
        }

        return this;
    }

    /// <param name="account">The part of the total cost under which it is reported.</param>
    public Column Costs(Tally account, Hourly amount)
    {
        Cost += amount;
        return Counts(account, amount);
    }

    /// <summary>It is 0 in most hours, so the fast path leaves it out until its price says otherwise. Its lower bound must be 0.</summary>
    public Column Lazy()
    {
        IsLazy = true;
        return this;
    }

    public Column ZeroInFirstHour()
    {
        IsZeroInFirstHour = true;
        return this;
    }

    public Column ZeroInLastHour()
    {
        IsZeroInLastHour = true;
        return this;
    }

    /// <summary>Host + this + the host's other guests ≤ the host's upper bound.</summary>
    public Column Shares(Column host)
    {
        Host = host;
        host.SharingRow ??= host.Part.Require(host <= host.Upper);
        host.SharingRow.Add(new(this, 1));
        return this;
    }

    /// <summary>What a unit of it adds to a tally whose amounts do not change by the hour.</summary>
    public double AmountOf(Tally tally)
    {
        var sum = 0.0;
        foreach (var (each, amount) in Tallies)
        {
            sum += each == tally ? amount.Constant : 0;
        }

        return sum;
    }

    public void Enter(Row row, Term term) => _entries.Add((row, term));
}
