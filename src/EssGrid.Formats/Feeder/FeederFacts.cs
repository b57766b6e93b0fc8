using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Feeder;
using static System.FormattableString;

namespace EssGrid.Formats.Feeder;

/// <summary>What was understood of a feeder study, for <c>validate</c> and the report.</summary>
internal static class FeederFacts
{
    public static void State(FeederProblem problem, StudyContext study)
    {
        var (network, battery) = (problem.Network, problem.Battery);
        var substation = network.Buses.First(bus => bus.IsReference);
        study.Fact(
            "Network",
            Invariant($"{network.Buses.Length:N0} buses, fed at bus {substation.Number} at {substation.VoltagePu:0.###} p.u.")
            + (network.Branches.Any(branch => branch.RatingMw is not null) ? "; a feeder study does not enforce its branch ratings" : ""));

        var firstKw = 1000 * problem.Load.Scale * network.Buses.Sum(bus => bus.LoadMw);
        var lastKw = firstKw * Math.Pow(1 + problem.Load.Growth, problem.Years - 1);
        study.Fact("Load", Invariant($"1 per unit is {firstKw:N0} kW in year 1 and {lastKw:N0} kW in year {problem.Years}"));
        study.Fact("Days", Invariant($"{Math.Max(1, problem.Days.Dates.Length):N0} for each year, hour by hour"));
        foreach (var pattern in problem.Patterns)
        {
            study.Fact(
                $"Growth: {pattern.Name}",
                Invariant($"{pattern.InstalledKw[0]:N0} to {pattern.InstalledKw[^1]:N0} kW of PV; probability {pattern.Probability:0.###}; ")
                + $"stages start in years {string.Join(", ", pattern.StageYears)}");
        }

        study.Fact(
            "Battery",
            Invariant($"up to {battery.Largest.PowerKw:#,0.###} kW and {battery.Largest.EnergyKwh:#,0.###} kWh ")
            + $"at bus {Wording.Or(battery.Buses.Select(bus => Invariant($"{network.Buses[bus].Number}")))}; "
            + Invariant($"a purchase lasts {battery.CycleLife / 365:0.#} years"));
    }
}
