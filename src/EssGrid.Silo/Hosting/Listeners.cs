using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using EssGrid.Contracts.Jobs;
using EssGrid.Silo.Tls;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EssGrid.Silo.Hosting;

/// <summary>The ports that a silo listens on, and the web server behind its HTTP and HTTPS ports.</summary>
internal sealed class Listeners
{
    private readonly SiloSettings _settings;
    private readonly RenewedFiles<SslStreamCertificateContext>? _certificate;

    /// <summary>Refuses a port or a certificate that cannot be used, before the silo has touched its storage.</summary>
    public Listeners(SiloSettings settings)
    {
        _settings = settings;
        RefuseBusyPorts();
        if (settings.HttpsFolder is { } folder)
        {
            _certificate = new(
                [Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key")],
                texts => OwnCertificate.Parse(texts[0], texts[1]),
                "--https-dir must hold tls.crt and its key tls.key, both in PEM.");
        }
    }

    public void AddTo(IWebHostBuilder host) => host.UseKestrelCore().ConfigureKestrel(kestrel =>
    {
        var logger = kestrel.ApplicationServices.GetRequiredService<ILogger<Listeners>>();
        _settings.Cluster.Tls?.ReportRenewalsTo(logger);
        _certificate?.Logger = logger;

        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = (long)_settings.MaxUploadMegabytes << 20;
        Listen(kestrel, _settings.Address);
        if (!IPAddress.IsLoopback(_settings.Address))
        {
            // `kubectl port-forward` arrives from inside the pod.
            Listen(kestrel, IPAddress.Loopback);
        }
    });

    private void Listen(KestrelServerOptions kestrel, IPAddress address)
    {
        kestrel.Listen(address, _settings.HttpPort);
        if (_settings.HttpsPort is { } port && _certificate is { } certificate)
        {
            kestrel.Listen(address, port, listener => listener.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate.Current() }),
            }));
        }
    }

    /// <summary>Orleans would share a port with another silo and say nothing.</summary>
    private void RefuseBusyPorts()
    {
        foreach (var (option, port) in _settings.Ports())
        {
            try
            {
                using var listener = new TcpListener(_settings.Address, port);
                listener.Start();
            }
            catch (SocketException exception)
            {
                throw new JobException(
                    JobFault.BadInput,
                    $"Cannot listen on {new IPEndPoint(_settings.Address, port)}: {exception.Message}. "
                    + $"Check {(_settings.IsAlone ? "" : "--address and ")}{option}.");
            }
        }
    }
}
