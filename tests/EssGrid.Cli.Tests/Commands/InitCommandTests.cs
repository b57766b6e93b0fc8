namespace EssGrid.Cli.Tests.Commands;

public sealed class InitCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Kinds =>
    [
        .. new DirectoryInfo(Repository.File("examples")).GetDirectories()
            .Where(kind => kind.GetFiles("study.yaml").Length > 0)
            .Select(kind => kind.Name),
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Each_example_is_a_valid_study_wherever_it_is_written(string kind)
    {
        (await Essgrid.RunAsync("init", kind, _folder["my study"])).Exited(0);
        var validated = (await Essgrid.RunAsync("validate", _folder["my study/study.yaml"], "--json")).Exited(0).Json();
        Assert.Equal(kind, validated.GetProperty("kind").GetString());
        Assert.True(File.Exists(_folder["my study/study.schema.json"]));
    }

    [Fact]
    public async Task A_users_file_is_never_replaced_and_nothing_is_written_beside_it()
    {
        var study = _folder.Write("study.yaml", "mine");
        Assert.Contains("already exists", (await Essgrid.RunAsync("init", "grid", _folder.Root)).Exited(2).Error);
        Assert.Equal([study], Directory.GetFileSystemEntries(_folder.Root));
        Assert.Equal("mine", await File.ReadAllTextAsync(study));
    }

    [Fact]
    public async Task An_unknown_kind_is_answered_with_the_known_ones() =>
        Assert.Matches("no study kind 'gird'.*grid", (await Essgrid.RunAsync("init", "gird", _folder.Root)).Exited(2).Error);
}
