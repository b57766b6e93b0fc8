using EssGrid.Studies.Grid.Solving;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// The bases with which long periods were last solved in this process, by scenario and capacities. A trial starts from the nearest one
/// before it, and the prices of an earlier trial are found again with no pivot. The oldest go first.
/// </summary>
internal sealed class KeptBases
{
    private const long MostBytes = 256 << 20;

    private readonly List<(int Scenario, int Stage, double[] Capacities, PathWarmStart Start)> _kept = [];
    private long _bytes;

    public PathWarmStart? Find(int scenario, int stage, double[] capacities)
    {
        lock (_kept)
        {
            return _kept.Find(kept => (kept.Scenario, kept.Stage) == (scenario, stage) && kept.Capacities.SequenceEqual(capacities)).Start?.Clone();
        }
    }

    public void Keep(int scenario, int stage, double[] capacities, PathWarmStart start)
    {
        var copy = start.Clone();
        lock (_kept)
        {
            _kept.Add((scenario, stage, capacities, copy));
            for (_bytes += copy.Bytes; _bytes > MostBytes; _kept.RemoveAt(0))
            {
                _bytes -= _kept[0].Start.Bytes;
            }
        }
    }
}
