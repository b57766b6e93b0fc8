namespace EssGrid.Studies.Grid.Reliability;

/// <summary>
/// Widens a set of a period's hours evenly on all sides, where the last hour comes before the first. Sets have only a few sizes,
/// since each size needs a workspace of its own.
/// </summary>
internal static class NearestHours
{
    private const int Fewest = 16;

    /// <summary>At least the hours within so many of these, in rising order.</summary>
    public static int[] Within(int margin, List<int> hours, int periodHours)
    {
        var count = 0;
        for (var i = 0; i < hours.Count; i++)
        {
            count += Math.Min(1 + (2 * margin), (i + 1 < hours.Count ? hours[i + 1] : hours[0] + periodHours) - hours[i]);
        }

        return Widen(hours, count, periodHours);
    }

    /// <summary>At least twice as many.</summary>
    public static int[] Next(int[] hours, int periodHours) => Widen(hours, 2 * hours.Length, periodHours);

    private static int[] Widen(IReadOnlyList<int> hours, int leastCount, int periodHours)
    {
        // 16, 24, 32, 48, 64 and so on.
        var size = Fewest;
        while (size < leastCount)
        {
            size += int.IsPow2(size) ? size / 2 : size / 3;
        }

        if (2 * size > periodHours)
        {
            return [.. Enumerable.Range(0, periodHours)];
        }

        List<int> chosen = [.. hours];
        HashSet<int> taken = [.. hours];
        for (var next = 0; chosen.Count < size; next++)
        {
            foreach (var step in (ReadOnlySpan<int>)[periodHours - 1, 1])
            {
                if (chosen.Count < size && (chosen[next] + step) % periodHours is var neighbour && taken.Add(neighbour))
                {
                    chosen.Add(neighbour);
                }
            }
        }

        chosen.Sort();
        return [.. chosen];
    }
}
