namespace EssGrid.Core.Batteries;

/// <summary>The least of cost − slope × level over a window of corners whose two ends only move forward.</summary>
internal sealed class SlidingMinimum
{
    private (int Corner, double Value)[] _rising = [];
    private int _first;
    private int _end;
    private int _seen;

    public void Reset(int corners)
    {
        Buffers.Reserve(ref _rising, corners);
        _first = _end = _seen = 0;
    }

    /// <param name="to">Left out, and above <paramref name="from"/>.</param>
    /// <returns>The corner at which it is least.</returns>
    public int Over(ReadOnlySpan<Corner> corners, int from, int to, double slope)
    {
        for (; _seen < to; _seen++)
        {
            var value = corners[_seen].Cost - (slope * corners[_seen].Kwh);
            while (_end > _first && _rising[_end - 1].Value >= value)
            {
                _end--;
            }

            _rising[_end++] = (_seen, value);
        }

        while (_rising[_first].Corner < from)
        {
            _first++;
        }

        return _rising[_first].Corner;
    }
}
