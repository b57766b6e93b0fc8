using System.Text.Json;
using System.Text.Json.Nodes;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.StudyFiles;

/// <summary>What a value of a study may be. One declaration gives the checks, the typed value and the JSON Schema.</summary>
internal abstract class Shape<T>
{
    /// <summary>What the value must be, as in "a number above 0".</summary>
    public abstract string Expected { get; }

    /// <summary>How well a value's form suits this shape among alternatives; 0 for not at all.</summary>
    public abstract int Fit(Node node);

    /// <summary>Reports what is wrong with the value, and then gives the type's default or a mapping's sound parts.</summary>
    public abstract T Read(StudyKey key);

    public abstract JsonObject Schema();

    /// <summary>A default value as the study would write it, or null if it has no simple form.</summary>
    public virtual JsonNode? Write(T value) => null;

    /// <summary>
    /// Goes on from a value that has no fault: converts it, checks one part against another, or reads the file that it names.
    /// The step may report faults on the key or throw <see cref="Input.BadInputException"/>; the result is then the type's default.
    /// </summary>
    public Shape<TNext> Then<TNext>(Func<T, StudyKey, TNext> step) => new ThenShape<T, TNext>(this, step);

    public Shape<TNext> Select<TNext>(Func<T, TNext> convert) => Then((value, _) => convert(value));

    /// <summary>Adds a check that runs on a value with no other fault.</summary>
    public Shape<T> Check(Action<T, StudyKey> check) =>
        Then((value, key) =>
        {
            check(value, key);
            return value;
        });

    public Shape<ImmutableArray<T>> List(int min = 1, int max = YamlTree.MaxValues) => new ListShape<T>(this, min, max);

    /// <summary>A list, or one value that stands for a list of one.</summary>
    public Shape<ImmutableArray<T>> OneOrList(int min = 1, int max = YamlTree.MaxValues) =>
        Shape.Either(Select(ImmutableArray.Create), List(min, max));

    /// <summary>A mapping whose keys the user chooses, in the order written.</summary>
    /// <param name="instead">The shape of the values of some names, where that is not this one. The schema knows only this one.</param>
    public Shape<ImmutableArray<KeyValuePair<string, T>>> Named(Func<string, Shape<T>?>? instead = null) => new NamedShape<T>(this, instead);

    protected T Refuse(StudyKey key, string hint = "")
    {
        key.Refuse($"It must be {Expected}.{(hint.Length > 0 ? " " : "")}{hint}");
        return default!;
    }
}

/// <summary>The shapes from which a kind declares its keys.</summary>
internal static class Shape
{
    /// <summary>Any finite number; narrow it with <see cref="NumberShape.AtLeast"/> and its siblings.</summary>
    public static NumberShape Number { get; } = In(Interval.Any);

    public static NumberShape Positive { get; } = In(Interval.Positive);

    public static NumberShape NonNegative { get; } = In(Interval.NonNegative);

    public static NumberShape Fraction { get; } = In(Interval.Fraction);

    public static NumberShape Efficiency { get; } = In(Interval.Efficiency);

    public static Shape<string> Text { get; } = new TextShape();

    public static Shape<bool> Flag { get; } = new FlagShape();

    /// <summary>The name of a file that exists, to be read through <see cref="StudyKey.Files"/>.</summary>
    public static Shape<string> File { get; } = Text.Then(StudyPaths.Locate);

    /// <summary>For a range that a silo holds a package to as well.</summary>
    public static NumberShape In(Interval range) => new(range);

    /// <inheritdoc cref="In(Interval)"/>
    public static Shape<int> In(WholeRange range) => Integer(range.Least, range.Most);

    public static Shape<int> Integer(int min, int max) => new IntegerShape<int>(min, max);

    /// <summary>One of some words.</summary>
    public static Shape<string> Word(params string[] words) => Choice([.. words.Select(word => (word, word))]);

    /// <summary>A member of an enum, written as <c>all-days</c> for <c>AllDays</c>.</summary>
    public static Shape<T> Choice<T>()
        where T : struct, Enum =>
        Choice([.. Enum.GetValues<T>().Select(value => (JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()), value))]);

    public static Shape<T> Choice<T>(params (string Word, T Value)[] choices) => new ChoiceShape<T>(choices);

    /// <summary>A mapping with fixed keys.</summary>
    /// <param name="declare">
    /// Asks for every key, unconditionally, and puts the values in a record. It is also run with default values (null, 0), to list
    /// the keys and where a value is at fault, so anything that computes belongs in <see cref="Shape{T}.Then"/>.
    /// </param>
    public static Shape<T> Mapping<T>(Func<Keys, T> declare) => new MappingShape<T>(declare);

    /// <summary>Alternatives, told apart by their form: number, word, list, or the keys of a mapping.</summary>
    public static Shape<T> Either<T>(params Shape<T>[] alternatives) => new EitherShape<T>(alternatives);
}
