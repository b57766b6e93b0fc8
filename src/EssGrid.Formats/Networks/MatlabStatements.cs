using System.Text;

namespace EssGrid.Formats.Networks;

/// <param name="Text">Without comments. Inside brackets it keeps its line ends, so that a table's rows can be located.</param>
internal sealed record MatlabStatement(int Line, string Text);

/// <summary>Cuts a MATLAB file into statements.</summary>
internal sealed class MatlabStatements
{
    /// <summary>Stands for a line end after <c>...</c>: white space that still counts as a line.</summary>
    public const char Continuation = '\v';

    private readonly List<MatlabStatement> _statements = [];
    private readonly StringBuilder _text = new();
    private int _firstLine;
    private int _depth;

    public static List<MatlabStatement> Split(string source)
    {
        var splitter = new MatlabStatements();
        var (number, blockComments) = (0, 0);
        foreach (var line in source.AsSpan().EnumerateLines())
        {
            number++;
            blockComments += line.Trim() is "%{" ? 1 : 0;
            splitter.AddLine(blockComments > 0 ? [] : line, number);
            blockComments -= blockComments > 0 && line.Trim() is "%}" ? 1 : 0;
        }

        splitter.EndStatement();
        return splitter._statements;
    }

    private void AddLine(ReadOnlySpan<char> line, int number)
    {
        var quote = '\0';
        for (var i = 0; i < line.Length; i++)
        {
            var c = line[i];
            if (quote != '\0')
            {
                quote = c == quote ? '\0' : quote;
            }
            else if (c is '%' or '#')
            {
                break;
            }
            else if (c == '.' && line[i..].StartsWith("..."))
            {
                Append(Continuation, number);
                return;
            }
            else if (c is ';' or ',' && _depth == 0)
            {
                EndStatement();
                continue;
            }
            else if (c == '"' || (c == '\'' && !(i > 0 && EndsValue(line[i - 1]))))
            {
                quote = c;
            }
            else
            {
                _depth = Math.Max(0, _depth + (c is '[' or '(' or '{' ? 1 : c is ']' or ')' or '}' ? -1 : 0));
            }

            Append(c, number);
        }

        if (_depth > 0)
        {
            Append('\n', number);
        }
        else
        {
            EndStatement();
        }
    }

    /// <summary>An apostrophe straight after a value transposes it; anywhere else it opens a text.</summary>
    private static bool EndsValue(char c) => char.IsLetterOrDigit(c) || c is ')' or ']' or '}' or '_' or '.';

    private void Append(char c, int line)
    {
        if (_text.Length > 0 || !char.IsWhiteSpace(c))
        {
            _firstLine = _text.Length == 0 ? line : _firstLine;
            _text.Append(c);
        }
    }

    private void EndStatement()
    {
        if (_text.Length > 0)
        {
            _statements.Add(new(_firstLine, _text.ToString().TrimEnd()));
            _text.Clear();
        }
    }
}
