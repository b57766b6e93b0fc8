using System.Security.Cryptography;
using EssGrid.Formats.Input;
using static EssGrid.Formats.Tests.StudyFiles.SampleFormat;

namespace EssGrid.Formats.Tests.StudyFiles;

public sealed class StudyReaderTests
{
    [Fact]
    public void A_study_gives_its_values_and_the_defaults_of_what_it_leaves_out()
    {
        var inputs = Values(Clean);
        Assert.Equal<double>([420, 400.5, 390], inputs.Load);
        Assert.Equal<Battery>([new("lfp", 650, 0, 0.9, null), new("lead", 120, 0, 1, null)], inputs.Batteries);
        Assert.Equal(new(Method.AllDays, 0.0001, false), inputs.Search);
        var header = ReadText(Clean).Header;
        Assert.Equal(("sample", "Città", "USD", 1), (header.Kind, header.Name, header.Currency, header.Seed));
    }

    [Fact]
    public void A_section_that_is_left_out_or_empty_takes_its_defaults()
    {
        var without = Clean[..Clean.IndexOf("search:", StringComparison.Ordinal)];
        Assert.Equal(new(Method.Kmeans, 0.01, false), Values(without).Search);
        Assert.Equal(new(Method.Kmeans, 0.01, false), Values(without + "search:\n  # gap: 0.1").Search);
    }

    [Theory]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: -650", 7, "batteries[0].cost_per_kwh is '-650'. It must be a number no less than 0.")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: .nan", 7, "is '.nan'. It must be a number")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: NaN", 7, "is 'NaN'. It must be a number")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: Infinity", 7, "It must be a number")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: 1e300", 7, "No number may be larger than 1e+15")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: 650 USD", 7, "no unit")]
    [InlineData("cost_per_kwh: 650", "cost_per_kwh: 1,650", 7, "Write 1650 or 1.650")]
    [InlineData("    cost_per_kwh: 650\n", "", 6, "batteries[0].cost_per_kwh is missing. Add it")]
    [InlineData("soc_max: 0.9", "soc_max: 0,9", 8, "as a point: 0.9")]
    [InlineData("soc_max: 0.9", "soc_max: 90%", 8, "as a fraction: 0.9")]
    [InlineData("soc_max: 0.9", "soc_max: 90", 8, "For 90%, write 0.9")]
    [InlineData("soc_max: 0.9", "soc_max:", 8, "soc_max is empty")]
    [InlineData("soc_max: 0.9", "soc_min: 1", 8, "It must be below soc_max")]
    [InlineData("soc_max: 0.9", "life_years: 2.5", 8, "a whole number from 1 to 50")]
    [InlineData("soc_max: 0.9", "life_years: 1.000", 8, "thousands separator")]
    [InlineData("soc_max: 0.9", "soc_mxa: 0.9", 8, "Unknown key 'batteries[0].soc_mxa'. Did you mean 'soc_max'?")]
    [InlineData("soc_max: 0.9", "SOC_Max: 0.9", 8, "Did you mean 'soc_max'?")]
    [InlineData("soc_max: 0.9", "colour: red", 8, "The keys here are name, cost_per_kwh")]
    [InlineData("  gap: 1e-4", "gap: 1e-4", 12, "It belongs under 'search'")]
    [InlineData("all-days", "some-days", 11, "It must be kmeans or all-days.")]
    [InlineData("[420, 400.5, 390]", "[]", 4, "Give at least 1")]
    [InlineData("[420, 400.5, 390]", "[420, , 390]", 4, "")]
    [InlineData("[420, 400.5, 390]", "high", 4, "; or a mapping with the keys file")]
    [InlineData("[420, 400.5, 390]", "{file: absent.csv}", 4, "there is no file")]
    [InlineData("[420, 400.5, 390]", "{file: Study.yml}", 4, "Did you mean 'study.yaml'?")]
    [InlineData("version: 1", "version: 2", 1, "reads up to version 1. Upgrade")]
    [InlineData("version: 1", "", 0, "version is missing")]
    [InlineData("kind: sample", "kind: simple", 2, "kind is 'simple'. It must be sample.")]
    public void A_bad_value_is_reported_with_its_line_and_the_fix(string good, string bad, int line, string message)
    {
        var fault = Assert.Single(Faults(Clean.Replace(good, bad, StringComparison.Ordinal)));
        Assert.Contains(message, fault.Message);
        Assert.Equal(("study.yaml", line), (Path.GetFileName(fault.Place.File), fault.Place.Line));
    }

    [Fact]
    public void Faults_of_the_study_its_files_and_its_overrides_come_out_together()
    {
        using var folder = new ScratchFolder();
        var table = folder.Write("load.csv", "load\n1\n2\nlots\n4\n5\n");
        var study = folder.Write("study.yaml", Clean.Replace("[420, 400.5, 390]", "{file: load.csv}").Replace("650", "-1") + "\nsede: 2");
        var faults = Assert.Throws<BadInputException>(() => ReadFile(study, "search.gap=2")).Faults;
        Assert.Equal([new(study, 7), new(study, 13), new(table, 4), new("--set search.gap=2")], faults.Select(fault => fault.Place));
    }

    [Fact]
    public void A_flood_of_faults_is_cut_short_and_counted()
    {
        var keys = string.Concat(Enumerable.Range(0, 5000).Select(i => $"\nkey{i}: 1"));
        var faults = Faults(Clean.Replace("420", string.Join(", ", Enumerable.Repeat("-1", 5000))) + keys);
        Assert.InRange(faults.Length, 10, 100);
        Assert.Contains(faults, fault => fault.Message == "The study has 4970 more unknown keys.");
        Assert.Contains(faults, fault => fault.Message.EndsWith("4972 items were not checked.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_file_is_found_beside_the_study_by_a_Windows_path_and_hashed()
    {
        using var folder = new ScratchFolder();
        var table = folder.Write("data/new.csv", "load\n1\n2\n");
        var package = ReadFile(folder.Write("study.yaml", Clean.Replace("[420, 400.5, 390]", @"{file: data\new.csv}")));
        Assert.Equal(["study.yaml", @"data\new.csv"], package.Header.Inputs.Select(input => input.Name));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(table))), package.Header.Inputs[1].Sha256);
    }

    [Fact]
    public void Overrides_replace_add_and_remove_keys_and_items_in_order()
    {
        string[] overrides =
        [
            "seed=7", "name=Case #2: dry", "load=[1, 2]", "load.2=3", "batteries[0].soc_max=null", "batteries.0.life_years=12",
            "batteries[1]=null", "batteries[1]={name: flow, cost_per_kwh: 3}", "search=null", "search.polish=true",
        ];
        var inputs = Values(Clean, overrides);
        Assert.Equal<double>([1, 2, 3], inputs.Load);
        Assert.Equal<Battery>([new("lfp", 650, 0, 1, 12), new("flow", 3, 0, 1, null)], inputs.Batteries);
        Assert.Equal(new(Method.Kmeans, 0.01, true), inputs.Search);
        var header = ReadText(Clean, overrides).Header;
        Assert.Equal(("Case #2: dry", 7), (header.Name, header.Seed));
    }

    [Theory]
    [InlineData("search.gap", "Write key.path=value")]
    [InlineData("search..gap=1", "Write key.path=value")]
    [InlineData("search.gap=", "Write key.path=value")]
    [InlineData("search.gpa=0.1", "Did you mean 'gap'?")]
    [InlineData("serach.gap=0.1", "Did you mean 'search'?")]
    [InlineData("search.gpa=null", "no key 'search.gpa' to remove")]
    [InlineData("search.gap=0,1", "as a point: 0.1")]
    [InlineData("search.gap.low=0.1", "has no part 'low'")]
    [InlineData("batteries[5].name=x", "batteries is a list of 2")]
    [InlineData("load=[1, 2", "Close the bracket")]
    public void A_bad_override_is_reported_against_the_option(string setting, string message)
    {
        var fault = Assert.Single(Faults(Clean, setting));
        Assert.Equal(new($"--set {setting}"), fault.Place);
        Assert.Contains(message, fault.Message);
    }
}
