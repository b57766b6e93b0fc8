using System.Text;
using System.Xml;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series.Stamps;
using static System.FormattableString;

namespace EssGrid.Formats.Series;

/// <summary>Green Button XML (NAESB's ESPI), in which North American utilities give out meter readings.</summary>
internal static class GreenButtonFile
{
    /// <summary>Ten years of quarter hours in both directions are about 150 MB.</summary>
    private const int MaxBytes = 250_000_000;

    private const int Watts = 38;
    private const int WattHours = 72;

    private static readonly string[] XmlMarks = ["<?xml", "xmlns", "feed>"];

    /// <summary>Any XML, so that other XML is refused by name.</summary>
    public static bool Matches(ReadOnlySpan<byte> bytes)
    {
        var head = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 1000)]).Replace("\0", "", StringComparison.Ordinal)
            .TrimStart("ï»¿ÿþ \t\r\n".ToCharArray());
        return head.StartsWith('<') && XmlMarks.Any(mark => head.Contains(mark, StringComparison.Ordinal));
    }

    public static FileSeries Read(RawFile file, SeriesSource source)
    {
        var entries = Entries(file);
        var types = entries.FindAll(entry => entry.Kind == "ReadingType");
        var meters = entries.FindAll(entry => entry.Kind == "MeterReading");
        var localTime = entries.Find(entry => entry.Kind == "LocalTimeParameters");
        var clock = new StatedClock(Clock.Utc, localTime is null ? null : GreenButtonClock.Of(localTime));
        var all = entries.Where(entry => entry.Readings.Count > 0).GroupBy(block => OwnerOf(block, meters, types)).ToList();

        // Gas, reactive power, daily sums and demand stand beside the energy of each interval, or in its place.
        var usable = all.Where(blocks => blocks.Key.Type?.Whole("uom") is null or WattHours or Watts && HasIntervals(blocks)).ToList();
        usable = usable.FindAll(blocks => blocks.Key.Type?.Whole("uom") == WattHours) is [_, ..] energy ? energy : usable;
        if (usable.Count == 0)
        {
            throw new BadInputException(new(file.Path), all.Count == 0
                ? "The file is XML, and has no IntervalReading of Green Button. Save it as CSV, or download the interval data."
                : "The Green Button file has no readings of electricity in Wh or W, at least every hour. Download the interval data.");
        }

        var flows = usable.ConvertAll(blocks => FlowOf(blocks.Key.Type));
        string Name(string flow, int index) =>
            flows.Count(other => other == flow) > 1 ? Invariant($"{flow} {flows.Take(index + 1).Count(other => other == flow)}") : flow;
        List<FileSeries> channels = [.. usable.Select((blocks, i) => Channel(Name(flows[i], i), blocks.Key.Type, [.. blocks], clock))];
        return Channels.Pick(channels, source.Columns, "Green Button channels (delivered is import, and received export)", source);
    }

    private static List<GreenButtonEntry> Entries(RawFile file)
    {
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return file.Bytes.Length <= MaxBytes
                ? GreenButtonEntry.ReadAll(file)
                : throw new BadInputException(new(file.Path), $"XML may have {MaxBytes / 1_000_000} MB. Download a shorter span.");
        }
        catch (XmlException error)
        {
            throw new BadInputException(
                new(file.Path, error.LineNumber), $"The XML is damaged or cut short. Download it again. {Wording.Shorten(error.Message)}");
        }
    }

    /// <summary>A block belongs to a meter reading, which links to its type. Without links, the type is the last one above it.</summary>
    private static (GreenButtonEntry? Meter, GreenButtonEntry? Type) OwnerOf(
        GreenButtonEntry block, List<GreenButtonEntry> meters, List<GreenButtonEntry> types)
    {
        bool IsBelow(GreenButtonEntry meter, string address) =>
            meter.Related.Contains(address) || address.StartsWith($"{meter.Self}/IntervalBlock", StringComparison.Ordinal);
        var meter = meters.Find(meter => block.Addresses.Any(address => IsBelow(meter, address)));
        var linked = meter is null ? null : types.Find(type => meter.Related.Contains(type.Self));
        return (meter, linked ?? types.FindLast(type => type.Position < block.Position) ?? types.FirstOrDefault());
    }

    private static bool HasIntervals(IEnumerable<GreenButtonEntry> blocks) =>
        blocks.Any(block => block.Readings.Any(reading => reading.Seconds is null or <= 3600));

    private static string FlowOf(GreenButtonEntry? type) => type?.Whole("flowDirection") switch
    {
        19 => "received",
        4 => "net",
        _ => "delivered",
    };

    private static FileSeries Channel(string name, GreenButtonEntry? type, List<GreenButtonEntry> blocks, StatedClock clock)
    {
        var unit = type?.Whole("uom") switch
        {
            WattHours => SeriesUnit.Named("kWh"),
            Watts => SeriesUnit.Named("kW"),
            _ => null,
        };
        var power = type?.Whole("powerOfTenMultiplier") ?? 0;
        var divisor = power is >= -12 and <= 12
            ? Math.Pow(10, (unit is null ? 0 : 3) - power)
            : throw new BadInputException(type!.Place, Invariant($"powerOfTenMultiplier is {power}. It must be from -12 to 12."));
        var place = blocks[0].Place;
        (Sample, int) Interval(GreenButtonEntry.Reading reading)
        {
            if (reading.UnixSecond is not (>= 0 and < 1e10 and var second)
                || (reading.Seconds ?? type?.Whole("intervalLength")) is not (>= 59 and <= 3600 and var seconds))
            {
                throw new BadInputException(
                    place with { Line = reading.Line },
                    "A reading needs a start in seconds since 1970, and a duration of 60 to 3,600 seconds. Correct this one.");
            }

            var minute = Clock.UnixEpochMinute + (long)Math.Round(second / 60);
            return (new(minute, null, (reading.Value ?? double.NaN) / divisor, reading.Line), (int)Math.Round(seconds / 60));
        }

        var items = Channels.AtOneStep([.. blocks.SelectMany(block => block.Readings).Select(Interval)], unit);
        return new([name], new(items, SeriesCalendar.Dated) { AreIntervals = true, Clock = clock }, unit, place);
    }
}
