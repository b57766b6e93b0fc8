namespace EssGrid.Grains.Valuing;

/// <summary>One silo, as a stage sees it.</summary>
internal sealed class Lane(SiloAddress silo)
{
    public SiloAddress Silo => silo;

    /// <summary>How many solves the silo runs at once; 0 until it has opened the study, and again once it is lost.</summary>
    public int Threads { get; set; }

    public bool IsPreparing { get; set; }

    /// <summary>When a lost silo may be asked again.</summary>
    public DateTimeOffset RestsUntil { get; set; }
}
