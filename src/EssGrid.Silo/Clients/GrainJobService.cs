using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Hosting;

namespace EssGrid.Silo.Clients;

/// <summary>The jobs through their grains and blobs: what the Orleans client does itself, and a silo does for its HTTP API.</summary>
internal sealed class GrainJobService(IGrainFactory grains, IBlobStore blobs) : IJobService
{
    private const int MaxPackageMegabytes = SiloSettings.UploadCeilingMegabytes;

    /// <summary>Well within the time-out of a grain call.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan StoragePatience = TimeSpan.FromMinutes(10);

    private readonly StatusReader _statuses = new(grains, blobs);

    private IRegistryGrain Registry => grains.GetGrain<IRegistryGrain>(0);

    public static JobException TooLarge(int limitMegabytes) => new(
        JobFault.TooLarge,
        $"The study's inputs are larger than the limit of {limitMegabytes} MB (the silos' --max-upload-mb, at most {MaxPackageMegabytes}). " +
        "Paths that are drawn from a history take far less room than given ones.");

    public async Task<JobStatus> SubmitAsync(string id, ReadOnlyMemory<byte> package, double? timeLimitSeconds)
    {
        if (package.Length > MaxPackageMegabytes << 20)
        {
            throw TooLarge(MaxPackageMegabytes);
        }

        using var patience = new CancellationTokenSource(StoragePatience);
        await using var upload = new BinaryData(package).ToStream();
        return await new Submission(grains, blobs).SubmitAsync(id, upload, announcedSha256: null, timeLimitSeconds, patience.Token);
    }

    public Task<JobStatus[]> ListAsync() => Registry.ListAsync();

    public async Task<JobStatus> GetStatusAsync(string id, TimeSpan wait) =>
        await _statuses.ReadAsync(Checked(id), wait < LongestWait ? wait : LongestWait) ?? throw NoSuchJob(id);

    public async Task<JobEvent[]> ListEventsAsync(string id) =>
        await grains.GetGrain<IJobEventsGrain>(Checked(id)).ListEventsAsync() ?? throw NoSuchJob(id);

    public Task<SiloLoad[]> ListSilosAsync() => grains.GetGrain<IRosterGrain>(0).ListAsync();

    public async Task<JobStatus> CancelAsync(string id) => await Registry.CancelAsync(Checked(id)) ?? throw NoSuchJob(id);

    public Task DeleteAsync(string id) => Registry.DeleteAsync(Checked(id));

    public async Task<ReadOnlyMemory<byte>> ReadFileAsync(string id, string name)
    {
        var blob = BlobNames.Result(id, name);
        var isListed = (await GetStatusAsync(id, TimeSpan.Zero)).Files?.Contains(name) == true;
        return (isListed ? await blobs.ReadAsync(blob, CancellationToken.None) : null)
            ?? throw new JobException(JobFault.NotFound, $"Job {id} has no file '{name}'.");
    }

    private static string Checked(string id) => BlobNames.Checked(id, "job id");

    private static JobException NoSuchJob(string id) => new(JobFault.NotFound, $"There is no job {id}. 'essgrid jobs' lists them.");
}
