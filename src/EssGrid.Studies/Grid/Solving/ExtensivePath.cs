using EssGrid.Core.Optimization;
using EssGrid.Core.Scenarios;
using EssGrid.Studies.Grid.Limits;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>Writes one path's statements whole into the extensive form, with a balance for each bus and an angle in place of shift factors.</summary>
internal sealed class ExtensivePath
{
    private const double Infinity = double.PositiveInfinity;

    private readonly LinearProgram _program;
    private readonly GridModel _model;
    private readonly ILookup<int, int> _columnsOfCapacity;

    /// <summary>By branch, those that only bound its flow. All others are under -1.</summary>
    private readonly ILookup<int, FlowLimit> _limits;
    private readonly double[] _path;
    private readonly double _weight;
    private readonly List<(int Column, double Value)> _costs = [];
    private readonly List<(int Column, double Value)> _quota = [];

    /// <param name="columnsOfCapacity">For each capacity, the columns that add up to what is in service.</param>
    /// <param name="weight">What the year's operating cost counts for in the objective.</param>
    public ExtensivePath(LinearProgram program, GridModel model, int stage, ILookup<int, int> columnsOfCapacity, double[] path, double weight)
    {
        _program = program;
        _model = model;
        _columnsOfCapacity = columnsOfCapacity;
        _limits = Enumerable.Range(0, model.Lines.Count).Select(id => model.Lines[id])
            .ToLookup(limit => limit is { Upgrade: null, After: null } ? limit.Branch : -1);
        _path = path;
        _weight = weight;
        for (var period = 0; period < model.Layout.Periods.Length; period++)
        {
            AddPeriod(model.StatementOf(stage, period), model.Layout.Start(period), model.HourWeights[period]);
        }

        if (model.StatementOf(stage, 0).QuotaPenalty is { } penalty)
        {
            AddQuota(penalty);
        }
    }

    /// <summary>The year's operating cost, as a sum over columns.</summary>
    public IReadOnlyList<(int Column, double Value)> Costs => _costs;

    private void AddPeriod(Statement statement, int start, double hourWeight)
    {
        var parts = statement.Parts.Where(part => !part.IsSized || part.Capacities.Any(_columnsOfCapacity.Contains)).ToList();
        var columns = parts.SelectMany(part => part.Columns).ToList();
        var rows = new int[statement.Rows.Count][];
        foreach (var row in parts.SelectMany(part => part.Rows).Where(row => !row.SumsBalances))
        {
            rows[row.Index] = [.. Enumerable.Range(0, statement.Hours).Select(hour => hour < row.FirstHour ? -1 : AddRow(row, start + hour))];
        }

        int[][] balances = [.. Enumerable.Range(0, statement.Hours).Select(_ => AddNetwork())];
        foreach (var column in columns)
        {
            int[] places = [.. Enumerable.Range(0, statement.Hours).Select(hour => AddColumn(column, start, hour, hourWeight, balances[hour]))];
            foreach (var (row, term) in column.Entries)
            {
                SetEntries(rows[row.Index] ?? [], term, places, start);
            }
        }
    }

    private void SetEntries(int[] rows, Term term, int[] columns, int start)
    {
        for (var hour = 0; hour < rows.Length; hour++)
        {
            if (rows[hour] >= 0 && term.HourIn(hour, rows.Length) is >= 0 and var earlier)
            {
                _program.Set(rows[hour], columns[earlier], At(term.Coefficient, start + hour));
            }
        }
    }

    private int AddRow(Row row, int pathHour) => AddRow(row.Sense, row.Side, pathHour);

    /// <summary>A side that a size scales moves to the left, as terms in the columns of what is bought.</summary>
    private int AddRow(Sense sense, Bound side, int pathHour)
    {
        var amount = At(side.Amount, pathHour);
        var constant = At(side.Existing, pathHour);
        var row = _program.AddRow(sense == Sense.AtMost ? -Infinity : constant, sense == Sense.AtLeast ? Infinity : constant);
        foreach (var (capacity, multiple) in side.Size?.Terms ?? [])
        {
            foreach (var bought in _columnsOfCapacity[capacity])
            {
                _program.Set(row, bought, -amount * multiple);
            }
        }

        return row;
    }

    private int AddColumn(Column column, int start, int hour, double hourWeight, int[] balances)
    {
        var isZero = (hour == 0 && column.IsZeroInFirstHour) || (hour == column.Part.Hours - 1 && column.IsZeroInLastHour);
        var upper = isZero ? 0 : column.Upper.Size is null ? At(column.Upper.Amount, start + hour) : Infinity;
        var lower = At(column.Lower, start + hour);
        var place = AddCosted(hourWeight * At(column.Cost, start + hour), column.Upper.Size is null ? lower : 0, upper);
        if (!isZero && column.Upper.Size is not null)
        {
            _program.Set(AddRow(Sense.AtMost, column.Upper, start + hour), place, 1);
        }

        if (lower != 0 && column.Upper.Size is not null)
        {
            _program.Set(AddRow(Sense.AtLeast, column.Upper with { Amount = lower }, start + hour), place, 1);
        }

        foreach (var (bus, mw) in column.Injections.AggregateBy(at => at.Bus, 0.0, (sum, at) => sum + at.Mw))
        {
            _program.Set(balances[bus], place, mw);
        }

        if (column.Quota != 0)
        {
            _quota.Add((place, hourWeight * column.Quota));
        }

        return place;
    }

    /// <summary>
    /// One hour of DC power flow (15). Returns each bus's balance (7). Angles are in hundredths of a radian, which keeps the
    /// coefficients near 1.
    /// </summary>
    private int[] AddNetwork()
    {
        var network = _model.Network;
        var islands = network.Islands;
        int[] balances = [.. islands.OfBus.Select(_ => _program.AddRow(0, 0))];
        int[] angles = [.. islands.OfBus.Select((island, bus) => islands.References[island] == bus ? 0 : Infinity).Select(Within)];
        var flows = new int[network.Network.Branches.Length];
        foreach (var (index, branch) in network.Network.Branches.Index().Where(branch => branch.Item.From != branch.Item.To))
        {
            var lowerMw = _limits[index].Select(limit => limit.LowerMw).DefaultIfEmpty(-Infinity).Max();
            var upperMw = _limits[index].Select(limit => limit.UpperMw).DefaultIfEmpty(Infinity).Min();
            flows[index] = _program.AddColumn(0, lowerMw, upperMw);
            var (from, to, susceptance, shiftMw) = network.FlowEquation(index);
            var perAngle = from == to ? 0 : susceptance / 100;
            _program.AddRow(shiftMw, shiftMw, (flows[index], 1), (angles[from], -perAngle), (angles[to], perAngle));
            _program.Set(balances[branch.From], flows[index], -1);
            _program.Set(balances[branch.To], flows[index], 1);
        }

        foreach (var limit in _limits[-1])
        {
            AddFlowLimit(limit, flows);
        }

        return balances;

        int Within(double most) => _program.AddColumn(0, -most, most);
    }

    private void AddFlowLimit(FlowLimit limit, int[] flows)
    {
        (int, double)[] flow = limit.After is { } after ? [(flows[limit.Branch], 1), (flows[after.Lost], after.Share)] : [(flows[limit.Branch], 1)];
        if (limit.Upgrade is not { } added)
        {
            _program.AddRow(limit.LowerMw, limit.UpperMw, flow);
            return;
        }

        _program.AddRow(limit.LowerMw, Infinity, [.. flow, .. _columnsOfCapacity[added].Select(bought => (bought, 1.0))]);
        _program.AddRow(-Infinity, limit.UpperMw, [.. flow, .. _columnsOfCapacity[added].Select(bought => (bought, -1.0))]);
    }

    /// <summary>The row is divided by the mean weight of an hour.</summary>
    private void AddQuota(double penalty)
    {
        var meanWeight = PathLayout.HoursPerYear / _model.PathHours;
        var shortfall = AddCosted(meanWeight * penalty, 0, Infinity);
        _program.AddRow(0, Infinity, [(shortfall, 1), .. _quota.Select(term => (term.Column, term.Value / meanWeight))]);
    }

    private int AddCosted(double costInYear, double lower, double upper)
    {
        var column = _program.AddColumn(_weight * costInYear, lower, upper);
        if (costInYear != 0)
        {
            _costs.Add((column, costInYear));
        }

        return column;
    }

    private double At(Hourly amount, int pathHour) => _model.At(amount, _path, pathHour);
}
