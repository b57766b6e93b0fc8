namespace EssGrid.Studies.Grid;

/// <summary>Sums over a plan's batteries. In a tree each counts by the probability that it is bought.</summary>
internal static class PlanSums
{
    public static double Expected(this IEnumerable<PlannedBattery> batteries, Func<PlannedBattery, double> figure) =>
        batteries.Sum(battery => battery.Probability * figure(battery));

    public static double PowerMw(this IEnumerable<PlannedBattery> batteries) => batteries.Expected(battery => battery.PowerMw);

    public static double EnergyMwh(this IEnumerable<PlannedBattery> batteries) => batteries.Expected(battery => battery.EnergyMwh);
}
