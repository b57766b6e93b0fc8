using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using EssGrid.Studies.Engine;
using static System.FormattableString;

namespace EssGrid.Studies.Checking;

/// <summary>
/// A place in a package, such as <c>problem.farms[3]</c>, and the checks of its members. A member's key is taken from the argument
/// as it is written, so <c>at.Number(solver.Gap, …)</c> speaks of <c>gap</c>. A null passes every check. The first fault is thrown
/// as an <see cref="UnsolvableStudyException"/>.
/// </summary>
internal sealed class Field
{
    private readonly Field? _parent;
    private readonly string? _key;
    private readonly int _index;

    public Field(string key) => _key = key;

    private Field(Field parent, string? key, int index)
    {
        _parent = parent;
        _key = key;
        _index = index;
    }

    public Field this[string key] => new(this, key, 0);

    public Field this[int index] => new(this, null, index);

    public override string ToString() =>
        _parent is null ? _key!
        : _key is null ? Invariant($"{_parent}[{_index}]")
        : $"{_parent}.{JsonNamingPolicy.SnakeCaseLower.ConvertName(_key[(_key.LastIndexOf('.') + 1)..])}";

    /// <param name="fault">What follows the place in a sentence, as in "is 5. It must be…".</param>
    [DoesNotReturn]
    public void Refuse(FormattableString fault) => throw new UnsolvableStudyException($"{this} {Invariant(fault)}");

    public void Number(double? value, Interval range, [CallerArgumentExpression(nameof(value))] string key = "")
    {
        if (value is { } number && !range.Allows(number))
        {
            this[key].RefuseNumber(number, range);
        }
    }

    public void Numbers(
        ImmutableArray<double> values, WholeRange length, Interval range, [CallerArgumentExpression(nameof(values))] string key = "") =>
        this[key].Holds(values, length, range);

    /// <summary>Checks a list of numbers that stands at this very place.</summary>
    public void Holds(ImmutableArray<double> values, WholeRange length, Interval range)
    {
        HasLength(values.Length, length);
        for (var i = 0; i < values.Length; i++)
        {
            if (!range.Allows(values[i]))
            {
                this[i].RefuseNumber(values[i], range);
            }
        }
    }

    public void Whole(int? value, WholeRange range, [CallerArgumentExpression(nameof(value))] string key = "") =>
        this[key].Holds(value, range);

    /// <summary>Checks a whole number that stands at this very place.</summary>
    public void Holds(int? value, WholeRange range)
    {
        if (value is { } number && !range.Allows(number))
        {
            Refuse($"is {number}. It must be {range.Expected}.");
        }
    }

    /// <param name="things">What there are <paramref name="count"/> of, in the plural.</param>
    public void Index(int? value, int count, string things, [CallerArgumentExpression(nameof(value))] string key = "") =>
        this[key].HoldsIndex(value, count, things);

    public void Indices(
        ImmutableArray<int>? values, WholeRange length, int count, string things,
        [CallerArgumentExpression(nameof(values))] string key = "") =>
        Each(values, length, (value, at) => at.HoldsIndex(value, count, things), key);

    public void Length<T>(ImmutableArray<T> items, WholeRange length, [CallerArgumentExpression(nameof(items))] string key = "") =>
        this[key].HasLength(items.Length, length);

    public void Part<T>(T? part, Action<T, Field> check, [CallerArgumentExpression(nameof(part))] string key = "")
    {
        if (part is not null)
        {
            check(part, this[key]);
        }
    }

    public void Each<T>(
        ImmutableArray<T> items, WholeRange length, Action<T, Field> check, [CallerArgumentExpression(nameof(items))] string key = "")
    {
        var list = this[key];
        list.HasLength(items.Length, length);
        for (var i = 0; i < items.Length; i++)
        {
            check(items[i], list[i]);
        }
    }

    public void Each<T>(
        ImmutableArray<T>? items, WholeRange length, Action<T, Field> check, [CallerArgumentExpression(nameof(items))] string key = "")
    {
        if (items is { } given)
        {
            Each(given, length, check, key);
        }
    }

    /// <param name="rule">A sentence that says what would be right.</param>
    public void Require<T>(T value, bool holds, FormattableString rule, [CallerArgumentExpression(nameof(value))] string key = "")
    {
        if (!holds)
        {
            this[key].Refuse($"is {(object?)value ?? "missing"}. {rule}");
        }
    }

    public void Rising<T>(ImmutableArray<T> values, bool mayRepeat = false, [CallerArgumentExpression(nameof(values))] string key = "")
        where T : IComparable<T> => this[key].Rises(values, mayRepeat);

    /// <summary>Checks a list that stands at this very place.</summary>
    public void Rises<T>(ImmutableArray<T> values, bool mayRepeat)
        where T : IComparable<T>
    {
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i].CompareTo(values[i - 1]) < (mayRepeat ? 0 : 1))
            {
                this[i].Refuse($"is {values[i]}, after {values[i - 1]}. The list must rise.");
            }
        }
    }

    /// <param name="identity">What no two items may share.</param>
    public void Distinct<T, TKey>(
        ImmutableArray<T> items, Func<T, TKey> identity, [CallerArgumentExpression(nameof(items))] string key = "")
    {
        var seen = new HashSet<TKey>();
        foreach (var (index, item) in items.Index().Where(each => !seen.Add(identity(each.Item))))
        {
            this[key][index].Refuse($"repeats {identity(item)}. Each may stand only once.");
        }
    }

    /// <param name="share">An item's probability, or its part of a whole.</param>
    public void AddUpToOne<T>(ImmutableArray<T> items, Func<T, double> share, [CallerArgumentExpression(nameof(items))] string key = "")
    {
        if (!items.IsEmpty && items.Sum(share) is var sum && Math.Abs(sum - 1) > 1e-8)
        {
            this[key].Refuse($"has shares that add up to {Interval.Text(sum)}. They must add up to 1.");
        }
    }

    [DoesNotReturn]
    public void RefuseNumber(double value, Interval range)
    {
        var expected = Math.Abs(value) > range.Largest ? $"no larger than {Interval.Text(range.Largest)}" : range.Expected;
        Refuse($"is {value}. It must be {expected}.");
    }

    private void HoldsIndex(int? value, int count, string things)
    {
        if (value < 0 || value >= count)
        {
            Refuse($"is {value}. It must be an index, from 0, of one of the {count} {things}.");
        }
    }

    private void HasLength(int found, WholeRange length)
    {
        if (!length.Allows(found))
        {
            Refuse($"has {found} {(found == 1 ? "item" : "items")}. It must have {length.Expected}.");
        }
    }
}
