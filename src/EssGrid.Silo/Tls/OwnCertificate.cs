using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EssGrid.Silo.Tls;

/// <summary>The certificate that this process shows, with its key and the intermediates that follow it in <c>tls.crt</c>.</summary>
internal static class OwnCertificate
{
    public static SslStreamCertificateContext Parse(string chainPem, string keyPem)
    {
        using var loaded = X509Certificate2.CreateFromPem(chainPem, keyPem);
        if (DateTime.Now < loaded.NotBefore || DateTime.Now > loaded.NotAfter)
        {
            throw new CryptographicException(
                $"tls.crt is good only from {loaded.NotBefore.ToUniversalTime():u} to {loaded.NotAfter.ToUniversalTime():u}.");
        }

        var chain = new X509Certificate2Collection();
        chain.ImportFromPem(chainPem);

        // Windows cannot use a key that came from PEM until it has been through PKCS #12.
        var own = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
        return SslStreamCertificateContext.Create(own, [.. chain.Skip(1)], offline: true);
    }
}
