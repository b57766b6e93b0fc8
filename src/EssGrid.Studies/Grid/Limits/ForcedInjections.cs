using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Limits;

/// <summary>What pushes a limit past its side in an hour, however the grid is dispatched, for a message that names the cause.</summary>
internal sealed class ForcedInjections
{
    private const int MostNamed = 5;
    private const double NegligibleMw = 1e-6;

    private readonly StageGrid _grid;
    private readonly List<Forced> _culprits;

    /// <param name="weightOf">What a MW at a bus adds to the limit.</param>
    public ForcedInjections(Statement statement, StageGrid grid, Breach breach, Func<int, double> weightOf)
    {
        _grid = grid;
        double Push(Forced forced) => Math.Sign(breach.Excess) * weightOf(forced.Bus) * forced.Mw;
        var all = statement.Parts.Where(part => !part.IsSized).SelectMany(part => Of(part, breach));
        _culprits = [.. all.Where(forced => Push(forced) > NegligibleMw).OrderByDescending(Push)];
    }

    public int? MainBus => _culprits.Count > 0 ? _culprits[0].Bus : null;

    public bool HasMustRun => _culprits.Exists(forced => forced.IsGeneration);

    /// <summary>A sentence and a space; or nothing, where no injection is to blame.</summary>
    public string Describe()
    {
        var named = _culprits.Take(MostNamed).Select(forced =>
            Invariant($"{Math.Abs(forced.Mw):0.###} MW {(forced.Mw > 0 ? "from" : "to")} {forced.Part} at bus {_grid.BusNumber(forced.Bus)}"));
        var rest = _culprits.Count > MostNamed
            ? Invariant($", and {_culprits.Skip(MostNamed).Sum(forced => Math.Abs(forced.Mw)):0.###} MW in {_culprits.Count - MostNamed} more")
            : "";
        var subject = HasMustRun ? "Must-run output cannot be placed" : "This cannot be reduced";
        return _culprits.Count == 0 ? "" : $"{subject}: {string.Join(", ", named)}{rest}. ";
    }

    /// <summary>At each of the part's buses, the injection nearest to 0 that its bounds allow.</summary>
    private static IEnumerable<Forced> Of(Part part, Breach breach)
    {
        var ranges = part.Columns.SelectMany(column => column.Injections, (column, at) => (
            at.Bus,
            AtLower: at.Mw * breach.ValueOf((column.Upper with { Amount = column.Lower }).Existing),
            AtUpper: at.Mw * breach.ValueOf(column.Upper.Most)));
        var isGeneration = part.Columns.Exists(column => column.AmountOf(Tally.Generation) > 0);
        foreach (var atBus in ranges.GroupBy(range => range.Bus))
        {
            var floors = part.Rows.Where(row => IsFloor(row, atBus.Key, breach)).Select(row => breach.ValueOf(row.Side.Amount));
            var least = floors.Append(atBus.Sum(range => Math.Min(range.AtLower, range.AtUpper))).Max();
            var most = atBus.Sum(range => Math.Max(range.AtLower, range.AtUpper));
            yield return new(part.Name, atBus.Key, Math.Max(least, Math.Min(0, most)), isGeneration);
        }
    }

    /// <summary>Whether a row says just that its part injects at least so much at a bus.</summary>
    private static bool IsFloor(Row row, int bus, Breach breach)
    {
        var terms = row.Terms.ToArray();
        return row.Sense == Sense.AtLeast && terms.All(term => term.Lag == 0) && row.Part.Columns.TrueForAll(column =>
            terms.Where(term => term.Column == column).Sum(term => breach.ValueOf(term.Coefficient))
            == column.Injections.Where(at => at.Bus == bus).Sum(at => at.Mw));
    }

    private sealed record Forced(string Part, int Bus, double Mw, bool IsGeneration);
}
