using System.Net;
using System.Net.Http.Headers;
using System.Text;
using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Processes;

[Collection(nameof(TwoSilos))]
public sealed class DashboardTests(TwoSilos silos)
{
    [AzuriteTheory]
    [InlineData("dashboard/")]
    [InlineData("dashboard/DashboardCounters")]
    public async Task The_dashboard_opens_to_the_token_as_a_bearer_or_a_password(string path)
    {
        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(path, null));
        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(path, Password("not the token")));
        Assert.Equal(HttpStatusCode.OK, await GetAsync(path, new("Bearer", silos.Token)));
        Assert.Equal(HttpStatusCode.OK, await GetAsync(path, Password(silos.Token)));
    }

    [AzuriteTheory]
    [InlineData("v1/jobs")]
    [InlineData("v1/silos")]
    public async Task The_password_that_a_browser_remembers_opens_nothing_else(string path) =>
        Assert.Equal(HttpStatusCode.Unauthorized, await GetAsync(path, Password(silos.Token)));

    private static AuthenticationHeaderValue Password(string text) => new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{text}")));

    private async Task<HttpStatusCode> GetAsync(string path, AuthenticationHeaderValue? authorization)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(silos.Cluster.Silos[0].Server, path));
        request.Headers.Authorization = authorization;
        using var response = await ClusterExtensions.Http.SendAsync(request);
        return response.StatusCode;
    }
}
