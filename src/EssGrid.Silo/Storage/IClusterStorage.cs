using EssGrid.Grains.Storage;

namespace EssGrid.Silo.Storage;

/// <summary>
/// A kind of storage that holds clusters: their membership, grain state, reminders and blobs.
/// Every call to it ends when the storage has been silent for <see cref="Patience.Silence"/>.
/// </summary>
internal interface IClusterStorage
{
    /// <summary>Where it is, with no secret.</summary>
    string Address { get; }

    /// <summary>Makes whatever a cluster needs and lacks. Several silos may do so at once.</summary>
    Task PrepareAsync(string cluster);

    /// <summary>Whether a silo has ever prepared the cluster. It changes nothing.</summary>
    Task<bool> HoldsAsync(string cluster);

    /// <summary>Blobs whose calls fail in an outage; <see cref="PatientBlobStore"/> waits one out.</summary>
    IBlobStore Blobs(string cluster);

    /// <summary>Gives a silo its membership, grain state and reminders.</summary>
    void Configure(ISiloBuilder silo, string cluster);

    /// <summary>Gives an Orleans client its list of silos.</summary>
    void Configure(IClientBuilder client);

    /// <summary>Whether the same call may succeed later.</summary>
    bool IsOutage(Exception exception);

    /// <summary>Whether the storage has answered that it does not let us in.</summary>
    bool IsRefusal(Exception exception);
}
