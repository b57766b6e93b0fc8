using System.Buffers.Text;
using System.Security.Cryptography;

namespace EssGrid.Silo.Http;

/// <summary>The header of RFC 9530 in which an upload states its hash.</summary>
internal static class ContentDigest
{
    public const string Header = "Content-Digest";

    public static string Of(ReadOnlySpan<byte> content) => $"sha-256=:{Convert.ToBase64String(SHA256.HashData(content))}:";

    /// <returns>In hexadecimal; null where the header is anything but one SHA-256.</returns>
    public static string? Sha256In(string header) =>
        header.Split(':') is ["sha-256=", var encoded, ""] && Base64.IsValid(encoded)
            ? Convert.ToHexStringLower(Convert.FromBase64String(encoded))
            : null;
}
