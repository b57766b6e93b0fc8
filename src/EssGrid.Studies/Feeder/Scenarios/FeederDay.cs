namespace EssGrid.Studies.Feeder.Scenarios;

/// <summary>One day of one year, hour by hour.</summary>
/// <param name="DaysPerYear">How many days of the year it stands for.</param>
/// <param name="LoadScale">The factor on the network file's loads.</param>
internal sealed record FeederDay(double DaysPerYear, double[] LoadScale, double[] PvKw, double[] ChargePerKwh, double[] DischargePerKwh)
{
    public const int Hours = 24;
    public const int InYear = 365;
}
