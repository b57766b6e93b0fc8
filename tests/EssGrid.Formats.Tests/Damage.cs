using System.Text.RegularExpressions;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Tests;

/// <summary>Seeded fuzzing: a reader must answer any damaged text with a result or a refusal, within a bound on its memory.</summary>
internal static partial class Damage
{
    /// <summary>A count of bytes, unlike a time, is the same on a busy machine.</summary>
    private const long MostAllocatedBytes = 500_000_000;

    private static readonly string[] Marks =
        [.. "\n\t ,;:.-+/\\()[]{}\"'%#=eTZ\u0085\u00A0\u2028\uFFFE\uFFFF٣".Select(c => c.ToString()), "", "..."];

    private static readonly string[] Values =
    [
        "", "0", "-1", "1", "0.5", "13", "24", "60", "1e-300", "-999", "9999", "2147483648", "1e15", "1e308", "NaN", "Inf", "null", "[]", "{}",
        "x", "true",
    ];

    /// <param name="read">Throws <see cref="BadInputException"/> to refuse.</param>
    /// <param name="pieces">What the format gives a meaning to.</param>
    public static void Survives(string clean, int trials, Action<string> read, params string[] pieces)
    {
        read(clean);
        var random = new SeededRandom(trials);
        var (refusals, crashes) = (0, new Dictionary<string, string>());
        for (var trial = 0; trial < trials; trial++)
        {
            var text = Enumerable.Range(0, 1 + random.Next(3)).Aggregate(clean, (damaged, _) => Edit(damaged, pieces, random));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => read(text));
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            refusals += error is null ? 0 : 1;
            if (error is not (null or BadInputException { Faults.IsEmpty: false }) || allocated > MostAllocatedBytes)
            {
                var changed = string.Join('\n', text.Split('\n').Except(clean.Split('\n')).Take(6));
                crashes.TryAdd(error?.StackTrace ?? "", $"Trial {trial}, {allocated} bytes, with the lines\n{changed}\n{error}");
            }
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refusals, 1, trials - 1);
    }

    private static string Edit(string text, string[] pieces, SeededRandom random)
    {
        string Any(string[] some) => some[random.Next(some.Length)];
        var at = random.Next(text.Length);
        var lines = text.Split('\n').ToList();
        switch (random.Next(10))
        {
            case 0:
                lines.RemoveAt(random.Next(lines.Count));
                return string.Join('\n', lines);
            case 1:
                lines.Insert(random.Next(lines.Count), lines[random.Next(lines.Count)]);
                return string.Join('\n', lines);
            case 2 when random.Next(3) == 0:
                return text[..at];
            case < 7 when Number().Match(text, at) is { Success: true } number:
                return text.Remove(number.Index, number.Length).Insert(number.Index, Any(Values));
            default:
                var piece = Any(pieces.Length > 0 && random.Next(2) == 0 ? pieces : Marks);
                return text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, piece);
        }
    }

    [GeneratedRegex(@"(?<![\d.])[\d.]+")]
    private static partial Regex Number();
}
