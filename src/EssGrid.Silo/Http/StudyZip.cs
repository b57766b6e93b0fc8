using System.Buffers;
using System.IO.Compression;
using System.IO.Hashing;
using EssGrid.Contracts.Jobs;
using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Silo.Hosting;
using EssGrid.Studies.Engine;
using Microsoft.AspNetCore.Http;

namespace EssGrid.Silo.Http;

/// <summary>Reads a zip of a study and its files. Nothing of it touches the disk, and its study reads nothing else.</summary>
internal sealed class StudyZip(SiloSettings settings) : IDisposable
{
    public const string MediaType = "application/zip";

    private const string StudyName = "study.yaml";
    private const int MostEntries = 10_000;
    private const int UnixTypeMask = 0xF000;
    private const int UnixLink = 0xA000;

    /// <summary>Reading a study may take many times the memory of its files, so a silo reads one at a time.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Clients label a file in many ways, or not at all, so its first bytes decide. A package is left unread, to be refused sooner.</summary>
    public static async Task<bool> IsInAsync(HttpRequest request)
    {
        if (request.HasJsonContentType())
        {
            return false;
        }

        var start = (await request.BodyReader.ReadAtLeastAsync(2, request.HttpContext.RequestAborted)).Buffer;
        var isZip = request.ContentType == MediaType || new SequenceReader<byte>(start).IsNext("PK"u8);
        request.BodyReader.AdvanceTo(start.Start);
        return isZip;
    }

    /// <exception cref="JobException">With every fault of the study, at its file and line.</exception>
    public async Task<StudyPackage> ReadAsync(Stream upload, CancellationToken cancellation)
    {
        using var zip = new MemoryStream();
        await upload.CopyToAsync(zip, cancellation);
        await _turn.WaitAsync(cancellation);
        try
        {
            var files = Unpack(zip);
            return await Task.Run(() => StudyReader.Read(StudyIn(files.Keys), new SentFiles(files)), cancellation);
        }
        catch (BadInputException faults)
        {
            throw Refusal(faults.Message);
        }
        catch (Exception damage) when (damage is InvalidDataException or EndOfStreamException)
        {
            throw Refusal($"The upload is not a zip that can be read: {damage.Message} Zip {StudyName} and its files again, with Deflate.");
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private static JobException Refusal(string message) => new(JobFault.BadInput, message);

    /// <summary>Zipping a folder puts the study a level down.</summary>
    private static string StudyIn(IEnumerable<string> names)
    {
        var studies = names.Where(name => name.Split('/')[^1] == StudyName).GroupBy(name => name.Count('/')).MinBy(level => level.Key)?.Order().ToList();
        return studies is [var only]
            ? only
            : throw Refusal(studies is null
                ? $"The zip has no {StudyName}. Give the study that name."
                : $"The zip has several studies: {Wording.List(studies)}. Send one at a time.");
    }

    private static string NameOf(ZipArchiveEntry entry)
    {
        var why = entry switch
        {
            _ when entry.FullName.Split('/', '\\').Contains("..") || SentFiles.Resolve(entry.FullName) is null =>
                "leads outside the zip. Zip the files from a folder that holds them all.",
            _ when ((entry.ExternalAttributes >> 16) & UnixTypeMask) == UnixLink => "is a link. Put the file itself in the zip.",
            { IsEncrypted: true } => "is encrypted. Zip it without a password.",
            _ => null,
        };
        return why is null ? SentFiles.Resolve(entry.FullName)! : throw Refusal($"The entry {Wording.Quote(entry.FullName)} {why}");
    }

    /// <summary>The library reads no more than the length that an entry states, and does not compare its checksum.</summary>
    private static byte[] ContentOf(ZipArchiveEntry entry)
    {
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return Crc32.HashToUInt32(content) == entry.Crc32 ? content : throw new InvalidDataException($"{Wording.Quote(entry.FullName)} is damaged.");
    }

    private Dictionary<string, byte[]> Unpack(MemoryStream zip)
    {
        using var archive = new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Count > MostEntries || archive.Entries.Sum(entry => (double)(ulong)entry.Length) > (long)settings.MaxUploadMegabytes << 20)
        {
            throw new JobException(
                JobFault.TooLarge,
                $"The zip unpacks to more than {settings.MaxUploadMegabytes} MB (the silos' --max-upload-mb), or {MostEntries} entries. "
                + "Send only the files that the study names.");
        }

        Dictionary<string, byte[]> files = [];
        foreach (var (entry, name) in archive.Entries.Select(entry => (entry, NameOf(entry))).ToList())
        {
            if (entry.FullName is not [.., '/' or '\\'] && !files.TryAdd(name, ContentOf(entry)))
            {
                throw Refusal($"The zip has {Wording.Quote(name)} twice. Keep one.");
            }
        }

        return files;
    }
}
