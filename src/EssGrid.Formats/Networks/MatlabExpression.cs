using System.Globalization;
using System.Text.RegularExpressions;

namespace EssGrid.Formats.Networks;

/// <summary>A matrix in row order. A number is a matrix of one.</summary>
internal sealed record MatlabValue(int Rows, double[] Numbers)
{
    public bool IsNumber => Numbers.Length == 1;

    public static MatlabValue Of(double number) => new(1, [number]);

    public MatlabValue Map(Func<double, double> function) => new(Rows, [.. Numbers.Select(function)]);

    public bool HasShapeOf(MatlabValue other) => Rows == other.Rows && Numbers.Length == other.Numbers.Length;
}

/// <summary>
/// Evaluates the arithmetic that case files use to convert their units: numbers, variables, a few functions and parts of tables,
/// element by element. Anything else is a <see cref="FormatException"/> that says what was not understood.
/// </summary>
internal sealed partial class MatlabExpression(
    string text, IReadOnlyDictionary<string, MatlabValue> variables, IReadOnlyDictionary<string, NumberTable> tables)
{
    private const int MostTokens = 500;

    private readonly string[] _tokens = [.. Token().Matches(text).Take(MostTokens + 1).Select(match => match.Value)];
    private int _next;

    private string Next => _next < _tokens.Length ? _tokens[_next] : "";

    public MatlabValue Evaluate()
    {
        var value = _tokens.Length > MostTokens ? throw new FormatException("it is too long") : Sum();
        Expect("");
        return value;
    }

    /// <summary>Takes the text as a part of a table, such as <c>mpc.bus(:, [PD QD])</c>, and writes a value there.</summary>
    public void Assign(MatlabValue value)
    {
        var name = _tokens.Length > MostTokens ? throw new FormatException("it is too long") : Take();
        var table = tables.GetValueOrDefault(name) ?? throw new FormatException($"{name} is not a table that has been defined");
        var (rows, columns) = Subscripts(table);
        Expect("");
        if (!value.IsNumber && (value.Rows != rows.Length || value.Numbers.Length != rows.Length * columns.Length))
        {
            throw new FormatException("its two sides differ in size");
        }

        foreach (var (i, (row, column)) in rows.SelectMany(row => columns.Select(column => (row, column))).Index())
        {
            table.Rows[row].Numbers[column] = value.Numbers[value.IsNumber ? 0 : i];
        }
    }

    private MatlabValue Sum()
    {
        var value = Product();
        while (Next is "+" or "-")
        {
            value = Take() == "+" ? Combine(value, Product(), (a, b) => a + b) : Combine(value, Product(), (a, b) => a - b);
        }

        return value;
    }

    private MatlabValue Product()
    {
        var value = Signed(Power);
        while (Next is "*" or "/" or ".*" or "./")
        {
            var (operation, right) = (Take(), Signed(Power));
            if (!right.IsNumber && (operation == "/" || (operation == "*" && !value.IsNumber)))
            {
                throw new FormatException("it needs matrix algebra");
            }

            value = operation.EndsWith('*') ? Combine(value, right, (a, b) => a * b) : Combine(value, right, (a, b) => a / b);
        }

        return value;
    }

    private MatlabValue Signed(Func<MatlabValue> operand) =>
        Accept("-") ? Signed(operand).Map(x => -x) : Accept("+") ? Signed(operand) : operand();

    private MatlabValue Power()
    {
        var value = Operand();
        while (Next is "^" or ".^")
        {
            var (operation, exponent) = (Take(), Signed(Operand));
            value = operation == "^" && !(value.IsNumber && exponent.IsNumber)
                ? throw new FormatException("it needs matrix algebra")
                : Combine(value, exponent, Math.Pow);
        }

        return value;
    }

    private MatlabValue Operand()
    {
        if (Next == "(")
        {
            return Parenthesised();
        }

        if (Accept("["))
        {
            return List();
        }

        var token = Take();
        if (variables.TryGetValue(token, out var variable))
        {
            return variable;
        }

        if (tables.TryGetValue(token, out var table))
        {
            var (rows, columns) = Subscripts(table);
            return new(rows.Length, [.. rows.SelectMany(row => columns.Select(column => table.Rows[row].Numbers[column]))]);
        }

        return token switch
        {
            "pi" => MatlabValue.Of(Math.PI),
            "Inf" or "inf" => MatlabValue.Of(double.PositiveInfinity),
            "sqrt" => Parenthesised().Map(Math.Sqrt),
            "abs" => Parenthesised().Map(Math.Abs),
            "sin" => Parenthesised().Map(Math.Sin),
            "cos" => Parenthesised().Map(Math.Cos),
            "tan" => Parenthesised().Map(Math.Tan),
            "acos" => Parenthesised().Map(Math.Acos),
            _ when double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => MatlabValue.Of(number),
            _ => throw Unexpected(token),
        };
    }

    private MatlabValue Parenthesised()
    {
        Expect("(");
        var value = Sum();
        Expect(")");
        return value;
    }

    /// <summary>A row of plain operands. Signs are left out because their meaning in a list depends on the spaces around them.</summary>
    private MatlabValue List()
    {
        List<double> numbers = [];
        while (!Accept("]"))
        {
            numbers.Add(Operand() is { IsNumber: true } item ? item.Numbers[0] : throw new FormatException("it joins matrices"));
            Accept(",");
        }

        return new(1, [.. numbers]);
    }

    private (int[] Rows, int[] Columns) Subscripts(NumberTable table)
    {
        Expect("(");
        var rows = Subscript(table.Rows.Count, "row");
        Expect(",");
        var columns = Subscript(table.Width, "column");
        Expect(")");

        // Repeated subscripts would otherwise square a value's size with each statement.
        return (long)rows.Length * columns.Length <= (long)table.Rows.Count * table.Width
            ? (rows, columns)
            : throw new FormatException("it takes more numbers than the table has");
    }

    private int[] Subscript(int count, string what)
    {
        if (Accept(":"))
        {
            return [.. Enumerable.Range(0, count)];
        }

        var first = Positions();
        return !Accept(":") ? first
            : (first, Positions()) is ([var from], [var to]) ? [.. Enumerable.Range(from, Math.Max(0, to - from + 1))]
            : throw Unexpected(":");

        int[] Positions() =>
        [
            .. (Accept("end") ? [count] : Sum().Numbers).Select(position => double.IsInteger(position) && position >= 1 && position <= count
                ? (int)position - 1
                : throw new FormatException(FormattableString.Invariant($"the table has no {what} {position}"))),
        ];
    }

    private static MatlabValue Combine(MatlabValue left, MatlabValue right, Func<double, double, double> operation) =>
        right.IsNumber ? left.Map(x => operation(x, right.Numbers[0]))
        : left.IsNumber ? right.Map(x => operation(left.Numbers[0], x))
        : left.HasShapeOf(right) ? new(left.Rows, [.. left.Numbers.Zip(right.Numbers, operation)])
        : throw new FormatException("its operands differ in size");

    private string Take()
    {
        var token = Next;
        _next++;
        return token;
    }

    private bool Accept(string token)
    {
        var found = Next == token;
        _next += found ? 1 : 0;
        return found;
    }

    private void Expect(string token)
    {
        if (!Accept(token))
        {
            throw Unexpected(Next);
        }
    }

    private static FormatException Unexpected(string token) => new(token == "" ? "it ends too soon" : $"'{token}' is not understood there");

    [GeneratedRegex(@"(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z]\w*(?:\.[A-Za-z]\w*)*|\.[*/^]|\S")]
    private static partial Regex Token();
}
