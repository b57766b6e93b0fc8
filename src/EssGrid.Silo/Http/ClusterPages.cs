using EssGrid.Silo.Clients;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Orleans.Dashboard;

namespace EssGrid.Silo.Http;

/// <summary>What an operator can ask about the cluster itself. All of it is behind the token.</summary>
internal static class ClusterPages
{
    public const string Silos = "v1/silos";
    public const string Dashboard = "/dashboard";

    public static void MapClusterPages(this WebApplication app, Gatekeeper gatekeeper)
    {
        app.MapGet($"/{Silos}", (IJobService service) => service.ListSilosAsync()).WithMetadata(gatekeeper)
            .WithTags("Silos").WithName("listSilos").WithSummary("Lists the members, their load, and their grains by type.");
        app.MapOrleansDashboard(Dashboard).WithMetadata(gatekeeper).ExcludeFromDescription();
    }
}
