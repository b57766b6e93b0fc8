using System.Diagnostics;
using System.Net;
using EssGrid.Cluster.Tests.Support;

namespace EssGrid.Cluster.Tests.Deployment;

public sealed class LocalClusterScriptTests
{
    [AzuriteFact]
    public async Task The_script_starts_silos_that_answer_consoles_but_no_web_page_and_stops_them_all()
    {
        using var folder = new ScratchFolder();
        var port = FreePorts.Take(9);
        var start = Essgrid.Command();
        var command = string.Join(' ', start.ArgumentList.Prepend(start.FileName).Select(word => $"'{word}'"));
        var program = folder.Write("essgrid", $"#!/bin/sh\nexec {command} \"$@\"\n");
        (await new ProcessStartInfo("chmod", ["+x", program]).RunAsync()).Exited(0);
        start.FileName = "bash";
        start.ArgumentList.Clear();
        start.ArgumentList.Add(Repository.File("deploy/local-cluster.sh"));
        (start.Environment["ESSGRID"], start.Environment["ESSGRID_LOCAL_DIR"], start.Environment["ESSGRID_LOCAL_PORT"]) =
            (program, folder.Root, $"{port}");

        using var script = new ChildProcess(start);
        try
        {
            await script.WaitForOutputAsync($"export ESSGRID_SERVER=http://localhost:{port}");
            (await Essgrid.RunAsync(["submit", .. TestStudies.Small, "--wait", "--server", $"localhost:{port + 3}"])).Exited(0);
            Assert.Equal(HttpStatusCode.Forbidden, await ListJobsAsync(port, "Origin", "https://page.example"));
            Assert.Equal(HttpStatusCode.Forbidden, await ListJobsAsync(port, "Host", "page.example"));
        }
        finally
        {
            script.Signal("TERM");
            await script.WaitAsync();
        }

        Assert.Contains("cannot be reached", (await Essgrid.RunAsync("jobs", "--server", $"localhost:{port}")).Exited(1).Error);
    }

    private static async Task<HttpStatusCode> ListJobsAsync(int port, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"http://127.0.0.1:{port}/v1/jobs") { Headers = { { header, value } } };
        using var response = await ClusterExtensions.Http.SendAsync(request);
        return response.StatusCode;
    }
}
