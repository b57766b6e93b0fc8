using System.Runtime.InteropServices;
using EssGrid.Core.Optimization.Simplex;
using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>
/// Writes one period's statement as a linear program, with shift factors in place of angles. A flow limit, a lazy column or row, or a
/// sized part is written only if the basis holds its key: screening puts it there. Elastic columns keep the program feasible meanwhile.
/// </summary>
internal sealed class PeriodProgram(LineLimits lines, PeriodInputs inputs, WarmProgram warm, WatchList watches)
{
    /// <summary>An island's imbalance falls on its reference bus, and so can stand in for an overload. It weighs more, so that the line is blamed.</summary>
    private const double WeightOfBalance = 10;

    private readonly Basis _basis = watches.Basis;
    private readonly Statement _statement = inputs.Statement;
    private readonly int _hours = inputs.Hours;
    private readonly StatementWriter _writer = new(inputs, warm, watches.Basis);
    private readonly List<WatchedLimit>[] _watched = [.. Enumerable.Range(0, inputs.Hours).Select(_ => new List<WatchedLimit>())];
    private readonly List<Elastic> _elastics = [];
    private readonly List<Part> _parts = [];
    private readonly double[] _costs = inputs.NewHours();

    public Terms Terms { get; private set; }

    /// <inheritdoc cref="StatementWriter.Columns"/>
    public SparseHours<int> Columns => _writer.Columns;

    /// <inheritdoc cref="StatementWriter.Rows"/>
    public SparseHours<int> Rows => _writer.Rows;

    /// <summary>The sized parts that were written.</summary>
    public ReadOnlySpan<Part> Parts => CollectionsMarshal.AsSpan(_parts);

    public ReadOnlySpan<Elastic> Elastics => CollectionsMarshal.AsSpan(_elastics);

    public ReadOnlySpan<WatchedLimit> Watched(int hour) => CollectionsMarshal.AsSpan(_watched[hour]);

    public void Write(ReadOnlySpan<double> capacities, Terms terms)
    {
        Terms = terms;
        _writer.Clear();
        _elastics.Clear();
        _parts.Clear();
        AddFlowLimits(capacities);
        foreach (var column in _statement.ChosenColumns)
        {
            if (!column.IsLazy || !_basis.AllAbsent(inputs.FirstKey + column.Key, _hours))
            {
                Add(column, capacities);
            }
        }

        foreach (var part in _statement.SizedParts)
        {
            if (_basis[inputs.FirstKey + part.Key] != BasisStatus.Absent)
            {
                Add(part, capacities);
            }
        }

        foreach (var row in _statement.StandingRows)
        {
            Add(row, capacities);
        }
    }

    private void AddFlowLimits(ReadOnlySpan<double> capacities)
    {
        foreach (var watched in _watched)
        {
            watched.Clear();
        }

        foreach (var (limit, key) in watches.Of(inputs.Index))
        {
            AddFlowLimit(lines[limit], key, capacities);
        }
    }

    private void AddFlowLimit(FlowLimit limit, int key, ReadOnlySpan<double> capacities)
    {
        var (lowerMw, upperMw) = limit.At(capacities);
        for (var hour = 0; hour < _hours; hour++)
        {
            if (_basis[key + hour] != BasisStatus.Absent)
            {
                var baseMw = limit.FlowMw(inputs.FlowsMw, hour);
                var row = warm.AddRow(key + hour, lowerMw - baseMw, upperMw - baseMw);
                AddElastics(row, key, new(IsFlow: true, limit.Id), hour, weight: 1);
                _watched[hour].Add(new(limit, row, limit.ShiftFactors));
            }
        }
    }

    private void Add(Part part, ReadOnlySpan<double> capacities)
    {
        _parts.Add(part);
        foreach (var column in part.Columns)
        {
            Add(column, capacities);
        }

        foreach (var row in part.Rows)
        {
            Add(row, capacities);
        }
    }

    /// <summary>Adds a column with its entries in the watched limits and in the quota.</summary>
    private void Add(Column column, ReadOnlySpan<double> capacities)
    {
        inputs.Fill((Terms.CostWeight * column.Cost) + -(Terms.QuotaPrice * column.Quota), Terms.Scale, _costs);
        var places = _writer.Add(column, _costs, capacities);
        if (!column.Injections.IsEmpty)
        {
            Inject(places, column.Injections.AsSpan());
        }

        for (var hour = 0; Terms.QuotaRow is { } row && hour < places.Length; hour++)
        {
            if (places[hour] >= 0)
            {
                warm.Program.Set(row, places[hour], Terms.Scale * column.Quota);
            }
        }
    }

    private void Inject(ReadOnlySpan<int> places, ReadOnlySpan<(int Bus, double Mw)> injections)
    {
        var program = warm.Program;
        var (bus, mw) = injections[0];
        for (var hour = 0; hour < places.Length; hour++)
        {
            if (places[hour] < 0)
            {
                continue;
            }

            foreach (ref readonly var limit in Watched(hour))
            {
                var flowMw = mw * limit.ShiftFactors[bus];
                for (var other = 1; other < injections.Length; other++)
                {
                    flowMw += injections[other].Mw * limit.ShiftFactors[injections[other].Bus];
                }

                program.Set(limit.Row, places[hour], flowMw);
            }
        }
    }

    private void Add(Row row, ReadOnlySpan<double> capacities)
    {
        var places = _writer.Add(row, capacities);
        var weight = row.SumsBalances && Terms.CostWeight == 0 ? WeightOfBalance : 1;
        for (var hour = 0; row.Explain is not null && hour < places.Length; hour++)
        {
            if (places[hour] >= 0)
            {
                AddElastics(places[hour], inputs.FirstKey + row.Key, new(IsFlow: false, row.Index), hour, weight);
            }
        }
    }

    private void AddElastics(int row, int key, LimitId limit, int hour, double weight)
    {
        var program = warm.Program;
        var mostMw = inputs.PlentyMw + Math.Max(0, Math.Max(program.RowLower[row], -program.RowUpper[row]));
        var lacking = warm.AddColumn(key + _hours + hour, weight * Terms.Scale * Terms.ElasticPrice, 0, mostMw);
        var exceeding = warm.AddColumn(key + (2 * _hours) + hour, weight * Terms.Scale * Terms.ElasticPrice, 0, mostMw);
        program.Set(row, lacking, 1);
        program.Set(row, exceeding, -1);
        _elastics.Add(new(limit, hour, lacking, exceeding));
    }
}

internal readonly record struct WatchedLimit(FlowLimit Limit, int Row, double[] ShiftFactors);

/// <summary>The two columns of the program by which a limit may be missed in an hour.</summary>
internal readonly record struct Elastic(LimitId Limit, int Hour, int Lacking, int Exceeding);

/// <summary>What a period's program minimises.</summary>
/// <param name="Scale">The period's weight relative to the others in the program.</param>
/// <param name="CostWeight">1; or 0, to find how close to feasible the period can come.</param>
/// <param name="QuotaPrice">What a unit of the quota earns, where the period is solved alone.</param>
/// <param name="QuotaRow">The quota's row, where all periods are solved as one.</param>
internal readonly record struct Terms(double Scale, double CostWeight, double QuotaPrice, int? QuotaRow, double ElasticPrice);
