using System.Security.Cryptography;
using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace EssGrid.Silo.Tls;

/// <summary>
/// What some small PEM files hold now. They are read at each use and compared by content, because Kubernetes renews a secret
/// by swapping a link to their folder, which changes neither their own links nor those links' times.
/// </summary>
internal sealed partial class RenewedFiles<T>
{
    private readonly Lock _gate = new();
    private readonly string[] _paths;
    private readonly Func<string[], T> _parse;
    private string[] _texts;
    private T _value;
    private string? _lastFault;

    /// <param name="parse">Takes the files' texts, in the order of their paths.</param>
    /// <param name="requirement">What the user is told if the files cannot be used to begin with.</param>
    public RenewedFiles(string[] paths, Func<string[], T> parse, string requirement)
    {
        _paths = paths;
        _parse = parse;
        try
        {
            _texts = Read();
            _value = parse(_texts);
        }
        catch (Exception exception) when (IsFaultOfFiles(exception))
        {
            throw new JobException(JobFault.BadInput, $"{requirement} {exception.Message}");
        }
    }

    public ILogger Logger { get; set; } = NullLogger.Instance;

    /// <summary>The last that could be used: files that are missing or half replaced change nothing.</summary>
    public T Current()
    {
        lock (_gate)
        {
            try
            {
                Renew();
                _lastFault = null;
            }
            catch (Exception exception) when (IsFaultOfFiles(exception))
            {
                if (exception.Message != _lastFault)
                {
                    LogKept(Logger, _paths[0], exception.Message);
                }

                _lastFault = exception.Message;
            }

            return _value;
        }
    }

    private static bool IsFaultOfFiles(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    private string[] Read() => [.. _paths.Select(File.ReadAllText)];

    private void Renew()
    {
        var texts = Read();
        if (!texts.SequenceEqual(_texts))
        {
            // The old value is left to the collector, since open connections may still use it.
            _value = _parse(texts);
            _texts = texts;
            LogRenewed(Logger, _paths[0]);
        }
    }

    [LoggerMessage(LogLevel.Information, "New connections use the renewed {Path} and the files beside it.")]
    private static partial void LogRenewed(ILogger logger, string path);

    [LoggerMessage(LogLevel.Warning, "{Path} or a file beside it has changed and cannot be used, so the earlier ones stay. {Reason}")]
    private static partial void LogKept(ILogger logger, string path, string reason);
}
