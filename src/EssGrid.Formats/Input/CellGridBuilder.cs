using System.Collections;
using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace EssGrid.Formats.Input;

/// <summary>Gathers the cells of a format that stores typed values, as text. Dates and times come out in ISO form.</summary>
internal sealed class CellGridBuilder(string path)
{
    private readonly StringBuilder _text = new();
    private readonly List<int> _starts = [];
    private readonly List<bool> _isNumber = [];
    private readonly List<CellGrid.Row> _rows = [];

    public int Characters => _text.Length;

    public static BadInputException TooLarge(string path) => new(
        new(path),
        Invariant($"The file unpacks to more than the limit of {InputLimits.MaxBytes / 1_000_000:N0} MB. Save the columns needed as CSV."));

    public void AddRow(ReadOnlySpan<object?> values, int line)
    {
        var width = values.Length;
        while (width > 0 && TextOf(values[width - 1]).AsSpan().IsWhiteSpace())
        {
            width--;
        }

        if (width > 0)
        {
            _rows.Add(new(_starts.Count, width, line));
        }

        foreach (var value in values[..width])
        {
            // A long text that many cells share is small in the file and large here.
            var cell = TextOf(value);
            if ((long)_text.Length + cell.Length >= InputLimits.MaxBytes)
            {
                throw TooLarge(path);
            }

            _starts.Add(_text.Length);
            _isNumber.Add(value is double or float or decimal or int or long);
            _text.Append(cell).Append('\n');
        }
    }

    public CellGrid Build() =>
        new(path, _text.ToString(), [.. _starts, _text.Length], _rows) { StoredNumbers = new BitArray(_isNumber.ToArray()) };

    private static string TextOf(object? value) => value switch
    {
        null => "",
        DateTime time => DateText(time.AddMilliseconds(500)),
        DateTimeOffset instant => Invariant($"{instant:yyyy-MM-dd HH:mm:sszzz}"),
        TimeSpan span => ClockText((long)Math.Round(span.TotalSeconds)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string DateText(DateTime time) =>
        time.ToString(time.TimeOfDay.TotalSeconds < 1 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static string ClockText(long seconds) => Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");
}
