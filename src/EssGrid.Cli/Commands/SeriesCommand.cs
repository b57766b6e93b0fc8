using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using static System.FormattableString;

namespace EssGrid.Cli.Commands;

internal sealed class SeriesCommand : ICommandDefinition
{
    private readonly Argument<string> _file =
        new("FILE") { Description = "A CSV, text, xlsx or Parquet table, or a weather or meter file." };
    private readonly Option<string[]> _column =
        new("--column") { Description = "A header or a channel, its start, or all. Repeat it to add them up.", HelpName = "C" };
    private readonly Option<string> _unit = Text("--unit", "U", "The file's unit, such as kW or kWh, where its header does not state it.");
    private readonly Option<string> _timeZone =
        Text("--time-zone", "Z", "The site's IANA zone. Stamps that state another clock are moved to it.");
    private readonly Option<string> _stampsTimeZone =
        Text("--stamps-time-zone", "Z", "The zone of stamps that are not on the site's clock and do not say so.");
    private readonly Option<string> _stamps = Text("--stamps", "start|end", "Which end of its interval a time stamp marks.");
    private readonly Option<string> _dateOrder = Text("--date-order", "dmy|mdy", "Whether the day or the month comes first.");
    private readonly Option<string> _start = Text("--start", "DATE", "When a file without dates starts, as in 2024-01-01.");
    private readonly Option<string> _step = Text("--step-minutes", "N", "The step of a file without time stamps.");
    private readonly Option<string> _sheet = Text("--sheet", "NAME", "The sheet of a workbook.");
    private readonly Option<string> _decimal = Text("--decimal", "point|comma", "The decimal mark, where the numbers leave it open.");
    private readonly Option<bool?> _runningTotal =
        new("--running-total") { Description = "Whether the values are a register that counts up." };

    public Command Create()
    {
        var command = new Command("series", "Say how a time series file is read.")
        {
            _file, _column, _unit, _timeZone, _stampsTimeZone, _stamps, _dateOrder, _start, _step, _sheet, _decimal, _runningTotal,
            CommonOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private int Run(ParseResult parsed)
    {
        var diagnostics = new Diagnostics();
        var reading = SeriesReader.Read(new InputFiles(diagnostics), Source(parsed));
        diagnostics.ThrowIfFaulty();
        var warnings = diagnostics.Warnings.Select(warning => warning.ToString()).ToList();
        Console.Out.WriteLine(
            parsed.GetValue(CommonOptions.Json) ? ToJson(reading!, warnings) : string.Join('\n', ToLines(reading!, warnings)));
        return ExitCode.Done;
    }

    private SeriesSource Source(ParseResult parsed) => new(parsed.GetRequiredValue(_file))
    {
        FromCommandLine = true,
        Columns = [.. parsed.GetValue(_column) ?? []],
        Unit = parsed.GetValue(_unit) is not { } unit ? null
            : SeriesUnit.Named(unit) ?? throw Misuse(_unit, unit, $"one of {string.Join(", ", SeriesUnit.All.Select(known => known.Name))}"),
        TimeZone = parsed.GetValue(_timeZone),
        StampsTimeZone = parsed.GetValue(_stampsTimeZone),
        Stamps = Word<StampLabel>(parsed, _stamps),
        DateOrder = Word<DateOrder>(parsed, _dateOrder),
        Start = parsed.GetValue(_start),
        StepMinutes = parsed.GetValue(_step) is not { } step ? null
            : int.TryParse(step, CultureInfo.InvariantCulture, out var minutes) && minutes is >= 1 and <= 60 ? minutes
            : throw Misuse(_step, step, "a whole number from 1 to 60"),
        Sheet = parsed.GetValue(_sheet),
        DecimalMark = Word<DecimalMark>(parsed, _decimal),
        IsRunningTotal = parsed.GetValue(_runningTotal),
    };

    private static T? Word<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum =>
        parsed.GetValue(option) is not { } word ? null
        : word.All(char.IsLetter) && Enum.TryParse<T>(word, ignoreCase: true, out var value) ? value
        : throw Misuse(option, word, option.HelpName!.Replace("|", " or ", StringComparison.Ordinal));

    private static UsageException Misuse(Option option, string value, string right) => new($"{option.Name} is '{value}'. Give {right}.");

    private static string ToJson(SeriesReading reading, List<string> warnings) => new JsonObject
    {
        ["rows"] = reading.Rows,
        ["step_minutes"] = reading.StepMinutes,
        ["start"] = Invariant($"{reading.Start:s}"),
        ["end"] = Invariant($"{reading.End:s}"),
        ["typical_year"] = reading.Days.IsTypicalYear,
        ["stamps"] = reading.Stamps == StampLabel.End ? "end" : "start",
        ["unit"] = reading.Unit?.Name,
        ["min"] = reading.Min,
        ["max"] = reading.Max,
        ["mean"] = reading.Mean,
        ["days"] = reading.Days.DayCount(),
        ["dropped_days"] = reading.DroppedDays,
        ["filled"] = reading.Filled,
        ["warnings"] = new JsonArray([.. warnings.Select(warning => (JsonNode)warning)]),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    private static IEnumerable<string> ToLines(SeriesReading reading, List<string> warnings)
    {
        if (reading.Columns.Any(column => column.Length > 0))
        {
            var printable = string.Join(" + ", reading.Columns).Select(letter => char.IsControl(letter) ? ' ' : letter);
            yield return $"Column   {string.Concat(printable)}";
        }

        yield return $"Unit     {reading.DescribeUnit()}";
        yield return $"Step     {reading.DescribeStep()}";
        yield return $"Span     {reading.DescribeSpan()}";
        var range = Invariant($"from {reading.Min:#,0.######} to {reading.Max:#,0.######}");
        yield return Invariant($"Values   {reading.Rows:N0}, {range}, mean {reading.Mean:#,0.######}");
        if (reading.Unit is { Dimension: Dimension.Power or Dimension.Energy } unit)
        {
            var kwPerValue = unit.Factor * (unit.Dimension == Dimension.Energy ? 60.0 / reading.StepMinutes : 1);
            var kwh = reading.Mean * kwPerValue * reading.Rows * reading.StepMinutes / 60;
            yield return Invariant($"Energy   {kwh:#,0.#} kWh, with a peak of {reading.Max * kwPerValue:#,0.##} kW");
        }

        var wholeDays = reading.Days.DayCount();
        yield return Invariant($"Days     {wholeDays:N0} whole, {reading.DroppedDays:N0} dropped; {reading.Filled:N0} values filled");
        if (reading.ClockMove is not null)
        {
            yield return $"Moved    {reading.ClockMove}";
        }

        if (!reading.ClockChanges.IsEmpty)
        {
            var dates = reading.ClockChanges.Select(date => Invariant($"{date:yyyy-MM-dd}"));
            yield return $"Clock    changes on {string.Join(", ", dates)}; evened out to 24 hours";
        }

        foreach (var warning in warnings)
        {
            yield return $"Warning: {warning}";
        }
    }
}
