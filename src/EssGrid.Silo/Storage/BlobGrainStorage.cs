using EssGrid.Grains.Storage;
using Orleans.Storage;

namespace EssGrid.Silo.Storage;

/// <summary>Grain state as blobs. It checks for no other writer, so it serves only a silo that has its blobs to itself.</summary>
internal sealed class BlobGrainStorage(IBlobStore blobs) : IGrainStorage
{
    private readonly GrainStateFormat _format = new();

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var stored = await blobs.ReadAsync(NameOf(stateName, grainId), CancellationToken.None);
        grainState.State = stored is { } content ? _format.Deserialize<T>(new(content)) : Activator.CreateInstance<T>();
        grainState.RecordExists = stored is not null;
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await blobs.WriteAsync(NameOf(stateName, grainId), _format.Serialize(grainState.State), CancellationToken.None);
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await blobs.DeleteAsync(NameOf(stateName, grainId), CancellationToken.None);
        grainState.State = Activator.CreateInstance<T>();
        grainState.RecordExists = false;
    }

    private static string NameOf(string stateName, GrainId grainId) => $"state/{stateName}-{Uri.EscapeDataString(grainId.Key.ToString())}.json";
}
