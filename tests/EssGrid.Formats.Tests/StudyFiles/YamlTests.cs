using System.Text;
using EssGrid.Core.Scenarios;
using EssGrid.Formats.Input;
using static EssGrid.Formats.Tests.StudyFiles.SampleFormat;

namespace EssGrid.Formats.Tests.StudyFiles;

public sealed class YamlTests
{
    private static readonly string CleanProblem = ReadText(Clean).Problem.GetRawText();

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", " \t\n\t\n")]
    [InlineData("\n  ", "\n\t")]
    [InlineData(": ", ":\t")]
    [InlineData(" ", "\u00a0")]
    [InlineData(", ", ",")]
    [InlineData("650", "'650'")]
    [InlineData("650", "+0650.")]
    [InlineData("all-days", "All_Days")]
    [InlineData("version: 1", "%YAML 1.2\n---\nversion: 1.0")]
    [InlineData("1e-4", "1.0E-04 # tight\n---\n")]
    [InlineData("{name: lead, ", "{<<: {name: lead, cost_per_kwh: 5}, ")]
    public void A_study_as_people_write_it_reads_as_the_clean_one(string clean, string written) =>
        Assert.Equal(
            CleanProblem, ReadText(Clean.Replace(clean, written).Replace("-\u00a0", "- ").Replace("1.2e2", "120")).Problem.GetRawText());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void A_study_reads_the_same_in_any_encoding(string name, bool hasMark)
    {
        using var folder = new ScratchFolder();
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(folder["study.yaml"], [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]);
        var package = ReadFile(folder["study.yaml"]);
        Assert.Equal(("Città", CleanProblem), (package.Header.Name, package.Problem.GetRawText()));
    }

    [Fact]
    public void JSON_indented_with_tabs_is_a_study()
    {
        const string Json = "{\n\t\"$schema\":\"s.json\",\"version\":1,\"kind\":\"sample\",\n"
            + "\t\"load\":[1,2,3],\n \"batteries\":[{\"name\":\"a\",\"cost_per_kwh\":2}]\n}";
        Assert.Equal<double>([1, 2, 3], Values(Json).Load);
    }

    [Fact]
    public void An_alias_repeats_its_anchor_and_an_override_changes_one_copy()
    {
        var text = Clean.Replace("- name: lfp", "- &first\n    name: lfp").Replace("{name: lead, cost_per_kwh: 1.2e2}", "*first");
        Assert.Equal([650, 1], Values(text, "batteries[1].cost_per_kwh=1").Batteries.Select(battery => battery.CostPerKwh));
    }

    [Theory]
    [InlineData("  gap: 1e-4", "  gap: 1e-4\n  gap: 0.1", 13, "given twice (first on line 12)")]
    [InlineData("  gap: 1e-4", "  gap:\n\tgap: 1", 13, "indented with a tab")]
    [InlineData("  gap", "   gap", 12, "Indent the keys")]
    [InlineData("    soc_max", "   soc_max", 8, "Indent the keys")]
    [InlineData("kind: sample", "kind:sample", 2, "a colon, a space")]
    [InlineData("kind: sample", "kind = sample", 2, "a colon, a space")]
    [InlineData("420, 400.5, 390", "420,5, 400,5, 390", 4, "'420,5' reads as two values")]
    [InlineData("420, 400.5, 390", "1,050", 4, "'1,050' reads as two values")]
    [InlineData("1.2e2", "120,5", 9, "'120,5' reads as two values")]
    [InlineData("390]", "390", 4, "Close the bracket")]
    [InlineData("1.2e2}", "1.2e2", 9, "Close the bracket")]
    [InlineData("Città", "\"Città", 3, "Close the quotes")]
    [InlineData("Città", "Case: dry", 3, "put quotes around text")]
    [InlineData("Città", "\"C:\\Users\\me\"", 3, "a backslash starts an escape")]
    [InlineData("Città", "\"data\\new.csv\"", 3, "a backslash starts an escape")]
    [InlineData("Città", "*draft*", 3, "put it in quotes")]
    [InlineData("Città", "&self [*self]", 3, "no earlier '&' anchor")]
    [InlineData("Città", "!include name.yaml", 3, "The tag '!include'")]
    [InlineData("1e-4", "1e-4\n---\nversion: 1", 13, "A second document")]
    public void Broken_YAML_is_explained_in_plain_words(string good, string bad, int line, string message)
    {
        var fault = Assert.Single(Faults(Clean.Replace(good, bad)));
        Assert.Contains(message, fault.Message);
        Assert.Equal(line, fault.Place.Line);
    }

    [Theory]
    [InlineData("# nothing yet")]
    [InlineData("name,bus\na,1")]
    [InlineData("- 1\n- 2")]
    public void A_file_that_is_no_study_is_called_so(string text) => Assert.Contains("not a study", Assert.Single(Faults(text)).Message);

    [Fact]
    public void Aliases_that_multiply_are_refused()
    {
        var levels = Enumerable.Range(1, 30).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]");
        Assert.Contains("aliases included", Assert.Single(Faults("a0: &a0 x\n" + string.Join('\n', levels))).Message);
    }

    [Fact]
    public void Endless_nesting_is_refused() =>
        Assert.Contains("nested more than 32", Assert.Single(Faults("load: " + new string('[', 100_000))).Message);

    [Fact]
    public void A_study_damaged_at_random_gives_a_result_or_a_refusal()
    {
        string[] pieces =
            [.. "\n\t :,-[]{}&*!|>'\"%@`#?\\.0e\0\u0085\u2028\ufeff".Select(c => c.ToString()), "&a ", "*a", "<<: ", "\n---\n", "null", "\"\\U"];
        var random = new SeededRandom(2);
        using var folder = new ScratchFolder();
        var (results, refusals) = (0, 0);
        for (var trial = 0; trial < 3000; trial++)
        {
            var text = Clean;
            for (var edit = random.Next(4); edit >= 0; edit--)
            {
                var at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(3)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            string[] overrides = trial % 5 == 0 ? ["load=" + text[random.Next(text.Length)..].Split('\n')[0]] : [];
            var error = Record.Exception(() => ReadFile(folder.Write("study.yaml", text), overrides));
            Assert.True(error is null or BadInputException { Faults.IsEmpty: false }, $"{text}\n{error}");
            (results, refusals) = error is null ? (results + 1, refusals) : (results, refusals + 1);
        }

        Assert.True(results > 10 && refusals > 1000, $"{results} results and {refusals} refusals");
    }
}
