using System.Globalization;
using System.Text.RegularExpressions;

namespace EssGrid.Formats.Networks;

/// <summary>Runs a MATPOWER case file: fills its tables and applies the statements that follow them. What it cannot apply is a fault.</summary>
internal sealed partial class MatpowerScript
{
    private const string Remedy = "Remove it, or run the case in MATPOWER and save the outcome with savecase.";

    private static readonly string[] TableFields = ["bus", "gen", "branch", "gencost", "dcline"];

    /// <summary>Labels, and results of an earlier solve. They are kept as written, and never evaluated.</summary>
    private static readonly string[] InertFields =
    [
        "areas", "bus_name", "gen_name", "branch_name", "gentype", "genfuel", "bus_geo", "bus_coords", "dclinecost",
        "name", "casename", "description", "f", "et", "success", "iterations",
    ];

    /// <summary>MATPOWER's names for the columns of each table, and for the types of bus and of cost, each list counting from 1.</summary>
    private static readonly string[] NamedConstants =
    [
        "PQ PV REF NONE",
        "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
        "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
        "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
        "PW_LINEAR POLYNOMIAL",
        "MODEL STARTUP SHUTDOWN NCOST COST",
    ];

    private readonly Dictionary<string, NumberTable> _tables = [];
    private readonly Dictionary<string, MatlabStatement> _labels = [];
    private readonly Dictionary<string, MatlabValue> _variables = NamedConstants
        .SelectMany(names => names.Split(' ').Index())
        .ToDictionary(constant => constant.Item, constant => MatlabValue.Of(constant.Index + 1));

    private readonly NetworkFaults _faults;
    private string _prefix = "mpc.";

    private MatpowerScript(NetworkFaults faults) => _faults = faults;

    public double? BaseMva => _variables.GetValueOrDefault(_prefix + "baseMVA") is { IsNumber: true } value ? value.Numbers[0] : null;

    public int BaseMvaLine { get; private set; }

    public static bool Recognises(string text) => BusTable().IsMatch(text);

    public static MatpowerScript Run(string text, NetworkFaults faults)
    {
        var script = new MatpowerScript(faults);
        var statements = MatlabStatements.Split(text);
        if (statements is [var first, ..] && first.Text.StartsWith("function", StringComparison.Ordinal))
        {
            if (FunctionLine().Match(first.Text) is not { Success: true } function)
            {
                faults.Add(
                    first.Line, $"This is not a MATPOWER case of version 2 ('function mpc = name'). Convert it with loadcase and savecase.");
                return script;
            }

            script._prefix = function.Groups[1].Value + ".";
            statements.RemoveAt(0);
        }

        if (statements is [.., { Text: "end" or "endfunction" }])
        {
            statements.RemoveAt(statements.Count - 1);
        }

        if (statements is [.., { Text: "return" }])
        {
            statements.RemoveAt(statements.Count - 1);
        }

        statements.ForEach(script.Apply);
        return script;
    }

    public NumberTable? Table(string field) => _tables.GetValueOrDefault(_prefix + field);

    /// <summary>What was last assigned to an inert field, or to a part of it.</summary>
    public MatlabStatement? Label(string field) => _labels.GetValueOrDefault(field);

    /// <summary>The quoted texts of a cell array.</summary>
    public static List<string> Texts(MatlabStatement cells) => [.. Quoted().Matches(cells.Text).Select(text => text.Value[1..^1])];

    private void Apply(MatlabStatement statement)
    {
        if (statement.Text is "define_constants" or "clc" || ColumnNames().IsMatch(statement.Text) || DcLinesOn().IsMatch(statement.Text))
        {
            return;
        }

        try
        {
            var assignment = Assignment().Match(statement.Text);
            if (!assignment.Success)
            {
                throw new FormatException("only assignments are applied");
            }

            var value = statement with
            {
                Line = statement.Line + assignment.Value.Count(c => c == MatlabStatements.Continuation),
                Text = statement.Text[assignment.Length..],
            };
            Assign(assignment.Groups["name"].Value, assignment.Groups["part"].Value, value);
        }
        catch (FormatException exception)
        {
            _faults.Add(statement.Line, $"EssGrid cannot apply '{NetworkFaults.Excerpt(statement.Text)}': {exception.Message}. {Remedy}");
        }
    }

    private void Assign(string name, string part, MatlabStatement value)
    {
        var field = name.StartsWith(_prefix, StringComparison.Ordinal) ? name[_prefix.Length..] : null;
        if (field is not null && InertFields.Contains(field))
        {
            _labels[field] = value;
            return;
        }

        if (field == "version")
        {
            if (value.Text.Trim('\'', '"') != "2")
            {
                _faults.Add(value.Line, $"{name} is {NetworkFaults.Excerpt(value.Text)}. EssGrid reads MATPOWER's case format '2'.");
            }
        }
        else if (field is not (null or "baseMVA") && !TableFields.Contains(field))
        {
            _faults.Add(value.Line, $"EssGrid does not model {name}, which may change the answer. Remove it to study the network without it.");
        }
        else if (part != "")
        {
            Expression(name + part).Assign(Expression(value.Text).Evaluate());
        }
        else if (TableFields.Contains(field))
        {
            _tables[name] = ReadTable(name, value);
        }
        else if (name + "." != _prefix || value.Text is not ("struct" or "struct()"))
        {
            _variables[name] = Expression(value.Text).Evaluate();
            BaseMvaLine = field == "baseMVA" ? value.Line : BaseMvaLine;
        }
    }

    private NumberTable ReadTable(string name, MatlabStatement value)
    {
        if (value.Text is not ['[', .. var body, ']'] || body.Contains('['))
        {
            throw new FormatException("a table is numbers between one '[' and one ']', and the file may be cut short");
        }

        List<NumberRow> rows = [];
        var line = value.Line;
        foreach (var range in body.AsSpan().SplitAny(';', '\n'))
        {
            var text = body[range];
            var cells = text.Replace(',', ' ').Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            if (DecimalComma().Match(text) is { Success: true } comma && SpacedNumbers().IsMatch(text))
            {
                _faults.Add(line, $"'{comma.Value}' in {name} reads as two numbers. Write decimals with a point, and no thousands marks.");
            }
            else if (cells.Length > 0)
            {
                rows.Add(new(line, [.. cells.Select(cell => ReadNumber(name, cell, line))]));
            }

            line += text.AsSpan().Count(MatlabStatements.Continuation) + (body.AsSpan(range.End) is ['\n', ..] ? 1 : 0);
        }

        var width = rows.CountBy(row => row.Numbers.Length).OrderByDescending(count => count.Value).FirstOrDefault().Key;
        foreach (var row in rows.Where(row => row.Numbers.Length != width))
        {
            _faults.Add(row.Line, $"This row of {name} has {row.Numbers.Length} numbers and the others have {width}. Make them equally long.");
        }

        return new(value.Line, rows.FindAll(row => row.Numbers.Length == width));
    }

    private double ReadNumber(string table, string cell, int line)
    {
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        try
        {
            return Expression(cell).Evaluate() is { IsNumber: true } value ? value.Numbers[0] : throw new FormatException();
        }
        catch (FormatException)
        {
            _faults.Add(line, $"'{NetworkFaults.Excerpt(cell)}' in {table} is not a number. Write one such as 12.5 or 1e-3.");
            return 0;
        }
    }

    private MatlabExpression Expression(string text) => new(text, _variables, _tables);

    [GeneratedRegex(@"\bbus\s*=\s*(?:\.\.\..*\s*)?\[")]
    private static partial Regex BusTable();

    [GeneratedRegex(@"^\w+\s*=\s*toggle_dcline\(\s*\w+\s*,\s*['""]on['""]\s*\)$")]
    private static partial Regex DcLinesOn();

    [GeneratedRegex(@"'(?:[^']|'')*'|""[^""]*""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\b\d+,\d+")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\d\s+-?\d")]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex(@"^function\s*\[?\s*(\w+)\s*\]?\s*=")]
    private static partial Regex FunctionLine();

    [GeneratedRegex(@"^\[[\w\s,~]*\]\s*=\s*idx_(?:bus|brch|gen|cost)(?:\(\))?$")]
    private static partial Regex ColumnNames();

    [GeneratedRegex(@"^(?<name>[A-Za-z][\w.]*)\s*(?<part>[({][^=]*)?=(?!=)\s*")]
    private static partial Regex Assignment();
}
