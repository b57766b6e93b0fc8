using System.Net.Security;
using System.Security.Cryptography;
using EssGrid.Silo.Tls;
using Microsoft.Extensions.Logging;
using Orleans.Connections.Security;

namespace EssGrid.Silo.Hosting;

/// <summary>
/// The certificate that a silo or a client shows, and the authorities whose certificates alone it accepts.
/// Silos come and go by address, so a certificate proves membership and its names are not compared.
/// Each new connection uses the files as they are then.
/// </summary>
public sealed class MutualTls
{
    private readonly RenewedFiles<Membership> _files;

    /// <summary>Reads <c>tls.crt</c>, <c>tls.key</c> and <c>ca.crt</c>, as a Kubernetes secret holds them.</summary>
    public MutualTls(string folder) => _files = new(
        [Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"), Path.Combine(folder, "ca.crt")],
        texts => Checked(new(OwnCertificate.Parse(texts[0], texts[1]), new(texts[2])), folder),
        "--tls-dir must hold tls.crt, its key tls.key, and ca.crt, all in PEM.");

    internal void ReportRenewalsTo(ILogger logger) => _files.Logger = logger;

    internal void Configure(TlsOptions options)
    {
        // Orleans wants a certificate here, but would keep it for good and send no intermediates. Each handshake replaces it.
        options.LocalCertificate = _files.Current().Own.TargetCertificate;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, chain, _) =>
            certificate is not null && _files.Current().Authorities.HaveIssued(certificate, chain?.ChainPolicy.ExtraStore ?? []);
        options.OnAuthenticateAsServer = (_, server) => Prepare((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
        options.OnAuthenticateAsClient = (_, client) => Prepare((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
    }

    private static Membership Checked(Membership files, string folder) =>
        files.Authorities.HaveIssued(files.Own.TargetCertificate, files.Own.IntermediateCertificates)
            ? files
            : throw new CryptographicException(
                $"In {folder}, tls.crt was not issued by ca.crt, or an authority has expired. Add any intermediates to tls.crt.");

    private void Prepare(SslServerAuthenticationOptions server)
    {
        var (own, authorities) = _files.Current();
        server.ServerCertificate = null;
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = own;
        server.CertificateChainPolicy = authorities.Policy();

        // A resumed session shows no intermediates, and outlives a renewal.
        server.AllowTlsResume = false;
    }

    private void Prepare(SslClientAuthenticationOptions client)
    {
        var (own, authorities) = _files.Current();
        client.TargetHost = "essgrid";
        client.ClientCertificates = null;
        client.LocalCertificateSelectionCallback = null;
        client.ClientCertificateContext = own;
        client.CertificateChainPolicy = authorities.Policy();
        client.AllowTlsResume = false;
    }

    private sealed record Membership(SslStreamCertificateContext Own, Authorities Authorities);
}
