using EssGrid.Contracts.Jobs;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Storage;

/// <summary>Reads and opens each input once on a silo, and keeps it only for as long as somebody holds a lease on it.</summary>
public sealed class StudyCache(IBlobStore blobs, Func<StudyPackage, IStudy> open)
{
    private readonly Dictionary<JobInput, Entry> _entries = [];

    /// <param name="package">The input, where the caller has it at hand.</param>
    public StudyLease Lease(JobInput input, StudyPackage? package = null)
    {
        lock (_entries)
        {
            if (!_entries.TryGetValue(input, out var entry))
            {
                _entries[input] = entry = new();
            }

            entry.Leases++;
            return new(() => Opening(entry, input, package), () => Release(input, entry));
        }
    }

    private Task<OpenStudy> Opening(Entry entry, JobInput input, StudyPackage? package)
    {
        lock (_entries)
        {
            return entry.Opening is { IsFaulted: false, IsCanceled: false }
                ? entry.Opening
                : entry.Opening = Task.Run(async () => await OpenAsync(package ?? await ReadAsync(input)));
        }
    }

    private void Release(JobInput input, Entry entry)
    {
        lock (_entries)
        {
            if (--entry.Leases == 0)
            {
                _entries.Remove(input);
            }
        }
    }

    /// <summary>An outline is written before its whole package is removed, so in this order one of them is found.</summary>
    private async Task<StudyPackage> ReadAsync(JobInput input) =>
        await blobs.ReadAsync(BlobNames.Input(input), CancellationToken.None) is { } blob && BlobNames.Hash(blob.Span) == input.Sha256
            ? PackageFormat.Read(blob)
            : await Outline.OpenAsync(blobs, input);

    private async Task<OpenStudy> OpenAsync(StudyPackage package)
    {
        try
        {
            return new(package.Header, await OwnThread.Run("essgrid open", () => open(package)));
        }
        catch (Exception exception)
        {
            throw Failures.ForGood("Opening the study", exception);
        }
    }

    private sealed class Entry
    {
        public int Leases { get; set; }

        public Task<OpenStudy>? Opening { get; set; }
    }
}

public sealed class StudyLease(Func<Task<OpenStudy>> open, Action release) : IDisposable
{
    private Action? _release = release;

    public Task<OpenStudy> OpenAsync() => open();

    public void Dispose() => Interlocked.Exchange(ref _release, null)?.Invoke();
}

public sealed record OpenStudy(StudyHeader Header, IStudy Study);
