using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Storage;
using Orleans.Configuration;

namespace EssGrid.Silo.Hosting;

/// <summary>What a silo or an Orleans client needs in order to find a cluster and be let in.</summary>
/// <param name="Name">Tells clusters in one storage account apart. It is also the name of the blob container.</param>
public sealed record ClusterAccess(StorageAccount Storage, string Name, MutualTls? Tls)
{
    public const string DefaultName = "essgrid";

    public string Name { get; } = IsContainerName(Name)
        ? Name
        : throw new JobException(JobFault.BadInput, $"--cluster is '{Name}'. Give 3 to 63 small letters and digits, with single '-' between them.");

    internal void Identify(ClusterOptions options) => options.ClusterId = options.ServiceId = Name;

    private static bool IsContainerName(string name) =>
        name.Length is >= 3 and <= 63
        && name.Split('-').All(word => word.Length > 0 && word.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter)));
}
