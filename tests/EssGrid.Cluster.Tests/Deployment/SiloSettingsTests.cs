using System.Net;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class SiloSettingsTests
{
    private const string Exposed = $"--address={Settings.DocumentationAddress}";

    private readonly Dictionary<string, string> _variables = new() { ["ESSGRID_STORAGE"] = "UseDevelopmentStorage=true" };

    [Fact]
    public void A_silo_listens_on_loopback_unless_told_otherwise() =>
        Assert.Equal(IPAddress.Loopback, Settings.OfSilo(["silo"], _variables).Address);

    [Fact]
    public void Any_other_address_needs_both_a_token_and_TLS_unless_told_insecure()
    {
        using var folder = new ScratchFolder();
        var tls = $"--tls-dir={Certificates.Write(folder, "tls")}";

        Assert.Matches("(?s)ESSGRID_TOKEN.*--tls-dir", Refusal(Exposed));
        Assert.DoesNotContain("--tls-dir", Refusal(Exposed, tls));
        Assert.True(Settings.OfSilo(["silo", Exposed, "--insecure"], _variables).IsInsecure);

        _variables["ESSGRID_TOKEN"] = "sixteen-letters!\n";
        Assert.DoesNotContain("ESSGRID_TOKEN", Refusal(Exposed));
        Assert.Equal("sixteen-letters!", Settings.OfSilo(["silo", Exposed, tls], _variables).Token);
    }

    [Theory]
    [InlineData("--address=0.0.0.0", "own address")]
    [InlineData("--http-port=11111", "must all differ")]
    [InlineData("--https-port=8080", "--http-port and --https-port")]
    [InlineData("--https-port=8443", "needs a certificate")]
    [InlineData("--https-dir=tls", "Give --https-port")]
    [InlineData("--cluster=North_Grid", "small letters")]
    [InlineData("--tls-dir=nowhere", "tls.crt")]
    [InlineData("--storage=https://example.blob.core.windows.net", "AZURE_FEDERATED_TOKEN_FILE")]
    [InlineData("--storage=http://example.blob.core.windows.net", "https://")]
    [InlineData("--storage=nonsense", "not a connection string")]
    public void A_setting_that_cannot_work_is_refused_with_the_fix(string option, string fix) => Assert.Contains(fix, Refusal(option));

    private string Refusal(params string[] options) => Assert.Throws<JobException>(() => Settings.OfSilo(["silo", .. options], _variables)).Message;
}
