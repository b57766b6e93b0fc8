using System.Runtime.InteropServices;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Jobs;

/// <summary>One finished round.</summary>
/// <param name="RequestHash">A hash of all that the round asked.</param>
internal sealed record Checkpoint(string Label, string RequestHash, FinishedRound Round)
{
    private static readonly StoredFormat Format = new("ESSR", 1, "A checkpoint");

    public static string HashRequest(string label, IReadOnlyList<Valuation> valuations)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(label);
        foreach (var each in valuations)
        {
            ReadOnlySpan<int> shape = [each.Stage, each.Measure, each.Groups, each.CandidatesPerCall, each.Scenarios.Length];
            writer.Write(MemoryMarshal.AsBytes(shape));
            writer.Write(MemoryMarshal.AsBytes(each.Scenarios.AsSpan()));
            StoredFormat.WriteRows(writer, [each.Weights]);
            StoredFormat.WriteRows(writer, each.Candidates);
        }

        return BlobNames.Hash(stream.GetBuffer().AsSpan(0, (int)stream.Length));
    }

    /// <returns>Null where the blob is missing or damaged.</returns>
    public static Checkpoint? Read(ReadOnlyMemory<byte>? blob) => blob is not { } bytes ? null : Format.Read(bytes, reader =>
    {
        var (label, hash, count) = (reader.ReadString(), reader.ReadString(), reader.Read7BitEncodedInt());
        var (candidates, values) = (new double[count][][], new StageValue[count]);
        for (var i = 0; i < count; i++)
        {
            candidates[i] = StoredFormat.ReadRows(reader);
            values[i] = new(StoredFormat.ReadRows(reader), StoredFormat.ReadRows(reader));
        }

        return new Checkpoint(label, hash, new(candidates, values));
    });

    public ReadOnlyMemory<byte> Write() => Format.Write(writer =>
    {
        writer.Write(Label);
        writer.Write(RequestHash);
        writer.Write7BitEncodedInt(Round.Values.Count);
        foreach (var (candidates, value) in Round.Candidates.Zip(Round.Values))
        {
            StoredFormat.WriteRows(writer, candidates);
            StoredFormat.WriteRows(writer, value.Sums);
            StoredFormat.WriteRows(writer, value.Kept);
        }
    });
}
