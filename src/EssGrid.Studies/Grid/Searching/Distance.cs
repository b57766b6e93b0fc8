using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// How far a plan is from another, as an objective for a linear program. It compares what they have in service, and weighs each epoch as
/// its cost is weighed. For what is built it is the squared change, in linear pieces: that spreads a step over sites that are nearly
/// equivalent, where a box or a sum of changes tries them one by one.
/// For what is not built it is linear, so that only the best few come in, and plans and their operating programs stay small.
/// </summary>
/// <param name="stepMw">The size of a typical change.</param>
internal sealed class Distance(BuildSchedule schedule, double[] plan, double stepMw)
{
    public const int KeysPerCapacity = 1 + (2 * Pieces);
    private const int Pieces = 7;

    /// <summary>Epoch after epoch.</summary>
    private readonly double[] _fromMw = InService(schedule, plan);

    /// <summary>The distance from a next plan, with the step that led there.</summary>
    public Distance MovedTo(double[] next)
    {
        var squares = _fromMw.Zip(InService(schedule, next)).Where(each => each.First > 0).Select(each => Math.Pow(each.Second - each.First, 2)).ToArray();
        return new(schedule, next, squares.Length == 0 ? stepMw : Math.Max(stepMw / 10, Math.Sqrt(squares.Average())));
    }

    public void Write(WarmProgram warm, ServiceColumns inService, int firstKey)
    {
        var heaviest = schedule.Epochs.Max(epoch => epoch.Weight);
        for (int at = 0, key = firstKey; at < _fromMw.Length; at++, key += KeysPerCapacity)
        {
            var (epoch, capacity) = Math.DivRem(at, schedule.MostMw.Length);
            if (inService[epoch, capacity] is { } column && warm.Program.ColumnUpper[column] > 0)
            {
                Write(warm, column, key, _fromMw[at], schedule.Epochs[epoch].Weight / heaviest);
            }
        }
    }

    private static double[] InService(BuildSchedule schedule, double[] plan) => [.. schedule.Epochs.SelectMany((_, epoch) => schedule.InService(epoch, plan))];

    private void Write(WarmProgram warm, int column, int key, double fromMw, double weight)
    {
        var (row, plentyMw) = (warm.AddRow(key, fromMw, fromMw), 1 + Math.Max(fromMw, warm.Program.ColumnUpper[column]));
        warm.Program.Set(row, column, 1);
        if (fromMw == 0)
        {
            warm.Program.Set(row, warm.AddColumn(key + 1, weight, 0, plentyMw), -1);
            return;
        }

        for (var (piece, start, end) = (0, 0.0, 0.125); piece < Pieces; (piece, start, end) = (piece + 1, end, 2 * end))
        {
            var (cost, widthMw) = (weight * (start + end) / 2, piece < Pieces - 1 ? (end - start) * stepMw : plentyMw);
            warm.Program.Set(row, warm.AddColumn(key + 1 + piece, cost, 0, widthMw), -1);
            warm.Program.Set(row, warm.AddColumn(key + 1 + Pieces + piece, cost, 0, widthMw), 1);
        }
    }
}
