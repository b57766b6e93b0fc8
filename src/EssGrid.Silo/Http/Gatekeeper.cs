using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Clients;
using EssGrid.Silo.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EssGrid.Silo.Http;

/// <summary>Decides who may use the job routes, before any body is read, and turns what they throw into problems.</summary>
internal sealed class Gatekeeper(SiloSettings settings)
{
    private const string Scheme = "Bearer ";

    public async Task HandleAsync(HttpContext context, RequestDelegate next)
    {
        if ((Refusal(context) ?? await AttemptAsync(context, next)) is { } problem && !context.Response.HasStarted)
        {
            await problem.WriteAsync(context.Response);
            await LetUploadEndAsync(context);
        }
    }

    /// <summary>A sender that is cut off reports that, and not the answer. So the rest of its upload is read and dropped.</summary>
    private static async Task LetUploadEndAsync(HttpContext context)
    {
        var hasBegun = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.IsReadOnly == true;
        if (hasBegun)
        {
            await context.Response.CompleteAsync();
            await context.Request.Body.CopyToAsync(Stream.Null, context.RequestAborted)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Hashes are compared, so that the time taken tells neither the token nor its length.</summary>
    private static bool AreSame(string given, string token) =>
        CryptographicOperations.FixedTimeEquals(SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    private static bool IsLoopback(HostString host) =>
        host.Host == "localhost" || (IPAddress.TryParse(host.Host, out var address) && IPAddress.IsLoopback(address));

    private static string? PasswordOf(string authorization) =>
        authorization.Split(' ') is ["Basic", var encoded] && Base64.IsValid(encoded)
            ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded)).Split(':', 2).ElementAtOrDefault(1)
            : null;

    private Problem? Refusal(HttpContext context)
    {
        var request = context.Request;
        var isDashboard = request.Path.StartsWithSegments(ClusterPages.Dashboard);
        if (settings.Token is { } token)
        {
            var given = request.Headers.Authorization.ToString();
            if (given.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) && AreSame(given[Scheme.Length..], token))
            {
                return null;
            }

            // A browser can only ask for a password. It would send that with any request, so it opens nothing but the dashboard.
            if (isDashboard && PasswordOf(given) is { } password && AreSame(password, token))
            {
                return null;
            }

            context.Response.Headers.WWWAuthenticate = isDashboard ? "Basic realm=\"EssGrid: the token is the password\"" : Scheme.Trim();
            return new(StatusCodes.Status401Unauthorized, "The token is missing or wrong. Set ESSGRID_TOKEN to the silos' token.");
        }

        // A web page can make its reader's browser call loopback, by the page's own host name or across origins.
        var isOwnPage = isDashboard && request.Headers.Origin == $"{request.Scheme}://{request.Host}";
        return (request.Headers.Origin.Count > 0 && !isOwnPage) || !(settings.IsInsecure || IsLoopback(request.Host))
            ? new(StatusCodes.Status403Forbidden, "Without a token, this silo answers no web page and no host name but localhost.")
            : null;
    }

    private async Task<Problem?> AttemptAsync(HttpContext context, RequestDelegate next)
    {
        var tooLarge = () => Problem.Of(GrainJobService.TooLarge(settings.MaxUploadMegabytes));
        if (context.Request.ContentLength > (long)settings.MaxUploadMegabytes << 20)
        {
            return tooLarge();
        }

        try
        {
            await next(context);
            return null;
        }
        catch (JobException refusal)
        {
            return Problem.Of(refusal);
        }
        catch (BadHttpRequestException bad)
        {
            return bad.StatusCode == StatusCodes.Status413PayloadTooLarge ? tooLarge() : new(bad.StatusCode, bad.Message);
        }
        catch (Exception exception)
        {
            return new(StatusCodes.Status503ServiceUnavailable, Reasons.Of(exception));
        }
    }
}
