using System.Text.RegularExpressions;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Tests;

/// <summary>Seeded fuzzing: a reader must answer any damaged file with a result or a refusal, within a bound on its memory.</summary>
internal static partial class Damage
{
    /// <summary>A count of bytes, unlike a time, is the same on a busy machine.</summary>
    private const long MostAllocatedBytes = 500_000_000;

    /// <summary>A trial takes milliseconds.</summary>
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(30);

    private static readonly string[] Marks =
        [.. "\n\t ,;:.-+/\\()[]{}\"'%#=eTZ\u0085\u00A0\u2028\uFFFE\uFFFF٣".Select(c => c.ToString()), "", "..."];

    private static readonly string[] Values =
    [
        "", "0", "-1", "1", "0.5", "13", "24", "60", "1e-300", "-999", "9999", "2147483648", "1e15", "1e308", "NaN", "Inf", "null", "[]", "{}",
        "x", "true",
    ];

    /// <summary><c>ESSGRID_FUZZ_FACTOR=20</c> runs twenty times the trials, from other seeds.</summary>
    private static int Factor => int.TryParse(Environment.GetEnvironmentVariable("ESSGRID_FUZZ_FACTOR"), out var factor) ? factor : 1;

    /// <param name="read">Throws <see cref="BadInputException"/> to refuse.</param>
    /// <param name="pieces">What the format gives a meaning to.</param>
    public static void Survives(string clean, int trials, Action<string> read, params string[] pieces) => Survives(
        clean,
        trials * Factor,
        read,
        (text, random) => Edit(text, pieces, random),
        text => $"the lines\n{string.Join('\n', text.Split('\n').Except(clean.Split('\n')).Take(6))}");

    /// <param name="read">Throws <see cref="BadInputException"/> to refuse.</param>
    public static void Survives(byte[] clean, int trials, Action<byte[]> read) => Survives(
        clean, trials * Factor, read, Edit, bytes => $"a change at byte {bytes.AsSpan().CommonPrefixLength(clean)}");

    private static void Survives<T>(T clean, int trials, Action<T> read, Func<T, SeededRandom, T> edit, Func<T, string> describe)
    {
        read(clean);
        var random = new SeededRandom(trials);
        var refusals = 0;
        var crashes = new Dictionary<string, string>();
        for (var trial = 0; trial < trials; trial++)
        {
            var damaged = Enumerable.Range(0, 1 + random.Next(3)).Aggregate(clean, (file, _) => edit(file, random));
            var attempt = Task.Factory.StartNew(() => Attempt(() => read(damaged)), TaskCreationOptions.LongRunning);
            if (!attempt.Wait(Hang))
            {
                Assert.Fail($"Trial {trial} does not end, with {describe(damaged)}");
            }

            var (error, allocated) = attempt.Result;
            refusals += error is null ? 0 : 1;
            if (error is not (null or BadInputException { Faults.IsEmpty: false }) || allocated > MostAllocatedBytes)
            {
                crashes.TryAdd(error?.StackTrace ?? "", $"Trial {trial}, {allocated} bytes, with {describe(damaged)}\n{error}");
            }
        }

        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refusals, 1, trials - 1);
    }

    private static (Exception? Error, long AllocatedBytes) Attempt(Action read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        return (Record.Exception(read), GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static byte[] Edit(byte[] bytes, SeededRandom random)
    {
        var at = random.Next(bytes.Length);
        return random.Next(10) switch
        {
            0 => [.. bytes[..at], .. bytes[Math.Min(at + 1, bytes.Length - 1)..]],
            1 => [.. bytes[..at], 0xFF, 0xFF, 0xFF, 0xFF, 0x07, .. bytes[Math.Min(at + 5, bytes.Length)..]],
            < 5 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
        };
    }

    private static string Edit(string text, string[] pieces, SeededRandom random)
    {
        string Any(string[] some) => some[random.Next(some.Length)];
        var at = text.Length == 0 ? 0 : random.Next(text.Length);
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
