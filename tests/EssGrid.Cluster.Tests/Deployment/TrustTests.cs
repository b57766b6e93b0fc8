using System.Security.Cryptography.X509Certificates;
using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Hosting;
using EssGrid.Silo.Tls;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class TrustTests
{
    private readonly Issuer _root = Issuer.Root();

    [Fact]
    public void A_certificate_is_trusted_through_the_intermediates_that_come_with_it()
    {
        var chain = _root.Intermediate().Intermediate().Issue()["tls.crt"];

        Assert.True(Trusts(_root.Pem, chain));
        Assert.False(Trusts(_root.Pem, X509Certificate2.CreateFromPem(chain).ExportCertificatePem()));
    }

    [Fact]
    public void An_intermediate_as_the_authority_lets_in_its_own_certificates_and_not_those_of_its_root()
    {
        var ours = _root.Intermediate();

        Assert.True(Trusts(ours.Pem, ours.Issue()["tls.crt"]));
        Assert.True(Trusts(ours.Pem, ours.Issue()["tls.crt"] + _root.Pem));
        Assert.False(Trusts(ours.Pem, ours.Issue(daysLeft: -1)["tls.crt"]));
        Assert.False(Trusts(ours.Pem, _root.Intermediate().Issue()["tls.crt"] + ours.Pem + _root.Pem));
        Assert.False(Trusts(ours.Pem, _root.Issue()["tls.crt"] + ours.Pem + _root.Pem));
    }

    [Fact]
    public void An_authority_is_known_by_its_key_and_not_by_its_name()
    {
        var ours = _root.Intermediate();
        var stranger = Issuer.Root();

        Assert.False(Trusts(ours.Pem, ours.Lookalike().Issue()["tls.crt"] + ours.Pem));
        Assert.False(Trusts(_root.Pem, _root.Lookalike().Issue()["tls.crt"]));
        Assert.False(Trusts(_root.Pem, stranger.Intermediate().Issue()["tls.crt"] + stranger.Pem));
    }

    [Fact]
    public void A_bundle_of_the_old_and_the_new_authority_lets_in_both()
    {
        var next = Issuer.Root();

        Assert.All([_root, next], issuer => Assert.True(Trusts(_root.Pem + next.Pem, issuer.Intermediate().Issue()["tls.crt"])));
    }

    [Theory]
    [InlineData("tls.key", "key")]
    [InlineData("ca.crt", "not issued by ca.crt")]
    public void A_folder_with_a_file_of_another_secret_is_refused(string file, string reason)
    {
        var files = _root.Issue();
        files[file] = Issuer.Root().Issue()[file];

        Assert.Contains(reason, Refusal(files).Split("all in PEM.")[1]);
    }

    [Fact]
    public void An_expired_certificate_is_refused_with_its_dates() => Assert.Contains("good only from", Refusal(_root.Issue(daysLeft: -1)));

    private static string Refusal(Dictionary<string, string> files)
    {
        using var folder = new ScratchFolder();
        return Assert.Throws<JobException>(() => new MutualTls(SecretVolume.Write(folder["tls"], files))).Message;
    }

    private static bool Trusts(string authorities, string shown)
    {
        var chain = new X509Certificate2Collection();
        chain.ImportFromPem(shown);
        return new Authorities(authorities).HaveIssued(chain[0], chain.Skip(1));
    }
}
