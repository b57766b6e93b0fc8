using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Storage;
using Orleans.Configuration;

namespace EssGrid.Silo.Hosting;

/// <summary>What a silo or an Orleans client needs in order to find a cluster and be let in.</summary>
/// <param name="Name">Tells clusters in one storage apart. In Azure it is also the name of the blob container.</param>
public sealed record ClusterAccess(StorageAccount Storage, string Name, MutualTls? Tls)
{
    public const string DefaultName = "essgrid";

    public string Name { get; } = IsContainerName(Name)
        ? Name
        : throw new JobException(JobFault.BadInput, $"--cluster is '{Name}'. Give 3 to 63 small letters and digits, with single '-' between them.");

    internal void Identify(ClusterOptions options) => options.ClusterId = options.ServiceId = Name;

    /// <summary>The cluster's blobs, whose calls wait for so long through an outage.</summary>
    internal IBlobStore Blobs(TimeSpan patience) => new PatientBlobStore(Storage.Kind.Blobs(Name), new(Storage.Kind, patience));

    /// <summary>Makes what the cluster needs in its storage, which may itself still be starting.</summary>
    internal async Task PrepareAsync(TextWriter log)
    {
        try
        {
            try
            {
                await Storage.Kind.PrepareAsync(Name);
            }
            catch (Exception exception) when (Storage.Kind.IsOutage(exception))
            {
                await log.WriteLineAsync($"Waiting for the storage at {Storage}.");
                await new Patience(Storage.Kind, Patience.AtStart).CallAsync(() => Storage.Kind.PrepareAsync(Name), CancellationToken.None);
            }
        }
        catch (Exception exception) when (exception is not JobException)
        {
            var cause = exception is IOException { InnerException: { } outage } ? outage : exception;
            throw new JobException(JobFault.Failed, $"The storage at {Storage} cannot be used. {Reasons.Of(cause)}");
        }
    }

    private static bool IsContainerName(string name) =>
        name.Length is >= 3 and <= 63
        && name.Split('-').All(word => word.Length > 0 && word.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter)));
}
