namespace EssGrid.Cluster.Tests.Soak;

internal enum FaultKind
{
    KillSilo,
    FreezeSilo,
    RestartSilo,
    KillDatabase,
    FreezeDatabase,
    RestartDatabase,
    CutOffSilo,
    CutOffDatabase,
    CutSiloFromDatabase,
    CutSiloFromSilo,
}

/// <summary>One thing that goes wrong for a while.</summary>
internal sealed record Fault(FaultKind Kind, int Silo, TimeSpan Lasts)
{
    /// <summary>Longer than the storage's time-out, and than it takes to declare a silo dead.</summary>
    private static readonly TimeSpan Long = TimeSpan.FromSeconds(14);

    /// <summary>Every kind comes once before any comes again. One fault in five is long, and the others take up to three seconds.</summary>
    public static IEnumerable<Fault> Draw(int seed, bool cutsLinks)
    {
        var random = new Random(seed);
        var kinds = Enum.GetValues<FaultKind>().Where(kind => cutsLinks || kind < FaultKind.CutOffSilo).ToArray();
        for (var i = 0; ; i++)
        {
            if (i % kinds.Length == 0)
            {
                random.Shuffle(kinds);
            }

            var lasts = i % 5 == 2 ? Long : TimeSpan.FromMilliseconds(random.Next(200, 3000));
            yield return new(kinds[i % kinds.Length], random.Next(SoakCluster.SiloCount), lasts);
        }
    }

    /// <summary>Breaks something, waits, and mends it. Silos that have ended are left for <see cref="SoakCluster.Revive"/>.</summary>
    public async Task InflictAsync(SoakCluster cluster)
    {
        var database = cluster.Database;
        if (Kind is FaultKind.KillDatabase or FaultKind.RestartDatabase)
        {
            await (Kind == FaultKind.KillDatabase ? database.KillAsync() : database.StopAsync());
            await Task.Delay(Lasts);
            await database.StartAsync();
            return;
        }

        var mend = Break(cluster);
        await Task.Delay(Lasts);
        mend?.Invoke();
    }

    private Action? Break(SoakCluster cluster)
    {
        var silo = cluster.Silo(Silo);
        void Signal(string name)
        {
            if (!silo.HasExited)
            {
                silo.Signal(name);
            }
        }

        switch (Kind)
        {
            case FaultKind.KillSilo or FaultKind.RestartSilo:
                Signal(Kind == FaultKind.KillSilo ? "KILL" : "TERM");
                return null;
            case FaultKind.FreezeSilo:
                Signal("STOP");
                return () => Signal("CONT");
            case FaultKind.FreezeDatabase:
                cluster.Database.Freeze();
                return cluster.Database.Thaw;
            case FaultKind.CutOffSilo or FaultKind.CutOffDatabase:
                return cluster.Network!.Cut(Kind == FaultKind.CutOffSilo ? Silo : SoakCluster.DatabaseHost);
            default:
                var other = Kind == FaultKind.CutSiloFromSilo ? (Silo + 1) % SoakCluster.SiloCount : SoakCluster.DatabaseHost;
                return cluster.Network!.Cut(Silo, other);
        }
    }
}
