using System.Security.Cryptography;
using System.Text;
using EssGrid.Contracts.Jobs;

namespace EssGrid.Grains.Storage;

/// <summary>The layout of the blob store. Every name is made here, and no part of one can lead out of its folder.</summary>
public static class BlobNames
{
    public const string AllJobs = "jobs";
    public const string AllPaths = "paths";

    private const int MaxPartLength = 64;

    public static string Job(string id) => $"{AllJobs}/{Checked(id, "job id")}";

    public static string Inputs(string id) => $"{Job(id)}/inputs";

    public static string Input(JobInput input) => $"{Inputs(input.JobId)}/{Checked(input.Sha256, "hash")}";

    public static string Rounds(string id) => $"{Job(id)}/rounds";

    public static string Round(string id, int number) => $"{Rounds(id)}/{number:D8}";

    public static string Results(string id) => $"{Job(id)}/results";

    public static string Result(string id, string file) => $"{Results(id)}/{Checked(file, "file name")}";

    public static string Paths(string fingerprint, int block) =>
        Block($"{AllPaths}/{Hash(Encoding.UTF8.GetBytes(fingerprint))[..32]}", block);

    internal static string Outline(JobInput input) => $"{Input(input)}.outline";

    internal static string GivenPaths(string id, string upload) => $"{Job(id)}/paths/{Checked(upload, "folder of paths")}";

    internal static bool IsOfJob(string name, string id) => name.StartsWith($"{Job(id)}/", StringComparison.Ordinal);

    internal static string Block(string folder, int block) => $"{folder}/{block:D8}";

    public static string Hash(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Returns a job id or a file name as it is, or refuses it.</summary>
    public static string Checked(string part, string what) =>
        part.Length is > 0 and <= MaxPartLength
        && char.IsAsciiLetterOrDigit(part[0])
        && char.IsAsciiLetterOrDigit(part[^1])
        && part.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.')
            ? part
            : throw new JobException(
                JobFault.BadInput,
                $"'{part}' is not a {what}. One has up to {MaxPartLength} letters and digits, with '-', '_' or '.' between them.");
}
