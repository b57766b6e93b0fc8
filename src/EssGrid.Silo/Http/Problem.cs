using System.Net.Mime;
using EssGrid.Contracts.Jobs;
using Microsoft.AspNetCore.Http;

namespace EssGrid.Silo.Http;

/// <summary>A refusal, in the form of RFC 9457.</summary>
/// <param name="Status">The HTTP status code.</param>
/// <param name="Detail">What is wrong, and what would be right.</param>
public sealed record Problem(int Status, string Detail)
{
    private static readonly (JobFault Fault, int Status)[] Statuses =
    [
        (JobFault.Failed, StatusCodes.Status422UnprocessableEntity),
        (JobFault.BadInput, StatusCodes.Status400BadRequest),
        (JobFault.NotFound, StatusCodes.Status404NotFound),
        (JobFault.Conflict, StatusCodes.Status409Conflict),
        (JobFault.TooLarge, StatusCodes.Status413PayloadTooLarge),
    ];

    internal static Problem Of(JobException refusal) => new(Statuses.Single(each => each.Fault == refusal.Fault).Status, refusal.Message);

    internal static JobFault FaultOf(int status) => Statuses.FirstOrDefault(each => each.Status == status, Statuses[0]).Fault;

    internal Task WriteAsync(HttpResponse response)
    {
        response.StatusCode = Status;
        return response.WriteAsJsonAsync(this, ApiJson.Default.Problem, MediaTypeNames.Application.ProblemJson);
    }
}
