using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>
/// The master's columns for what is in service. Where several items add up to a capacity, their sum has a column of its own, so that
/// a cut has one entry for each capacity, and ties no epoch to another.
/// </summary>
internal sealed class ServiceColumns
{
    private readonly int?[,] _columns;
    private readonly List<int[]> _sums = [];

    public ServiceColumns(BuildSchedule schedule)
    {
        _columns = new int?[schedule.Epochs.Length, schedule.MostMw.Length];
        foreach (var (epoch, serving) in schedule.Serving.Index())
        {
            foreach (var items in serving.GroupBy(schedule.CapacityOf, (_, items) => items.ToArray()))
            {
                _columns[epoch, schedule.CapacityOf(items[0])] = items is [var only] ? only : schedule.Size + _sums.Count;
                _sums.AddRange(items.Length > 1 ? [items] : []);
            }
        }
    }

    /// <summary>How many columns follow the plan's. Each takes two basis keys.</summary>
    public int Sums => _sums.Count;

    /// <summary>Null where nothing can be in service.</summary>
    public int? this[int epoch, int capacity] => _columns[epoch, capacity];

    /// <summary>The program must hold the plan's columns, and no others.</summary>
    public void Write(WarmProgram warm, int firstKey)
    {
        foreach (var (index, items) in _sums.Index())
        {
            var (row, mostMw) = (warm.AddRow(firstKey + (2 * index), 0, 0), 0.0);
            foreach (var item in items)
            {
                warm.Program.Set(row, item, 1);
                mostMw += warm.Program.ColumnUpper[item];
            }

            warm.Program.Set(row, warm.AddColumn(firstKey + (2 * index) + 1, 0, 0, mostMw), -1);
        }
    }
}
