using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace EssGrid.Grains;

/// <summary>A gauge whose values can be withdrawn, so that a silo stops reporting what has ended or moved to another.</summary>
internal sealed class LiveGauge
{
    private readonly ConcurrentDictionary<object, Measurement<double>> _values = [];

    public LiveGauge(Meter meter, string name, string description) =>
        meter.CreateObservableGauge(name, () => _values.Values, description: description);

    public void Set(object owner, double value, params ReadOnlySpan<KeyValuePair<string, object?>> tags) => _values[owner] = new(value, tags);

    public void Withdraw(object owner) => _values.TryRemove(owner, out _);
}
