namespace EssGrid.Studies.Feeder.Operation;

/// <summary>Schedules batteries of any size over a day that ends at the level at which it began. An instance serves one thread.</summary>
internal interface IDayDispatch
{
    void Load(DayCosts costs);

    /// <param name="powerKw">For each hour, the mean power at the terminal, positive when charging.</param>
    void Schedule(BatterySize size, Span<double> powerKw);
}
