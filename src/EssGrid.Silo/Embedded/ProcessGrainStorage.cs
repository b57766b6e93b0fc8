using System.Collections.Concurrent;
using Orleans.Storage;

namespace EssGrid.Silo.Embedded;

/// <summary>Grain state that lasts as long as the process. States are immutable, so they are kept as they are.</summary>
internal sealed class ProcessGrainStorage : IGrainStorage
{
    private readonly ConcurrentDictionary<(string, GrainId), object?> _states = [];

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        grainState.RecordExists = _states.TryGetValue((stateName, grainId), out var state);
        grainState.State = (T?)state ?? Activator.CreateInstance<T>();
        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        _states[(stateName, grainId)] = grainState.State;
        grainState.RecordExists = true;
        return Task.CompletedTask;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        _states.TryRemove((stateName, grainId), out _);
        return ReadStateAsync(stateName, grainId, grainState);
    }
}
