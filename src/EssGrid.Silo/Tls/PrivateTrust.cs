using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EssGrid.Silo.Tls;

/// <summary>How a console checks an HTTPS server against authorities of the user's, in place of the system's.</summary>
internal static class PrivateTrust
{
    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    /// <summary>The server's name is compared with its certificate as usual.</summary>
    public static SslClientAuthenticationOptions In(string caFile)
    {
        var authorities = new RenewedFiles<Authorities>([caFile], texts => new(texts[0]), "--ca-file must hold certificates in PEM.");
        return new()
        {
            AllowTlsResume = false,
            CertificateChainPolicy = authorities.Current().Policy(),
            RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
                (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) == SslPolicyErrors.None
                && certificate is X509Certificate2 shown
                && authorities.Current().HaveIssued(shown, chain?.ChainPolicy.ExtraStore ?? [], ServerAuthentication),
        };
    }
}
