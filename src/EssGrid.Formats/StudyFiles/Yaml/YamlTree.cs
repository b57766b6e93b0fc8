using System.Text.RegularExpressions;
using EssGrid.Formats.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EssGrid.Formats.StudyFiles;

/// <summary>Builds nodes from YAML's events, within limits on depth and on what aliases expand to.</summary>
internal sealed partial class YamlTree
{
    public const int MaxDepth = 32;
    public const int MaxValues = 1_000_000;

    private readonly Dictionary<AnchorName, (Node Node, int Values)> _anchors = [];
    private readonly Stack<NodeEvent> _open = [];
    private readonly Parser _parser;
    private readonly Place _source;
    private readonly bool _isOverride;
    private readonly Diagnostics _diagnostics;
    private int _values;

    private YamlTree(string text, Place source, bool isOverride, Diagnostics diagnostics) =>
        (_parser, _source, _isOverride, _diagnostics) = (new Parser(new StringReader(text)), source, isOverride, diagnostics);

    /// <summary>The one document of a text, or null if it holds none.</summary>
    /// <exception cref="BadInputException">The text is not YAML.</exception>
    public static Node? Parse(string text, Place source, bool isOverride, Diagnostics diagnostics)
    {
        var tree = new YamlTree(text, source, isOverride, diagnostics);
        try
        {
            return tree.ReadDocument();
        }
        catch (Exception error) when (YamlSyntax.IsSyntaxError(error))
        {
            var line = (int)((error as YamlException)?.Start.Line ?? tree._parser.Current?.End.Line ?? 1);
            var bracket = tree._open.FirstOrDefault(IsBracketed);
            var (at, message) = YamlSyntax.Explain(text, line, error.Message, (int?)bracket?.Start.Line);
            throw new BadInputException(tree.At(at), message);
        }
    }

    private static bool IsBracketed(NodeEvent start) =>
        start is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow };

    private Place At(long line) => _isOverride ? _source : _source with { Line = (int)line };

    private Node? ReadDocument()
    {
        _parser.Consume<StreamStart>();
        Node? document = null;
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var node = ReadNode();
            _parser.Consume<DocumentEnd>();
            if (node is not ScalarNode { IsBlank: true })
            {
                document = document is null
                    ? node
                    : throw new BadInputException(
                        At(start.Start.Line), "A second document starts here. A file holds one study: remove the '---'.");
            }
        }

        return document;
    }

    private Node ReadNode()
    {
        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Resolve(alias);
        }

        var start = _parser.Consume<NodeEvent>();
        var place = At(start.Start.Line);
        var valuesBefore = _values;
        Count(1, place);
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
        {
            _diagnostics.Fault(
                place, $"The tag {Wording.Quote(start.Tag.Value)} means nothing in a study. Remove it, or put the text in quotes.");
        }

        if (_open.Count >= MaxDepth)
        {
            throw new BadInputException(place, $"Values are nested more than {MaxDepth} deep. No study needs that: check the brackets.");
        }

        _open.Push(start);
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style == ScalarStyle.Plain),
            SequenceStart => ReadList(place),
            _ => ReadMapping(place),
        };
        _open.Pop();
        node = _isOverride ? node with { IsOverride = true } : node;
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _values - valuesBefore);
        }

        return node;
    }

    private Node Resolve(AnchorAlias alias)
    {
        var place = At(alias.Start.Line);
        if (!_anchors.TryGetValue(alias.Value, out var anchored))
        {
            throw new BadInputException(
                place, $"{Wording.Quote("*" + alias.Value.Value)} refers to no earlier '&' anchor. If it is text, put it in quotes.");
        }

        Count(anchored.Values, place);
        return anchored.Node;
    }

    private void Count(int values, Place place)
    {
        _values += values;
        if (_values > MaxValues)
        {
            throw new BadInputException(
                place,
                $"The study holds more than {Wording.Number(MaxValues)} values, aliases included. Put long series in files of their own.");
        }
    }

    private ListNode ReadList(Place place)
    {
        var items = ImmutableArray.CreateBuilder<Node>();
        var scalars = new List<Scalar>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            if (_parser.Accept<Scalar>(out var scalar) && scalar.Style == ScalarStyle.Plain)
            {
                scalars.Add(scalar);
            }

            items.Add(ReadNode());
        }

        RefuseDecimalCommas(scalars);
        return new(place, items.ToImmutable());
    }

    /// <summary>
    /// YAML reads <c>[0,85, 0,9]</c> as four numbers. The signs of it are pairs joined by a bare comma in a list that
    /// otherwise has spaces, and a leading zero as in <c>[1,05]</c>.
    /// </summary>
    private void RefuseDecimalCommas(List<Scalar> items)
    {
        var pairs = Enumerable.Range(1, Math.Max(0, items.Count - 1)).ToList();
        var joined = pairs.Where(i => IsJoined(items[i - 1], items[i])).ToList();
        var isSpaced = pairs.Any(i => items[i].Start.Line == items[i - 1].End.Line && items[i].Start.Index > items[i - 1].End.Index + 1);
        var onlyPairs = joined.Zip(joined.Skip(1)).All(next => next.Second > next.First + 1);
        var suspect = joined.FirstOrDefault(i => (isSpaced && onlyPairs) || items[i].Value is ['0', _, ..]);
        if (suspect > 0)
        {
            RefuseComma(items[suspect - 1], items[suspect]);
        }
    }

    private static bool IsJoined(Scalar left, Scalar right) =>
        right.Start.Index == left.End.Index + 1 && WholePart().IsMatch(left.Value) && FractionPart().IsMatch(right.Value);

    private void RefuseComma(Scalar left, Scalar right) =>
        _diagnostics.Fault(
            At(left.Start.Line),
            $"{Wording.Quote($"{left.Value},{right.Value}")} reads as two values, because a comma inside brackets separates them. "
            + "Write decimals with a point, thousands without a separator, and a space after each comma between values.");

    private MappingNode ReadMapping(Place place)
    {
        var entries = new OrderedDictionary<string, Entry>();
        var merged = new List<Entry>();
        Scalar? lastValue = null;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            _parser.Accept<Scalar>(out var keyEvent);
            var key = ReadNode();
            _parser.Accept<Scalar>(out var valueEvent);
            var value = ReadNode();
            if (lastValue is not null && keyEvent is not null && IsJoined(lastValue, keyEvent))
            {
                RefuseComma(lastValue, keyEvent);
            }
            else if (key is not ScalarNode { Text: var name })
            {
                _diagnostics.Fault(key.Place, $"A key is {key.Describe()} here. Write each key as a name, a colon and a space.");
            }
            else if (name == "<<")
            {
                merged.AddRange(Merged(value));
            }
            else if (!entries.TryAdd(name, new(name, key.Place, value)))
            {
                var first = _isOverride ? "" : $" (first on line {entries[name].Place.Line})";
                _diagnostics.Fault(key.Place, $"The key {Wording.Quote(name)} is given twice{first}. Keep one.");
            }

            lastValue = valueEvent;
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new(place, [.. entries.Values]);
    }

    private IEnumerable<Entry> Merged(Node value)
    {
        var sources = value is ListNode list ? list.Items : [value];
        if (sources.Any(source => source is not MappingNode))
        {
            _diagnostics.Fault(value.Place, "'<<' copies the keys of a mapping. Write '<<: *name', with '&name' on an earlier mapping.");
        }

        return sources.OfType<MappingNode>().SelectMany(source => source.Entries);
    }

    [GeneratedRegex("^[-+]?[0-9]+$")]
    private static partial Regex WholePart();

    [GeneratedRegex("^[0-9]+([eE][-+]?[0-9]+)?$")]
    private static partial Regex FractionPart();
}
