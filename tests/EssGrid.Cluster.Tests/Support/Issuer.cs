using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>A certificate authority that issues as cert-manager does. All roots have the same name, so only their keys differ.</summary>
internal sealed class Issuer
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly X509Certificate2 _certificate;

    /// <summary>From this authority up to the root, which comes last.</summary>
    private readonly string[] _chain;

    private Issuer(X509Certificate2 certificate, string[] above)
    {
        _certificate = certificate;
        _chain = [$"{certificate.ExportCertificatePem()}\n", .. above];
    }

    public string Pem => _chain[0];

    public static Issuer Root()
    {
        using var key = NewKey();
        return new(AuthorityRequest("CN=essgrid-ca", key).CreateSelfSigned(Now.AddDays(-9), Now.AddDays(9)), []);
    }

    public Issuer Intermediate()
    {
        using var key = NewKey();
        using var signed = Sign(AuthorityRequest($"CN=essgrid-intermediate-{_chain.Length}", key), Now.AddDays(9));
        return new(signed.CopyWithPrivateKey(key), _chain);
    }

    /// <summary>A root with this authority's name and key identifier, and another key.</summary>
    public Issuer Lookalike()
    {
        using var key = NewKey();
        var request = new CertificateRequest(_certificate.SubjectName, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(_certificate.Extensions.OfType<X509SubjectKeyIdentifierExtension>().Single());
        return new(request.CreateSelfSigned(Now.AddDays(-9), Now.AddDays(9)), []);
    }

    /// <summary>A secret's files, for 127.0.0.1: the certificate and then its intermediates, its key, and the root.</summary>
    public Dictionary<string, string> Issue(int daysLeft = 1)
    {
        using var key = NewKey();
        var request = new CertificateRequest("CN=essgrid", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var signed = Sign(request, Now.AddDays(daysLeft));
        return new()
        {
            ["tls.crt"] = $"{signed.ExportCertificatePem()}\n{string.Concat(_chain[..^1])}",
            ["tls.key"] = key.ExportECPrivateKeyPem(),
            ["ca.crt"] = _chain[^1],
        };
    }

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    private static CertificateRequest AuthorityRequest(string name, ECDsa key)
    {
        var request = new CertificateRequest(name, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private X509Certificate2 Sign(CertificateRequest request, DateTimeOffset until)
    {
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(_certificate, includeKeyIdentifier: true, includeIssuerAndSerial: false));
        return request.Create(_certificate, Now.AddDays(-9), until, [1, .. RandomNumberGenerator.GetBytes(8)]);
    }
}
