using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EssGrid.Contracts.Jobs;
using Orleans.Connections.Security;

namespace EssGrid.Silo.Hosting;

/// <summary>
/// The certificate that a silo or a client shows, and the authority whose certificates alone it accepts.
/// Silos come and go by address, so a certificate proves membership and its names are not compared.
/// </summary>
public sealed class MutualTls
{
    private readonly X509Certificate2 _own;
    private readonly X509Certificate2Collection _authorities = [];

    /// <summary>Reads <c>tls.crt</c>, <c>tls.key</c> and <c>ca.crt</c>, as a Kubernetes secret holds them.</summary>
    public MutualTls(string folder)
    {
        try
        {
            using var loaded = X509Certificate2.CreateFromPemFile(Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));

            // Windows cannot use a key that came from PEM until it has been through PKCS #12.
            _own = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
            _authorities.ImportFromPemFile(Path.Combine(folder, "ca.crt"));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new JobException(JobFault.BadInput, $"--tls-dir must hold tls.crt, its key tls.key, and ca.crt, all in PEM. {exception.Message}");
        }

        if (!Trusts(_own))
        {
            throw new JobException(JobFault.BadInput, $"In {folder}, tls.crt has expired or was not issued by ca.crt.");
        }
    }

    internal void Configure(TlsOptions options)
    {
        options.LocalCertificate = _own;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => certificate is not null && Trusts(certificate);
        options.OnAuthenticateAsClient = (_, authentication) => authentication.TargetHost = "essgrid";
    }

    private bool Trusts(X509Certificate2 certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
