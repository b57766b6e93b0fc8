using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;

namespace EssGrid.Formats.Tests.Networks;

public sealed class PglibLibraryTests : IDisposable
{
    private const string FileName = "pglib_opf_case3_test.m";

    private readonly ScratchFolder _folder = new();
    private readonly TcpListener _server = new(IPAddress.Loopback, 0);
    private readonly List<string> _requests = [];
    private readonly PglibLibrary _library;
    private (string Status, string Body)? _reply = ("200 OK", MatpowerTests.Case);

    public PglibLibraryTests()
    {
        _server.Start();
        _ = Task.Run(ServeAsync);
        _library = new([_folder["first"], _folder["second"]], _folder["cache"], new($"http://{_server.LocalEndpoint}/v1/"));
        _library = _library with
        {
            Pins = _library.Pins.Add("case3_test", Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(MatpowerTests.Case)))),
        };
    }

    [Fact]
    public void A_case_is_downloaded_once_and_then_comes_from_the_cache()
    {
        Assert.Equal(MatpowerTests.Case, File.ReadAllText(Locate("case3_test")));
        Assert.Equal([Locate("case3_test")], Directory.GetFiles(_folder["cache"]));
        Assert.Equal([$"GET /v1/{FileName} HTTP/1.1"], _requests);
    }

    [Fact]
    public void The_data_folders_come_before_the_cache_whatever_their_line_ends()
    {
        _folder.Write($"cache/{FileName}", MatpowerTests.Case);
        var own = _folder.Write($"second/{FileName}", MatpowerTests.Case.ReplaceLineEndings("\r\n"));

        Assert.Equal(Path.GetFullPath(own), Locate("case3_test"));
        Assert.Empty(_requests);
    }

    [Fact]
    public void An_edited_copy_does_not_pass_for_the_published_case()
    {
        _folder.Write($"first/{FileName}", MatpowerTests.Case.Replace("60", "61"));

        Assert.Contains("name it by its path", Refusal("case3_test"));
    }

    [Fact]
    public void A_damaged_cache_is_downloaded_again()
    {
        _folder.Write($"cache/{FileName}", MatpowerTests.Case[..100]);

        Assert.Equal(MatpowerTests.Case, File.ReadAllText(Locate("case3_test")));
    }

    [Theory]
    [InlineData("case3_test", "mpc.bus = [];")]
    [InlineData("case4_unpinned", "<html>Sign in to the guest network</html>")]
    public void A_download_that_is_not_the_case_is_refused_and_not_kept(string name, string body)
    {
        _reply = ("200 OK", body);

        Assert.Contains("not the published file", Refusal(name));
        Assert.False(Directory.Exists(_folder["cache"]));
    }

    [Fact]
    public void Without_a_connection_the_error_says_which_file_to_put_where()
    {
        _reply = null;

        Assert.Contains($"/v1/{FileName} and put it in {_folder["cache"]}, or in a folder that ESSGRID_DATA names", Refusal("case3_test"));
    }

    [Fact]
    public void An_unknown_case_is_called_unknown()
    {
        _reply = ("404 Not Found", "");

        Assert.Contains("has no case 'case9_none__api'", Refusal("case9_none__api"));
        Assert.Equal(["GET /v1/api/pglib_opf_case9_none__api.m HTTP/1.1"], _requests);
    }

    [Fact]
    public void A_name_is_never_a_path()
    {
        Assert.Contains("not the name of a PGLib case", Refusal("case14/../other"));
        Assert.Empty(_requests);
    }

    [SharedFact]
    public void The_pins_are_those_of_the_published_files()
    {
        var library = _library with { DataFolders = [Repository.Shared("data/networks")] };

        Assert.All(library.Pins.Keys.Except(["case3_test"]), name => Assert.StartsWith(library.DataFolders[0], library.Locate(name, default)));
    }

    public void Dispose()
    {
        _server.Dispose();
        _folder.Dispose();
    }

    private string Locate(string name) => _library.Locate(name, new("study.yaml", 4));

    private string Refusal(string name) => Assert.Throws<BadInputException>(() => Locate(name)).Message;

    private async Task ServeAsync()
    {
        while (true)
        {
            using var client = await _server.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            _requests.Add(await reader.ReadLineAsync() ?? "");
            while (await reader.ReadLineAsync() is { Length: > 0 })
            {
            }

            if (_reply is var (status, body))
            {
                var response = $"HTTP/1.1 {status}\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}";
                await reader.BaseStream.WriteAsync(Encoding.UTF8.GetBytes(response));
            }
        }
    }
}
