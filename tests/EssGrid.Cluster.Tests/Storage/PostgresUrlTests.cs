using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Storage;
using EssGrid.Silo.Storage.Postgres;
using Npgsql;

namespace EssGrid.Cluster.Tests.Storage;

public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgres://ann:s3cret@db.test/plans", "db.test:5432/plans", "s3cret", SslMode.Prefer)]
    [InlineData(" PostgreSQL://ann:s3cret%40%2F%25+:x@db_1:6432/my%20plans\n", "db_1:6432/my plans", "s3cret@/%+:x", SslMode.Prefer)]
    [InlineData("postgres://ann@[::1]:1?sslmode=verify-full", "::1:1/ann", null, SslMode.VerifyFull)]
    [InlineData("postgres://db/plans?user=ann&password=s3cret%26&sslmode=disable", "db:5432/plans", "s3cret&", SslMode.Disable)]
    public void A_URL_is_read_as_libpq_reads_it_and_shown_without_its_password(string url, string shown, string? password, SslMode mode)
    {
        var settings = PostgresUrl.Parse(url.Trim());

        Assert.Equal(("ann", password, mode), (settings.Username, settings.Password, settings.SslMode));
        Assert.Equal(shown, StorageAccount.Parse(url, _ => null).ToString());
    }

    [Theory]
    [InlineData("postgres://ann:s3cret/x@db/plans", "%2F")]
    [InlineData("postgres://ann:12/s3cret@db", "%2F")]
    [InlineData("postgres://ann:12#s3cret@db/plans", "%23")]
    [InlineData("postgres://ann:s3cret@a,b/plans", "one host")]
    [InlineData("postgres:///plans", "one host")]
    [InlineData("postgres://db", "no database")]
    [InlineData("postgres://ann:s3cret@db/plans?sslmode=yes", "verify-full")]
    [InlineData("postgres://ann@db/plans?s3cret", "sslrootcert")]
    public void A_URL_that_cannot_work_is_refused_with_the_fix_and_without_its_password(string url, string fix)
    {
        var refusal = Assert.Throws<JobException>(() => StorageAccount.Parse(url, _ => null));

        Assert.Equal(JobFault.BadInput, refusal.Fault);
        Assert.Contains(fix, refusal.Message);
        Assert.DoesNotContain("s3cret", refusal.Message);
    }

    [Theory]
    [InlineData("postgres://ann:s3cret@db/plans")]
    [InlineData("postgresql://db/plans?password=s3cret")]
    public async Task A_URL_in_the_wrong_place_is_not_quoted_back(string url)
    {
        var error = (await Essgrid.RunAsync("silo", url)).Exited(2).Error;

        Assert.Contains("://...", error);
        Assert.DoesNotContain("s3cret", error);
    }
}
