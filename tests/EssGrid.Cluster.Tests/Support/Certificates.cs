namespace EssGrid.Cluster.Tests.Support;

internal static class Certificates
{
    /// <summary>Makes a new authority and a certificate of its, as <c>--tls-dir</c> wants them.</summary>
    public static string Write(ScratchFolder folder, string name) => SecretVolume.Write(folder[name], Issuer.Root().Issue());
}
