using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EssGrid.Formats.Input;

namespace EssGrid.Formats.Tests.Examples;

/// <summary>Every example, saved again as people and spreadsheets do.</summary>
public sealed class OrdinaryFilesTests
{
    private const string Stamp = @"\d{4}-\d\d-\d\d \d\d:\d\d";

    private static readonly Dictionary<string, Func<string, byte[]>> AnyText = new()
    {
        ["byte-order mark and CRLF"] = text => Marked(Encoding.UTF8, text.ReplaceLineEndings("\r\n")),
        ["UTF-16"] = text => Marked(Encoding.Unicode, text),
        ["UTF-16, big-endian with no mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["CR alone, and no last line end"] = text => Encoding.UTF8.GetBytes(text.TrimEnd().ReplaceLineEndings("\r")),
        ["trailing spaces and blank lines"] = text => Encoding.UTF8.GetBytes("\n" + text.Replace("\n", "  \n\n", StringComparison.Ordinal)),
    };

    private static readonly Dictionary<string, Func<string, string>> Tables = new()
    {
        ["semicolons and decimal commas"] = German,
        ["a declared separator"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["every cell in quotes"] = text => Regex.Replace(text, @"[^,\n]+", "\"$0\""),
        ["spaces around cells"] = text => text.Replace(",", " , ", StringComparison.Ordinal),
        ["an empty last column and empty rows"] = text => text.Replace("\n", ",\n", StringComparison.Ordinal) + ",,,\n,,,\n",
        ["headers in capitals"] = text => Header(text, header => header.ToUpperInvariant()),
        ["headers in Turkish capitals"] = text => Header(text, header => header.Replace('i', 'İ').ToUpperInvariant()),
        ["headers with spaces, pasted from the web"] = text => Header(text, header => "\u200B" + header.Replace('_', '\u00A0')),
        ["title rows with accents"] = text => "Relevé du réseau, Zürich\nExported 3 March 2026\n\n" + text,
        ["each row in one cell"] = text => Regex.Replace(text, ".+", "\"$0\""),
        ["a row of dashes for units"] = text => Header(text, header => $"{header}\n{Regex.Replace(header, "[^,]+", "-")}"),
        ["full-width digits"] = text => Regex.Replace(text, @"(?m)\d$", digit => $"{(char)(digit.Value[0] - '0' + '０')}"),
        ["German dates"] = text => Dates(text, "dd.MM.yyyy HH:mm"),
        ["American dates"] = text => Dates(text, "M/d/yyyy h:mm:ss tt"),
        ["British dates"] = text => Dates(text, "dd/MM/yyyy HH:mm"),
        ["Spanish dates"] = text => Dates(text, "d/M/yyyy h:mm tt").Replace("AM", "a.\u00A0m.").Replace("PM", "p.\u00A0m."),
        ["dates with the month's name"] = text => Dates(text, "dd-MMM-yy HH:mm"),
        ["dotted dates with a short year first"] = text => Dates(text, "yy.MM.dd HH:mm"),
        ["ISO dates with an offset"] = text => Dates(text, "yyyy-MM-dd'T'HH:mm:ss'+01:00'"),
        ["a spreadsheet's day numbers"] = text => Regex.Replace(text, Stamp, time => Parse(time).ToOADate().ToString(Invariant)),
    };

    private static readonly Dictionary<string, Func<string, string>> Studies = new()
    {
        ["document marks"] = text => $"---\n{text}...\n",
        ["tabs for indents"] = text => Regex.Replace(text, "(?m)^(  )+", indent => new('\t', indent.Length / 2)),
        ["no-break spaces, pasted from the web"] = text => Regex.Replace(text, "(?m)^ +|(?<=:) ", gap => new('\u00A0', gap.Length)),
        ["words in capitals"] = text => Regex.Replace(text, @"(?<=(kind|column|method|surplus): )\w+", word => word.Value.ToUpperInvariant()),
        ["copied from Markdown with its fence"] = text => $"```yaml\n{text}```\n",
        ["a word in full width, with a full stop"] = text => Regex.Replace(
            text, @"(?<=\nkind: )\w+", word => string.Concat(word.Value.Select(letter => (char)(letter - 'a' + 'ａ'))) + "."),
        ["a tab where its depth is plain"] = text => new Regex(@"(?m)^  (?=\w+:)").Replace(text, "\t", 1),
        ["paths as on Windows"] = text => Regex.Replace(text, @"\bfile: ", @"file: .\"),
    };

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    [Theory]
    [MemberData(nameof(ExampleCopy.Kinds), MemberType = typeof(ExampleCopy))]
    public void An_example_saved_in_another_way_is_the_same_problem_with_the_same_warnings(string kind)
    {
        using var example = new ExampleCopy(kind);
        var clean = example.Read();
        List<string> failures = [];
        void Check(string way, Func<string, byte[]> save, params string[] extensions)
        {
            try
            {
                var resaved = example.ReadResaved(save, extensions);
                if (resaved.Problem.GetRawText() != clean.Problem.GetRawText() || resaved.Header.Warnings.Length != clean.Header.Warnings.Length)
                {
                    failures.Add($"{way}: another problem, or other warnings: {string.Join(' ', resaved.Header.Warnings)}");
                }
            }
            catch (BadInputException refusal)
            {
                failures.Add($"{way}: {refusal.Faults[0]}");
            }
        }

        foreach (var (way, save) in AnyText)
        {
            Check(way, save, ".yaml", ".csv", ".m");
        }

        foreach (var (way, edit) in Tables)
        {
            Check(way, text => Encoding.UTF8.GetBytes(edit(text)), ".csv");
        }

        foreach (var (way, edit) in Studies)
        {
            Check(way, text => Encoding.UTF8.GetBytes(edit(text)), ".yaml");
        }

        Check("German Excel", text => CodePage(1252, German(Dates(text, "dd/MM/yyyy HH:mm")).ReplaceLineEndings("\r\n")), ".csv");
        Check("a Russian comment in its code page", text => CodePage(1251, "# Расчёт накопителя\n" + text), ".yaml");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    [Theory]
    [MemberData(nameof(ExampleCopy.Kinds), MemberType = typeof(ExampleCopy))]
    public void An_example_that_cannot_be_read_one_way_only_is_refused_with_the_cause(string kind)
    {
        using var example = new ExampleCopy(kind);
        string Refusal(string extension, string pattern, MatchEvaluator edit) => Assert.Throws<BadInputException>(
            () => example.ReadResaved(text => Encoding.UTF8.GetBytes(Regex.Replace(text, pattern, edit)), extension)).Message;

        Assert.Contains("as a point", Refusal(".yaml", @"(?m)(?<=^ *\w+: \d)\.(?=\d)", _ => ","), StringComparison.Ordinal);
        Assert.Contains("reads as two values", Refusal(".yaml", @"(?<=\d)\.(?=\d)", _ => ","), StringComparison.Ordinal);
        Assert.Contains("Did you mean 'currency'", Refusal(".yaml", "currency:", _ => "Currency:"), StringComparison.Ordinal);
        Assert.Contains(
            "date_order",
            Refusal(".csv", $@"({Stamp}).*\n", row => Parse(row.Groups[1]) is { Day: <= 12 } time
                ? time.ToString("dd/MM/yyyy HH:mm", Invariant) + row.Value[row.Groups[1].Length..]
                : ""),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1250, "Łódź")]
    [InlineData(1251, "Накопитель")]
    [InlineData(1252, "Zürich")]
    [InlineData(932, "蓄電池")]
    [InlineData(936, "储能电站")]
    [InlineData(949, "에너지")]
    public void A_name_in_a_code_page_comes_with_the_advice_to_save_it_as_utf8(int codePage, string name)
    {
        using var example = new ExampleCopy("grid");
        string Said(string extension, string from)
        {
            try
            {
                var package = example.ReadResaved(text => CodePage(codePage, text.Replace(from, name, StringComparison.Ordinal)), extension);
                return string.Join('\n', package.Header.Warnings);
            }
            catch (BadInputException refusal)
            {
                return refusal.Message;
            }
        }

        Assert.Matches(@"study.yaml:\d+: .*save the file as UTF-8", Said(".yaml", "Synthetic 300-bus grid"));
        Assert.Matches(@"study.yaml:\d+: .*save the file as UTF-8", Said(".yaml", "synthetic-history"));
        Assert.Matches("generators.csv:2: .*save the file as UTF-8", Said(".csv", "nuclear_1"));
    }

    [Theory]
    [MemberData(nameof(ExampleCopy.Kinds), MemberType = typeof(ExampleCopy))]
    public void An_example_and_what_is_said_of_it_are_the_same_in_every_locale(string kind)
    {
        using var example = new ExampleCopy(kind);
        string ReadIn(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                var (header, problem) = example.Read();
                return string.Join('\n', [.. header.Facts.Select(fact => fact.ToString()), .. header.Warnings, problem.GetRawText()]);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.All((string[])["de-DE", "tr-TR", "th-TH", "sv-SE"], locale => Assert.Equal(ReadIn(Invariant), ReadIn(new(locale))));
    }

    [Theory]
    [MemberData(nameof(ExampleCopy.Kinds), MemberType = typeof(ExampleCopy))]
    public void The_subject_of_a_fact_is_in_words_and_never_a_key(string kind)
    {
        using var example = new ExampleCopy(kind);

        Assert.All(example.Read().Header.Facts, fact => Assert.Matches("^[A-Z][^_]*$", fact.Subject));
    }

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];

    private static byte[] CodePage(int page, string text) => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    private static string German(string text) => text.Replace(',', ';').Replace('.', ',');

    private static string Header(string text, Func<string, string> edit) => edit(text[..text.IndexOf('\n')]) + text[text.IndexOf('\n')..];

    private static DateTime Parse(Capture stamp) => DateTime.ParseExact(stamp.ValueSpan, "yyyy-MM-dd HH:mm", Invariant);

    private static string Dates(string text, string format) => Regex.Replace(text, Stamp, stamp => Parse(stamp).ToString(format, Invariant));
}
