using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Tests.Grid;

/// <summary>The network has a branch out of service in its first row, then 10-20 (80 MW; 95 in an emergency), 20-30 (unrated) and 10-30 (90).</summary>
public sealed class DecisionKeyTests : IDisposable
{
    private const string Discount = "economics.discount=0.05";
    private const string Tree = "stages=[{year: 2030}, {year: 2035, load_growth: 0.1, storage_cost_scale: 0.8, branches: "
        + "[{name: low, probability: 0.75, load_growth: 0}, {name: high, probability: 0.25, storage_cost_scale: 0.5}]}, {year: 2040, load_growth: 0.5}]";

    private readonly SmallGridStudy _files = new SmallGridStudy()
        .Edit("network.m", "10 20 0 0.1 0 80 0", "10 20 0 0.1 0 70 0 0 0 0 0 -360 360;\n    10 20 0 0.1 0 80 95");

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Branches_go_by_their_row_and_fall_back_on_their_normal_rating()
    {
        var problem = _files.Problem(
            "security={outages: [4, 2], rating_scale: 1.5}", "network.rating_scale=2", "network.upgrades=[{branch: 4, max_added_mw: 9, annual_cost_per_mw: 7}]");

        Assert.Equal<int>([0, 2], problem.Security!.Outages);
        Assert.Equal<double>([3 * 95, 0, 3 * 90], problem.Security.RatingsMw);
        Assert.Equal(new Upgrade(2, 9, 7), Assert.Single(problem.Upgrades!.Value));
        Assert.Equal<int>([2, 3, 4], problem.BranchNumbers!.Value);
    }

    [Fact]
    public void An_outage_that_splits_the_network_is_named()
    {
        _files.Edit("network.m", "90 0 0 0 0 1", "90 0 0 0 0 0");

        var warnings = StudyReader.Read(_files.Study, ["security.outages=all"]).Header.Warnings;

        Assert.Contains(warnings, warning => warning.Contains("would split the network: 2 (bus 10 to 20), 3 (bus 20 to 30)."));
    }

    [Fact]
    public void A_branch_replaces_its_stages_keys_one_by_one_and_each_way_goes_on_from_its_own()
    {
        var nodes = _files.Problem(Tree, Discount).Horizon!.Stages;

        Assert.Equal([null, 0, 0, 1, 2], nodes.Select(node => node.Fork!.Parent));
        Assert.Equal([1, 0.75, 0.25, 1, 1], nodes.Select(node => node.Fork!.Probability));
        Assert.Equal([1, 1, 1.1, 1.5, 1.65], nodes.Select(node => Math.Round(node.LoadScale, 9)));
        Assert.Equal([1, 0.8, 0.5, 0.8, 0.5], nodes.Select(node => Math.Round(node.Technologies[0].AnnualCostPerKw / 69.11, 9)));
    }

    [Fact]
    public void Thirds_that_are_rounded_add_up()
    {
        const string Thirds = "stages=[{year: 2030, branches: [{name: a, probability: 0.333}, {name: b, probability: 0.333}, {name: c, probability: 0.333}]}]";

        Assert.All(_files.Problem(Thirds).Horizon!.Stages, node => Assert.Equal(1.0 / 3, node.Fork!.Probability, 1e-12));
    }

    [Theory]
    [InlineData("security.outages=[5]", "security.outages[0] is '5'. Name a branch by its row among those of network.m, from 1 to 4.")]
    [InlineData("security.outages=[2, 0]", "security.outages[1] is '0'. Name a branch by its row")]
    [InlineData("security.outages=[1]", "That branch is out of service")]
    [InlineData("security.outages=[2, 2]", "security.outages[1] is '2'. That branch is already in the list.")]
    [InlineData("network.upgrades=[{branch: 9, max_added_mw: 1, annual_cost_per_mw: 1}]", "network.upgrades[0].branch is '9'. Name a branch by its row")]
    [InlineData("network.upgrades=[{branch: 3, max_added_mw: 1, annual_cost_per_mw: 1}]", "That branch has no rating to raise.")]
    [InlineData("storage.min_site_mw=31", "storage.min_site_mw is '31'. No site could be used, since site_limit_mw is 30. Lower it")]
    [InlineData("stages=[{year: 2030, branches: [{name: a, probability: 0.6}, {name: b, probability: 0.3}]}]", "add up to 0.9. Change them")]
    [InlineData("stages=[{year: 2030, branches: [{name: a, probability: 0.5}, {name: A, probability: 0.5}]}]", "An earlier branch of this stage has")]
    [InlineData("stages=[{year: 2030, branches: [{name: a/b, probability: 1}]}]", "A slash stands between")]
    [InlineData("stages=[{year: 2030, branches: [{name: a, probability: 1, storage_costs: {9h: {annual_cost_per_kw: 1}}}]}]", "branches[0].storage_costs.9h is no")]
    [InlineData("range.slack=0.1", "range has no effect unless analysis has range.")]
    public void A_bad_key_is_refused_with_its_fix(string setting, string fault) => Assert.Contains(fault, Assert.Single(_files.Faults(setting)));

    [Fact]
    public void A_tree_that_is_too_large_is_refused_at_once()
    {
        var stages = Enumerable.Range(2030, 40).Select(year => $"{{year: {year}, branches: [{{name: a, probability: 0.5}}, {{name: b, probability: 0.5}}]}}");

        Assert.Contains("the limit is 500", Assert.Single(_files.Faults($"stages=[{string.Join(", ", stages)}]", Discount)));
    }

    [Fact]
    public void A_bad_emergency_rating_is_a_fault_only_where_it_is_used()
    {
        _files.Edit("network.m", "80 95", "80 -5");

        Assert.Null(_files.Problem().Security);
        Assert.StartsWith("network.m:15: Branch 2 has the emergency rating -5.", Assert.Single(_files.Faults("security.outages=all")));
    }

    [Theory]
    [InlineData("thermal", "max_added_mw", "5", "A unit with max_added_mw needs annual_cost_per_kw")]
    [InlineData("thermal", "max_added_mw,annual_cost_per_kw,min_mw", "5,9,1", "max_added_mw cannot be combined with min_mw")]
    [InlineData("hydro", "max_added_mw,annual_cost_per_kw,energy_mwh,profile", "5,9,1,wind", "max_added_mw cannot be combined with energy_mwh")]
    [InlineData("storage", "max_added_mw,annual_cost_per_kw,energy_mwh", "5,9,1", "max_added_mw is 5, and a storage unit has none.")]
    public void A_unit_that_cannot_grow_is_refused_by_name(string type, string headers, string cells, string fault)
    {
        _files.Folder.Write("generators.csv", $"name,bus,type,capacity_mw,cost_per_mwh,{headers}\nodd,20,{type},40,1,{cells}\n");

        Assert.StartsWith($"generators.csv:2: {fault}", Assert.Single(_files.Faults()));
    }

    [Fact]
    public void A_row_of_a_plan_is_bought_in_its_node_or_else_in_all_of_its_year()
    {
        _files.Folder.Write("plan.csv", "site,power_mw,year,node\nmesa,20,2035,High\nmesa,10,2040,\n");

        Assert.Equal([(2, 20), (3, 10), (4, 10)], _files.Problem(Tree, Discount, "plan=plan.csv").Plan!.Value.Select(each => (each.Stage, each.PowerMw)));
    }

    [Fact]
    public void The_plan_of_a_tree_is_not_taken_for_that_of_plain_stages()
    {
        _files.Folder.Write("plan.csv", "site,power_mw,year,node\nmesa,20,2035,high\n");

        Assert.Contains("The study has no branches", Assert.Single(_files.Faults("stages=[{year: 2030}, {year: 2035}]", Discount, "plan=plan.csv")));
    }

    [Theory]
    [InlineData("node", "10,20,2035,middle", "analysis=[]", "plan.csv:2: The node is 'middle'. That year has")]
    [InlineData("branch", "10,20,2035,high", "analysis=[]", "plan.csv:1: The column 'branch' would not be read.")]
    [InlineData("node", "10,20,2035,high\n10,20,2040,", "analysis=[]", "has 40 MW in 2040 on the branch 'high', and storage.site_limit_mw is 30.")]
    [InlineData("node", "10,5,2030,", "storage.min_site_mw=8", "has 5 MW in 2030, and storage.min_site_mw is 8.")]
    [InlineData("node", "10,5,2030,\n20,5,2035,low", "storage.max_sites=1", "plan.csv:3: The plan uses 2 sites in 2035 on the branch 'low'")]
    [InlineData("node", "10,5,2030,", "analysis=[range]", "has range, which cannot be combined with plan")]
    public void A_plan_that_does_not_fit_the_tree_or_the_rules_for_sites_is_refused(string header, string rows, string setting, string fault)
    {
        _files.Folder.Write("plan.csv", $"bus,power_mw,year,{header}\n{rows}\n");

        Assert.Contains(fault, Assert.Single(_files.Faults(Tree, Discount, "storage.sites=all", "plan=plan.csv", setting)));
    }
}
