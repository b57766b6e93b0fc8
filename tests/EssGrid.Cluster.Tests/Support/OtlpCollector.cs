using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Google.Protobuf;

namespace EssGrid.Cluster.Tests.Support;

/// <summary>Takes OTLP over HTTP on loopback. The field numbers are those of opentelemetry-proto's trace.proto.</summary>
internal sealed class OtlpCollector : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<(string Path, byte[] Body)> _received = [];

    public OtlpCollector()
    {
        _listener.Prefixes.Add(Endpoint);
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Endpoint { get; } = $"http://127.0.0.1:{FreePorts.Take()}/";

    public List<Span> Spans =>
    [
        .. Bodies("traces").SelectMany(request => Fields(request, 1)).SelectMany(resource =>
            Fields(resource, 2).SelectMany(scope => Fields(scope, 2)).Select(span => new Span(
                Hex(span, 1),
                Hex(span, 2),
                Hex(span, 4),
                Encoding.UTF8.GetString(Fields(span, 5).Single()),
                Hex(resource, 1),
                Encoding.Latin1.GetString(span)))),
    ];

    /// <summary>All that was sent of one signal, for finding strings in.</summary>
    public string Text(string signal) => string.Concat(Bodies(signal).Select(body => Encoding.Latin1.GetString(body)));

    public void Dispose() => _listener.Close();

    private static string Hex(byte[] message, int field) => Convert.ToHexString(Fields(message, field).SingleOrDefault() ?? []);

    private static IEnumerable<byte[]> Fields(byte[] message, int field)
    {
        using var input = new CodedInputStream(message);
        while (input.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) == field)
            {
                yield return input.ReadBytes().ToByteArray();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private IEnumerable<byte[]> Bodies(string signal) => _received.Where(each => each.Path == $"/v1/{signal}").Select(each => each.Body);

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            using var body = new MemoryStream();
            await context.Request.InputStream.CopyToAsync(body);
            _received.Enqueue((context.Request.Url!.AbsolutePath, body.ToArray()));
            context.Response.Close();
        }
    }

    /// <param name="Resource">Differs from silo to silo.</param>
    /// <param name="Text">The whole span, for finding strings in.</param>
    public sealed record Span(string Trace, string Id, string Parent, string Name, string Resource, string Text);
}
