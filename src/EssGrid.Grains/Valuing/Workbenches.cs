using EssGrid.Contracts.Jobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EssGrid.Grains.Valuing;

/// <summary>A silo's workbenches. One that no coordinator releases is cleared away when it has been idle for a while.</summary>
internal sealed class Workbenches : IDisposable
{
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(10);

    private readonly Dictionary<JobInput, (Workbench Workbench, long UsedAt)> _open = [];
    private readonly IServiceProvider _services;
    private readonly TimeProvider _time;
    private readonly ITimer _sweeping;

    public Workbenches(IServiceProvider services, TimeProvider time)
    {
        (_services, _time) = (services, time);
        _sweeping = time.CreateTimer(_ => Sweep(), null, LongestIdle / 10, LongestIdle / 10);
    }

    public Workbench Of(JobInput input)
    {
        lock (_open)
        {
            var workbench = Find(input) ?? Open(input);
            _open[input] = (workbench, _time.GetTimestamp());
            return workbench;
        }
    }

    public Workbench? Find(JobInput input)
    {
        lock (_open)
        {
            return _open.GetValueOrDefault(input).Workbench;
        }
    }

    public void Release(JobInput input)
    {
        lock (_open)
        {
            _open.Remove(input, out var entry);
            entry.Workbench?.Dispose();
        }
    }

    public void Dispose() => _sweeping.Dispose();

    private Workbench Open(JobInput input)
    {
        _services.GetRequiredService<ILogger<Workbench>>().Prepared(input.JobId, _services.GetRequiredService<SolverPool>().Threads);
        return ActivatorUtilities.CreateInstance<Workbench>(_services, input);
    }

    private void Sweep()
    {
        lock (_open)
        {
            foreach (var (input, (workbench, usedAt)) in _open.ToList())
            {
                if (workbench.IsBusy)
                {
                    Of(input);
                }
                else if (_time.GetElapsedTime(usedAt) > LongestIdle)
                {
                    Release(input);
                }
            }
        }
    }
}
