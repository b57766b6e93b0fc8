using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EssGrid.Silo.Tls;

/// <summary>The certificate authorities of a <c>ca.crt</c>, which alone are trusted. Each may be a root or an intermediate.</summary>
internal sealed class Authorities
{
    private const X509ChainStatusFlags NoTrustedRoot = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    private readonly X509Certificate2Collection _certificates = [];

    public Authorities(string pem)
    {
        _certificates.ImportFromPem(pem);
        if (_certificates.Count == 0)
        {
            throw new CryptographicException("The authority's file holds no certificate.");
        }
    }

    /// <summary>It fetches nothing from the addresses that a peer's certificate names.</summary>
    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(_certificates);
        return policy;
    }

    /// <summary>Whether a certificate is in date and descends from one of the authorities.</summary>
    /// <param name="intermediates">Those that came with it. They link it to an authority, and are not trusted themselves.</param>
    /// <param name="purpose">The extended key usage that it must allow, if any.</param>
    public bool HaveIssued(X509Certificate2 certificate, IEnumerable<X509Certificate2> intermediates, Oid? purpose = null)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ExtraStore.AddRange(intermediates.ToArray());
        if (purpose is not null)
        {
            chain.ChainPolicy.ApplicationPolicy.Add(purpose);
        }

        // .NET wants a chain to end in a trusted root, but cert-manager's ca.crt is an intermediate where its issuer knows no root.
        return chain.Build(certificate)
            || (chain.ChainStatus.All(status => (status.Status & ~NoTrustedRoot) == 0)
                && chain.ChainElements.Skip(1).Any(link => IsAuthority(link.Certificate)));
    }

    private bool IsAuthority(X509Certificate2 certificate) =>
        _certificates.Any(authority => authority.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span));
}
