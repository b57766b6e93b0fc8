using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Grid.Planning;

/// <summary>
/// How far a plan is from another, as an objective for a linear program. For what is built it is the squared change, in linear pieces:
/// that spreads a step over sites that are nearly equivalent, where a box or a sum of changes tries them one by one.
/// For what is not built it is linear, so that only the best few come in, and plans and their operating programs stay small.
/// </summary>
/// <param name="StepMw">The size of a typical change.</param>
internal sealed record Distance(double[] From, double StepMw)
{
    public const int KeysPerItem = 1 + (2 * Pieces);
    private const int Pieces = 7;

    /// <summary>The distance from a next plan, with the step that led there.</summary>
    public Distance MovedTo(double[] plan)
    {
        var squares = From.Zip(plan).Where(item => item.First > 0).Select(item => Math.Pow(item.Second - item.First, 2)).ToArray();
        return new(plan, squares.Length == 0 ? StepMw : Math.Max(StepMw / 10, Math.Sqrt(squares.Average())));
    }

    /// <summary>The plan is the program's first columns.</summary>
    public void Write(WarmProgram warm, int firstKey, double limitMw)
    {
        for (int item = 0, key = firstKey; item < From.Length; item++, key += KeysPerItem)
        {
            var row = warm.AddRow(key, From[item], From[item]);
            warm.Program.Set(row, item, 1);
            if (From[item] == 0)
            {
                warm.Program.Set(row, warm.AddColumn(key + 1, 1, 0, limitMw + 1), -1);
                continue;
            }

            for (var (piece, start, end) = (0, 0.0, 0.125); piece < Pieces; (piece, start, end) = (piece + 1, end, 2 * end))
            {
                var widthMw = piece < Pieces - 1 ? (end - start) * StepMw : limitMw + 1;
                warm.Program.Set(row, warm.AddColumn(key + 1 + piece, (start + end) / 2, 0, widthMw), -1);
                warm.Program.Set(row, warm.AddColumn(key + 1 + Pieces + piece, (start + end) / 2, 0, widthMw), 1);
            }
        }
    }
}
