using System.Globalization;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Networks;

/// <summary>The faults of one network file. A wrong file can have one on every line, so only the first are listed.</summary>
internal sealed class NetworkFaults(string file, Diagnostics diagnostics)
{
    private const int MostListed = 40;
    private const int LongestExcerpt = 70;

    private int _count;

    public bool Any => _count > 0;

    public static string Excerpt(string text)
    {
        var flat = string.Join(
            ' ', text[..Math.Min(text.Length, 4 * LongestExcerpt)].Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        return flat.Length > LongestExcerpt ? flat[..LongestExcerpt] + "..." : flat;
    }

    public void Warn(int line, FormattableString message) => diagnostics.Warn(new(file, line), message.ToString(CultureInfo.InvariantCulture));

    public void Add(int line, FormattableString message)
    {
        if (++_count <= MostListed)
        {
            diagnostics.Fault(new(file, line), message.ToString(CultureInfo.InvariantCulture));
        }
        else if (_count == MostListed + 1)
        {
            diagnostics.Fault(new(file), $"There are more faults than these {MostListed}.");
        }
    }
}
