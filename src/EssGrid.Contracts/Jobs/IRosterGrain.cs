namespace EssGrid.Contracts.Jobs;

/// <summary>The cluster's members. Its key is 0.</summary>
[Alias("essgrid.roster")]
internal interface IRosterGrain : IGrainWithIntegerKey
{
    [Alias("list")]
    Task<SiloLoad[]> ListAsync();
}
