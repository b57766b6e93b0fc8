using System.Runtime.InteropServices;

namespace EssGrid.Studies.Grid.Stating;

/// <summary>A constraint that holds in every hour of a period.</summary>
internal sealed class Row(Part part, int index, Sense sense, Bound side)
{
    private readonly List<Term> _terms = [];

    public Part Part => part;

    /// <summary>Its place among the statement's rows.</summary>
    public int Index => index;

    public Sense Sense => sense;

    public Bound Side => side;

    /// <summary>Those of the columns that are chosen. A given column only moves the side.</summary>
    public ReadOnlySpan<Term> Terms => CollectionsMarshal.AsSpan(_terms);

    /// <summary>How many hours back its furthest term lies.</summary>
    public int Reach { get; private set; }

    public int FirstHour { get; private set; }

    public bool IsLazy { get; private set; }

    /// <summary>Null unless some inputs leave no way to meet it; then it tells a user why.</summary>
    public Func<Breach, string>? Explain { get; private set; }

    /// <summary>What a MW more at a bus would add to it. The buses' prices follow from that.</summary>
    public Func<int, double>? PerMwInjected { get; set; }

    /// <summary>Whether it only adds up the balances of some buses, and so is not needed where each bus has its own.</summary>
    public bool SumsBalances { get; set; }

    /// <summary>The basis key of its first hour, counted from the period's first key.</summary>
    public int Key { get; set; }

    public Row FromSecondHour()
    {
        FirstHour = 1;
        return this;
    }

    /// <summary>It seldom binds, so the fast path leaves it out until a dispatch breaks it.</summary>
    public Row Lazy()
    {
        IsLazy = true;
        return this;
    }

    /// <param name="explain">Null where these inputs always leave a way to meet it.</param>
    public Row MayFail(Func<Breach, string>? explain)
    {
        Explain = explain;
        return this;
    }

    /// <summary>Each column and hour may be added once only.</summary>
    public void Add(Term term)
    {
        term.Column.Enter(this, term);
        Reach = Math.Max(Reach, term.Lag);
        if (!term.Column.IsGiven)
        {
            _terms.Add(term);
        }
    }
}

/// <summary>How a limit that cannot be met stands in one hour, in the dispatch that comes closest.</summary>
/// <param name="Excess">How far it is above its upper side, or where negative, below its lower one.</param>
/// <param name="ValueOf">An amount's value in that hour.</param>
internal sealed record Breach(double Excess, Func<Hourly, double> ValueOf);
