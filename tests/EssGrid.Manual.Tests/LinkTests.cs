namespace EssGrid.Manual.Tests;

public sealed class LinkTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist(string page) => Assert.All(new Page(page).Links, link =>
    {
        Assert.True(Path.Exists(link.File), "There is no such file.");
        Assert.True(link.Anchor is "" || new Page(link.File).Anchors.Contains(link.Anchor), "There is no such heading.");
    });

    [Fact]
    public void The_readme_links_to_every_page() =>
        Assert.Empty(Page.Names.Skip(1).Select(Repository.File).Except(new Page("README.md").Links.Select(link => link.File)));
}
