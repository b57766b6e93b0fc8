using System.Numerics.Tensors;

namespace EssGrid.Studies.Engine;

/// <summary>Adds up a valuation in the order of its scenarios, whatever order they arrive in, so that sums repeat to the last bit.</summary>
public sealed class StageSum
{
    private readonly Valuation _valuation;
    private readonly Dictionary<(int Position, int Block), double[]> _early = [];
    private readonly int[,] _nextPosition;
    private readonly double[]?[][] _sums;
    private readonly double[]?[][] _kept;

    public StageSum(Valuation valuation)
    {
        _valuation = valuation;
        Blocks = [.. valuation.Candidates.Chunk(valuation.CandidatesPerCall)];
        _sums = [.. Enumerable.Range(0, valuation.Groups).Select(_ => new double[Blocks.Length][])];
        _kept = [.. valuation.Scenarios.Select(_ => new double[Blocks.Length][])];
        _nextPosition = new int[valuation.Groups, Blocks.Length];
        for (var group = 0; group < valuation.Groups; group++)
        {
            for (var block = 0; block < Blocks.Length; block++)
            {
                _nextPosition[group, block] = group;
            }
        }
    }

    /// <summary>The candidates, cut into what one call takes.</summary>
    public ImmutableArray<double[][]> Blocks { get; }

    /// <summary>Takes the value of one block in the scenario at a position. A value that arrives a second time is ignored.</summary>
    public void Add(int position, int block, double[] summed, double[] kept)
    {
        if (_kept[position][block] is not null)
        {
            return;
        }

        _kept[position][block] = kept;
        _early[(position, block)] = summed;
        var group = position % _valuation.Groups;
        ref var next = ref _nextPosition[group, block];
        while (_early.Remove((next, block), out var values))
        {
            var sum = _sums[group][block] ??= new double[values.Length];
            TensorPrimitives.MultiplyAdd(values, _valuation.Weights[next], sum, sum);
            next += _valuation.Groups;
        }
    }

    public StageValue Total() =>
        _kept.Any(blocks => blocks.Contains(null))
            ? throw new InvalidOperationException("Some scenarios have not been valued yet.")
            : new([.. _sums.Select(Join)], [.. _kept.Select(Join)]);

    private static double[] Join(double[]?[] blocks) => blocks is [{ } only] ? only : [.. blocks.SelectMany(block => block ?? [])];
}
