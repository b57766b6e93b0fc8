using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using EssGrid.Core.Economics;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Consumer;
using static System.FormattableString;

namespace EssGrid.Formats.Tariffs;

/// <summary>Reads one rate of OpenEI's Utility Rate Database, as its API gives it in JSON.</summary>
internal sealed partial class UrdbReader
{
    private const int Months = 12;
    private const int Hours = 24;
    private const int LongestFile = 20_000_000;

    private readonly JsonElement _rate;
    private readonly TextFile _file;
    private readonly Diagnostics _diagnostics;

    private UrdbReader(JsonElement rate, TextFile file, Diagnostics diagnostics) => (_rate, _file, _diagnostics) = (rate, file, diagnostics);

    /// <param name="leftOut">Unmodelled fields that the user has chosen to do without.</param>
    /// <returns>A rate that means nothing if faults were reported.</returns>
    /// <exception cref="BadInputException">The file holds no single rate.</exception>
    public static UrdbRate Read(TextFile file, IReadOnlyCollection<string> leftOut, Diagnostics diagnostics)
    {
        using var document = Parse(file);
        file.WarnOfCodePage("//", diagnostics);
        var root = document.RootElement;
        var found = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("items", out var items) ? items : root;
        if (found.ValueKind == JsonValueKind.Array)
        {
            found = found.GetArrayLength() == 1
                ? found[0]
                : throw new BadInputException(
                    file.At(0), Invariant($"The file holds {found.GetArrayLength()} rates. Keep the one that applies."));
        }

        return found.ValueKind == JsonValueKind.Object && found.TryGetProperty("energyratestructure", out _)
            ? new UrdbReader(found, file, diagnostics).Read(leftOut)
            : throw new BadInputException(
                file.At(0), "The file has no 'energyratestructure'. Download the rate from the URDB API as JSON, with detail=full.");
    }

    /// <summary>Some rates quote their numbers.</summary>
    internal static double? Number(JsonElement value) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.String
        && double.TryParse(value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) <= NumberShape.Largest
            ? number
            : null;

    private static JsonDocument Parse(TextFile file)
    {
        try
        {
            return file.Text.Length > LongestFile
                ? throw new BadInputException(
                    file.At(0), Invariant($"The file is longer than the limit of {LongestFile:N0} characters. Keep one rate."))
                : JsonDocument.Parse(
                    Surrogate().Replace(file.Text, "$1?"),
                    new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false });
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                file.At((int)(error.LineNumber + 1 ?? 0)),
                "This is not valid JSON, or it gives a field twice. Download the rate from URDB again.");
        }
    }

    private static JsonElement? Field(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
        && value.ToString() != "" && !(value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0)
            ? value
            : null;

    private static JsonElement[] Items(JsonElement? list) =>
        list is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    private UrdbRate Read(IReadOnlyCollection<string> leftOut)
    {
        foreach (var (field, feature) in UrdbFields.Refused(_rate).Where(found => !leftOut.Contains(found.Field)))
        {
            Fault(field, $"is {feature}, which EssGrid does not model. To study the rate without it, list it under tariff.urdb.leave_out.");
        }

        WarnOfWhatIsNotBilled(leftOut);
        var periods = Periods("energyratestructure", "kWh");
        var slots = Schedule("energy", periods.Length);
        RefusePeriodsWithoutPrice("energyratestructure", periods, slots);
        var fuel = Monthly("fueladjustmentsmonthly");
        if (slots.Length > 0 && fuel.All(price => price == 0) && slots.All(slot => periods[slot.Period] is { HasPrice: true, Price: 0 }))
        {
            Warn("energyratestructure", "prices every kWh at 0. If energy is bought from another supplier, add its price to each 'rate'.");
        }

        TimeOfUse Priced(Func<Period, int, double> price) =>
            new([.. slots.Select(slot => new PricedSlot(slot.Slot, price(periods[slot.Period], int.Log2(slot.Slot.Months))))]);
        return new(
            Wording.Shorten(string.Join(", ", ((string?[])[Text("utility"), Text("name")]).OfType<string>())),
            Priced((period, month) => period.Price + fuel[month]),
            periods.Any(period => period.Sell != 0) ? Priced((period, _) => period.Sell) : null,
            DemandCharges(),
            FixedPerYear(),
            Amount(_rate, "demandwindow") is > 0 and var window ? window : null,
            Metering(leftOut),
            Text("country") is null or "USA",
            Amount(_rate, "peakkwcapacitymin"),
            Amount(_rate, "peakkwcapacitymax") is > 0 and var largest ? largest : null);
    }

    private void WarnOfWhatIsNotBilled(IReadOnlyCollection<string> leftOut)
    {
        foreach (var field in UrdbFields.Riders.Except(leftOut).Where(field => Field(_rate, field) is not null))
        {
            Warn(field, "lists riders or discounts as text, and they are not billed. Add those that apply to the rate's prices, "
                + "and list the field under tariff.urdb.leave_out.");
        }

        foreach (var field in leftOut.Intersect(UrdbFields.Billed).Except(["dgrules", "usenetmetering"]))
        {
            Warn(field, "is billed, though tariff.urdb.leave_out lists it. To do without it, remove it from the file.");
        }

        if (Text("servicetype") is ("Delivery" or "Energy") and var part)
        {
            Warn("servicetype", $"is {part}, so the rate is only that part of the bill. Add the other part's prices to it.");
        }
    }

    private UrdbMetering Metering(IReadOnlyCollection<string> leftOut)
    {
        string? Given(string field) => leftOut.Contains(field) ? null : Text(field);
        if (Given("dgrules") is not { } rules)
        {
            var isNet = Given("usenetmetering")?.Trim().ToUpperInvariant() is not (null or "FALSE" or "NO" or "0");
            return isNet ? UrdbMetering.NetMetering : UrdbMetering.NetBillingInstantaneous;
        }

        if (!Enum.TryParse<UrdbMetering>(string.Concat(rules.Where(char.IsLetter)), ignoreCase: true, out var metering))
        {
            Fault("dgrules", $"is {Wording.Quote(rules)}. "
                + "It must be Net Metering, Net Billing Instantaneous, Net Billing Hourly or Buy All Sell All.");
        }

        return metering;
    }

    /// <summary>A period without a price is not a free one: URDB leaves a price out where it is not known, or follows a market.</summary>
    private void RefusePeriodsWithoutPrice(string structure, Period[] periods, (int Period, TimeSlot Slot)[] slots)
    {
        foreach (var period in slots.Select(slot => slot.Period).Where(period => !periods[period].HasPrice).Order().Take(1))
        {
            Fault(structure, Invariant($"has no price in period {period + 1}: a tier there has no 'rate'. ")
                + "Write it in from the utility's tariff, as 0 if it is free.");
        }
    }

    private void RefuseSchedulesWithoutPrices(string structure, params string[] schedules)
    {
        bool NamesPeriods(string schedule) => Field(_rate, schedule) is { } value && UrdbFields.HoldsSomething(value);
        if (Field(_rate, structure) is null && Array.Find(schedules, NamesPeriods) is { } schedule)
        {
            Fault(schedule, $"names periods, but the rate has no '{structure}' with their prices. Add it, or remove the schedule.");
        }
    }

    private ImmutableArray<DemandCharge> DemandCharges()
    {
        var flat = Periods("flatdemandstructure", "kW", "flatdemandunit", "demandunits");
        var timed = Periods("demandratestructure", "kW", "demandrateunit", "demandunits");
        var flatSlots = flat.Length == 0 ? [] : Indices("flatdemandmonths", Field(_rate, "flatdemandmonths"), Months, flat.Length)
            .Select((period, month) => (Period: period, Slot: new TimeSlot(1 << month, TimeSlot.AllWeek, 0, Hours * 60)))
            .ToArray();
        var timedSlots = timed.Length == 0 ? [] : Schedule("demand", timed.Length);
        RefusePeriodsWithoutPrice("flatdemandstructure", flat, flatSlots);
        RefusePeriodsWithoutPrice("demandratestructure", timed, timedSlots);
        RefuseSchedulesWithoutPrices("flatdemandstructure", "flatdemandmonths");
        RefuseSchedulesWithoutPrices("demandratestructure", "demandweekdayschedule", "demandweekendschedule");
        IEnumerable<DemandCharge> Charges(string name, Period[] periods, (int Period, TimeSlot Slot)[] slots) =>
            slots.GroupBy(slot => slot.Period, slot => slot.Slot)
                .OrderBy(group => group.Key)
                .Select(group => new DemandCharge(
                    periods.Length == 1 ? name : Invariant($"{name} {group.Key + 1}"), periods[group.Key].Price, [.. group]))
                .Where(charge => charge.CostPerKwMonth > 0);
        return [.. Charges("flat", flat, flatSlots), .. Charges("period", timed, timedSlots)];
    }

    private double FixedPerYear()
    {
        var byMonth = Months * Amount(_rate, "fixedmonthlycharge") ?? 0;
        if (Amount(_rate, "fixedchargefirstmeter") is not ({ } amount and not 0))
        {
            return byMonth;
        }

        var times =
            Text("fixedchargeunits") switch { null or "$/month" => Months, "$/day" => ConsumerProblem.DaysPerYear, "$/year" => 1, _ => 0 };
        if (times == 0)
        {
            Fault("fixedchargeunits", $"is {Wording.Quote(Text("fixedchargeunits")!)}. It must be $/day, $/month or $/year.");
        }
        else if (byMonth != 0 && Math.Abs((times * amount) - byMonth) > 0.02 * Math.Abs(byMonth))
        {
            Fault("fixedmonthlycharge", "and 'fixedchargefirstmeter' give different fixed charges. Remove the one that does not apply.");
        }

        return times * amount;
    }

    /// <summary>Each period's price is its rate plus its adjustment. Tiers are accepted only where they all cost the same.</summary>
    private Period[] Periods(string structure, string unit, params string[] unitFields)
    {
        var list = Field(_rate, structure);
        var isDemand = unit == "kW";
        if (list is null && isDemand)
        {
            return [];
        }

        var periods = Items(list).Select(period => Items(period)).ToArray();
        if (periods.Length == 0 || periods.Any(tiers => tiers.Length == 0 || tiers.Any(tier => tier.ValueKind != JsonValueKind.Object)))
        {
            throw new BadInputException(
                At(structure), $"'{structure}' must be a list of periods, each a list of tiers such as {{\"rate\": 0.12}}.");
        }

        double Part(JsonElement tier, string name) => Amount(tier, name, structure) ?? 0;
        string[] unknown = [.. periods.SelectMany(tiers => tiers).SelectMany(tier => UrdbFields.UnknownInTier(tier, isDemand)).Distinct()];
        foreach (var field in unknown.Take(5))
        {
            Fault(structure, $"has a tier with the field {Wording.Quote(field)}. A tier has rate, adj, max, unit and, for energy, sell.");
        }

        // A misspelt price has been named already.
        bool HasPrice(JsonElement tier) => Field(tier, "rate") is not null || Part(tier, "adj") != 0 || unknown.Length > 0;
        Period Priced(JsonElement tier) => new(Part(tier, "rate") + Part(tier, "adj"), Part(tier, "sell"), HasPrice(tier));
        var prices = Array.ConvertAll(periods, tiers => Array.ConvertAll(tiers, Priced));
        if (Array.FindIndex(prices, tiers => tiers.Distinct().Count() > 1) is >= 0 and var tiered)
        {
            Fault(structure, Invariant($"has tiered (block) rates in period {tiered + 1}, which EssGrid does not model. ")
                + $"Keep only the tier that your last {unit} falls in.");
        }

        // An energy tier's unit, such as "kWh daily", is that of its limit: its price is always for a kWh.
        var units = unitFields.Select(Text).Concat(periods.SelectMany(tiers => tiers).Select(tier => Field(tier, "unit")?.ToString()));
        bool Differs(string given) => !unit.Equals(isDemand ? given : given.Split(' ', '/')[0], StringComparison.OrdinalIgnoreCase);
        if (units.OfType<string>().FirstOrDefault(Differs) is { } other && prices.Any(tiers => tiers[0].Price != 0))
        {
            Fault(structure, $"is charged per {Wording.Quote(other)}, which EssGrid does not model. Convert it to a price per {unit}.");
        }

        if (isDemand && prices.Any(tiers => tiers[0].Price < 0))
        {
            Fault(structure, "has a negative demand charge, which EssGrid does not model. Net it against another charge.");
        }

        return Array.ConvertAll(prices, tiers => tiers[0]);
    }

    /// <summary>Each run of hours with one period, month by month: for the whole week, or apart where weekends differ.</summary>
    private (int Period, TimeSlot Slot)[] Schedule(string prefix, int periods)
    {
        var slots = new List<(int, TimeSlot)>();
        var (onWeekdays, onWeekends) = ($"{prefix}weekdayschedule", $"{prefix}weekendschedule");
        var alike = Items(Field(_rate, onWeekdays)).Zip(Items(Field(_rate, onWeekends)), JsonElement.DeepEquals).ToArray();
        foreach (var (name, weekdays) in ((string, int)[])[(onWeekdays, TimeSlot.MondayToFriday), (onWeekends, TimeSlot.Weekend)])
        {
            var months = Items(Field(_rate, name));
            if (months.Length != Months)
            {
                Fault(name, Invariant($"has {months.Length} months. It must have 12, each with a period for 24 hours."));
                continue;
            }

            foreach (var (month, row) in months.Index())
            {
                var hours = Indices(name, row, Hours, periods);
                var days = !alike.ElementAtOrDefault(month) ? weekdays : weekdays == TimeSlot.Weekend ? 0 : TimeSlot.AllWeek;
                for (int from = 0, to = 1; days != 0 && to <= hours.Length; to++)
                {
                    if (to == Hours || hours[to] != hours[from])
                    {
                        slots.Add((hours[from], new(1 << month, days, 60 * from, 60 * to)));
                        from = to;
                    }
                }
            }
        }

        return [.. slots];
    }

    private int[] Indices(string name, JsonElement? list, int count, int periods)
    {
        double[] numbers = [.. Items(list).Select(item => Number(item) ?? -1)];
        if (numbers.Length == count && numbers.All(number => double.IsInteger(number) && number >= 0 && number < periods))
        {
            return Array.ConvertAll(numbers, number => (int)number);
        }

        Fault(name, Invariant($"must have {count} period numbers{(count == Hours ? " for each month" : "")}, each from 0 to {periods - 1}."));
        return [];
    }

    private double[] Monthly(string name)
    {
        double[] amounts = [.. Items(Field(_rate, name)).Select(item => Number(item) ?? double.NaN)];
        if (amounts.Length == Months && amounts.All(double.IsFinite))
        {
            return amounts;
        }

        if (Field(_rate, name) is not null)
        {
            Fault(name, "must be a list of 12 amounts.");
        }

        return new double[Months];
    }

    private double? Amount(JsonElement parent, string name, string? within = null)
    {
        if (Field(parent, name) is not { } value)
        {
            return null;
        }

        if (Number(value) is null)
        {
            Fault(within ?? name, $"has {Wording.Quote(value.ToString())} where a number belongs.");
        }

        return Number(value);
    }

    private string? Text(string name) => Field(_rate, name)?.ToString();

    private void Fault(string field, string message) => _diagnostics.Fault(At(field), $"{Wording.Quote(field)} {message}");

    private void Warn(string field, string message) => _diagnostics.Warn(At(field), $"{Wording.Quote(field)} {message}");

    private Place At(string field) =>
        _file.At(_file.Text.IndexOf($"\"{field}\"", StringComparison.Ordinal) is >= 0 and var at
            ? _file.Text.AsSpan(0, at).Count('\n') + 1
            : 0);

    /// <summary>The escape of half an emoji, which the parser lets pass and later fails on where the other half was cut off.</summary>
    [GeneratedRegex(@"(?<!\\)((?:\\\\)*)\\u[dD][89a-fA-F][0-9a-fA-F]{2}")]
    private static partial Regex Surrogate();

    private readonly record struct Period(double Price, double Sell, bool HasPrice);
}
