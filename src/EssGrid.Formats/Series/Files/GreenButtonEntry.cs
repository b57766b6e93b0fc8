using System.Globalization;
using System.Xml;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Series;

/// <summary>One entry of a Green Button file's Atom feed: its links, and the one ESPI resource in it.</summary>
internal sealed class GreenButtonEntry(int position, Place place)
{
    private const int MostDepth = 32;

    private readonly Dictionary<string, string> _fields = [];

    /// <summary>Counts the entries in the file's order, which its lines need not.</summary>
    public int Position => position;

    public Place Place => place;

    /// <summary>The resource's element, such as <c>ReadingType</c>; empty for one that says nothing about readings.</summary>
    public string Kind { get; private set; } = "";

    /// <summary>The addresses of the entry itself and of the collection that it is in.</summary>
    public List<string> Addresses { get; } = [];

    public string Self => Addresses.MaxBy(address => address.Length) ?? "";

    public List<string> Related { get; } = [];

    public List<Reading> Readings { get; } = [];

    /// <exception cref="XmlException">The XML is not well formed.</exception>
    public static List<GreenButtonEntry> ReadAll(RawFile file)
    {
        // A document type is skipped, so no entity is expanded and nothing is fetched.
        using var xml = XmlReader.Create(new MemoryStream(file.Bytes, writable: false), new() { DtdProcessing = DtdProcessing.Ignore });
        List<GreenButtonEntry> entries = [new(0, new(file.Path))];
        var (element, readingDepth) = ("", int.MaxValue);
        while (xml.Read())
        {
            var place = new Place(file.Path, ((IXmlLineInfo)xml).LineNumber);
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                entries[^1].Note(element, xml.Value.Trim(), isOfReading: xml.Depth > readingDepth);
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                element = xml.Depth <= MostDepth ? xml.LocalName : throw new XmlException("It is nested too deeply.", null, place.Line, 1);
                readingDepth = element == "IntervalReading" ? xml.Depth : xml.Depth <= readingDepth ? int.MaxValue : readingDepth;
                if (element == "entry" || (IsKind(element) && entries[^1].Kind.Length > 0 && entries[^1].Kind != element))
                {
                    entries.Add(new(entries.Count, place));
                }

                entries[^1].Open(xml, place.Line);
            }
        }

        return entries;
    }

    /// <summary>The text of the first element of a name.</summary>
    public string? Text(string name) => _fields.GetValueOrDefault(name);

    /// <summary>Null where there is no such element.</summary>
    public int? Whole(string name) =>
        Text(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number
        : throw new BadInputException(place, $"{name} is {Wording.Quote(text)} in this entry. It must be a whole number.");

    private static bool IsKind(string element) => element is "ReadingType" or "MeterReading" or "IntervalBlock" or "LocalTimeParameters";

    private void Open(XmlReader xml, int line)
    {
        if (IsKind(xml.LocalName))
        {
            Kind = xml.LocalName;
        }
        else if (xml.LocalName == "IntervalReading")
        {
            Readings.Add(new(line));
        }
        else if (xml.LocalName == "link" && xml.GetAttribute("href") is { Length: > 0 } address)
        {
            (xml.GetAttribute("rel") == "related" ? Related : Addresses).Add(address.TrimEnd('/'));
        }
    }

    private void Note(string element, string text, bool isOfReading)
    {
        if (!isOfReading || Readings.Count == 0)
        {
            _fields.TryAdd(element, text);
            return;
        }

        double Number() =>
            double.TryParse(text, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= InputLimits.LargestNumber
                ? number
                : throw new BadInputException(
                    place with { Line = Readings[^1].Line }, $"A reading's {element} is {Wording.Quote(text)}. Write a number.");
        Readings[^1] = element switch
        {
            "start" => Readings[^1] with { UnixSecond = Number() },
            "duration" => Readings[^1] with { Seconds = Number() },
            "value" => Readings[^1] with { Value = Number() },
            _ => Readings[^1],
        };
    }

    internal readonly record struct Reading(int Line, double? UnixSecond = null, double? Seconds = null, double? Value = null);
}
