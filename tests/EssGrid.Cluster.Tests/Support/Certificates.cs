using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EssGrid.Cluster.Tests.Support;

internal static class Certificates
{
    /// <summary>Makes a new authority and a certificate of its, as <c>--tls-dir</c> wants them. All authorities have the same name.</summary>
    public static string Write(ScratchFolder folder, string name)
    {
        var now = DateTimeOffset.UtcNow;
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var authorityRequest = new CertificateRequest("CN=essgrid-ca", authorityKey, HashAlgorithmName.SHA256);
        authorityRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = authorityRequest.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var member = new CertificateRequest("CN=essgrid", key, HashAlgorithmName.SHA256)
            .Create(authority, now.AddDays(-1), now.AddDays(1), [1]);
        folder.Write($"{name}/ca.crt", authority.ExportCertificatePem());
        folder.Write($"{name}/tls.crt", member.ExportCertificatePem());
        folder.Write($"{name}/tls.key", key.ExportPkcs8PrivateKeyPem());
        return folder[name];
    }
}
