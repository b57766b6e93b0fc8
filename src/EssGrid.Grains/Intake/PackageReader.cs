using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Checking;

namespace EssGrid.Grains.Intake;

/// <summary>
/// Reads a package as it arrives. The values of given paths go to a <see cref="GivenPathWriter"/>, and only the rest is kept.
/// What is no package is refused at the first byte that shows it.
/// </summary>
internal sealed class PackageReader(GivenPathWriter paths)
{
    private const int ChunkBytes = 256 << 10;
    private const int MostBytesShown = 20;

    /// <summary>No console writes one word or number, or a header, anywhere near this long.</summary>
    private const int LongestHeadBytes = 16 << 20;

    private readonly ArrayBufferWriter<byte> _kept = new();
    private readonly JsonTrail _trail = new();
    private readonly HashSet<string> _keysToCome = ["version", "tool_version", "header"];
    private readonly List<double> _path = [];
    private JsonReaderState _state;
    private int _paths;
    private int _values;
    private bool _isInPath;
    private bool _hasProblem;

    /// <returns>The hash of the whole package, and its JSON with an empty list for each given path's values.</returns>
    public async Task<(string Sha256, ReadOnlyMemory<byte> Json)> ReadAsync(Stream package, CancellationToken cancellation)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[ChunkBytes];
        var left = 0;
        int read;
        do
        {
            // An unfinished token is scanned again, so wait for as much again as there is of it.
            var room = buffer.AsMemory(left);
            read = await package.ReadAtLeastAsync(room, Math.Clamp(left, 1, room.Length), throwOnEndOfStream: false, cancellation);
            hash.AppendData(buffer, left, read);
            var used = Scan(buffer.AsSpan(0, left + read), isLast: read == 0);
            left += read - used;
            Array.Copy(buffer, used, buffer, 0, left);
            if (left + (_hasProblem ? 0 : _kept.WrittenCount) >= LongestHeadBytes)
            {
                throw PackageFormat.NotAPackage($"It runs on for more than {LongestHeadBytes >> 20} MB at {_trail}.");
            }

            Array.Resize(ref buffer, left == buffer.Length ? 2 * left : buffer.Length);
            await paths.WriteFullBlocksAsync(cancellation);
        }
        while (read > 0);

        return (Convert.ToHexStringLower(hash.GetHashAndReset()), _kept.WrittenMemory);
    }

    private static string Shown(ReadOnlySpan<byte> json)
    {
        var rest = json.TrimStart(" \t\r\n,:"u8);
        var text = Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, MostBytesShown)]);
        return string.Concat(text.TakeWhile(character => !char.IsControl(character) && character is not (',' or ']' or '}')));
    }

    /// <returns>How many bytes were used. The rest are the start of a token.</returns>
    private int Scan(ReadOnlySpan<byte> json, bool isLast)
    {
        var reader = new Utf8JsonReader(json, isLast, _state);
        var used = 0;
        try
        {
            while (reader.Read())
            {
                var token = json[used..(int)reader.BytesConsumed];
                if (_isInPath && reader.TokenType != JsonTokenType.EndArray)
                {
                    AddToPath(ref reader, token);
                }
                else
                {
                    Keep(ref reader, token);
                }

                used = (int)reader.BytesConsumed;
            }
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            var place = _isInPath ? $"{_trail}[{_path.Count}]" : _trail.Next;
            throw PackageFormat.NotAPackage($"It is no JSON at {place}, where it has '{Shown(json[used..])}'.");
        }

        _kept.Write(_isInPath ? [] : json[used..(int)reader.BytesConsumed]);
        _state = reader.CurrentState;
        return (int)reader.BytesConsumed;
    }

    private void AddToPath(ref Utf8JsonReader reader, ReadOnlySpan<byte> token)
    {
        if (reader.TokenType != JsonTokenType.Number || !reader.TryGetDouble(out var value) || !double.IsFinite(value))
        {
            throw new UnsolvableStudyException($"{_trail}[{_path.Count}] is {Shown(token)}. It must be a finite number.");
        }

        if (++_values > GridRanges.MostGivenValues)
        {
            throw new UnsolvableStudyException($"{_trail} takes the paths past the limit of {GridRanges.MostGivenValues:N0} values.");
        }

        _path.Add(value);
    }

    private void EndPath()
    {
        if (++_paths > GridRanges.MostPaths)
        {
            throw new UnsolvableStudyException($"{_trail} is past the limit of {GridRanges.MostPaths:N0} paths.");
        }

        paths.Add([.. _path], _trail.ToString());
        _path.Clear();
    }

    private void Keep(ref Utf8JsonReader reader, ReadOnlySpan<byte> token)
    {
        _kept.Write(token);
        if (_isInPath)
        {
            EndPath();
        }

        _trail.Follow(ref reader);
        _isInPath = reader.TokenType == JsonTokenType.StartArray && _trail.Keys is ["problem", "scenarios", "given", null, "values", null];
        if (reader is { CurrentDepth: 0, TokenType: not (JsonTokenType.StartObject or JsonTokenType.EndObject) })
        {
            throw PackageFormat.NotAPackage($"It starts with '{Shown(token)}', and must be an object.");
        }

        if (reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName })
        {
            NoteKey(_trail.Keys[0]!);
        }
    }

    /// <summary>Consoles write the problem last, so a wrong version or header is known before it.</summary>
    private void NoteKey(string key)
    {
        _keysToCome.Remove(key);
        _hasProblem |= key == "problem";
        if (key == "problem" && _keysToCome.Count == 0)
        {
            PackageCheck.CheckHeader(PackageFormat.Read((byte[])[.. _kept.WrittenSpan, .. "null}"u8]).Header);
        }
    }
}
