namespace EssGrid.Core.Optimization.Simplex;

/// <summary>
/// A linear program that is written anew for each solve and yet starts from the last basis, since each of its columns and rows has a
/// lasting key. Every bound must be finite.
/// </summary>
public sealed class WarmProgram
{
    private readonly DualSimplex _simplex = new();
    private readonly List<int> _columnKeys = [];
    private readonly List<int> _rowKeys = [];
    private int[] _keys = [];
    private LpSolution? _fallBack;

    public LinearProgram Program { get; } = new();

    public ReadOnlySpan<double> Values => _fallBack is null ? _simplex.Values : _fallBack.Values;

    public ReadOnlySpan<double> RowDuals => _fallBack is null ? _simplex.RowDuals : _fallBack.RowDuals;

    /// <summary>The pivots of all solves so far.</summary>
    public long Pivots => _simplex.Pivots;

    /// <summary>The solves so far that went to the solvers of OrTools.</summary>
    internal long FallBacks { get; private set; }

    public void Clear()
    {
        Program.Clear();
        _columnKeys.Clear();
        _rowKeys.Clear();
    }

    public int AddColumn(int key, double cost, double lower, double upper)
    {
        _columnKeys.Add(key);
        return Program.AddColumn(cost, lower, upper);
    }

    public int AddRow(int key, double lower, double upper)
    {
        _rowKeys.Add(key);
        return Program.AddRow(lower, upper);
    }

    /// <summary>
    /// Solves from a basis and updates it. Only an optimum is believed: any other outcome is settled by <see cref="SolveCold"/>.
    /// </summary>
    /// <param name="tieBreak">The most that is added to a cost to break ties; a ten-millionth of a typical cost serves.</param>
    public LpStatus Solve(Basis basis, double tieBreak, CancellationToken cancellation) =>
        TrySolve(basis, tieBreak, cancellation) == LpStatus.Optimal ? LpStatus.Optimal : SolveCold(cancellation);

    /// <summary>Solves by the solvers of OrTools, and leaves the basis alone.</summary>
    public LpStatus SolveCold(CancellationToken cancellation)
    {
        FallBacks++;
        _fallBack = LpSolver.Solve(Program, cancellation: cancellation);
        return _fallBack.Status;
    }

    internal LpStatus TrySolve(Basis basis, double tieBreak, CancellationToken cancellation)
    {
        _fallBack = null;
        var keys = Buffers.Reserve(ref _keys, _columnKeys.Count + _rowKeys.Count);
        _columnKeys.CopyTo(keys);
        _rowKeys.CopyTo(keys[_columnKeys.Count..]);
        return _simplex.Solve(Program, keys, basis, tieBreak, cancellation);
    }
}
