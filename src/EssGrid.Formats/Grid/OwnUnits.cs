using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Studies.Grid.Equipment;
using static System.FormattableString;

namespace EssGrid.Formats.Grid;

/// <summary>Makes a fleet of a network file's own generators.</summary>
internal static class OwnUnits
{
    /// <summary>Chords this short overstate a quadratic cost by at most 1/400 of its quadratic term at full output.</summary>
    private const int QuadraticSegments = 10;

    /// <summary>
    /// A unit runs from 0 to its capacity, as one thermal unit for each segment of its cost curve; or it is a farm, where its fuel is
    /// wind or solar and the paths have that series. What lies below 0 MW is a load.
    /// </summary>
    public static Fleet Of(NetworkFile file, Network scaled, IReadOnlyList<string> series, Diagnostics diagnostics)
    {
        List<UnitRow> rows = [];
        List<DispatchableLoad> loads = [];
        var ampleMw = scaled.AmpleMw();
        foreach (var (index, generator) in scaled.Generators.Index())
        {
            var source = file.GeneratorSources[index];
            var place = new Place(file.Path, source.Line);
            var name = Invariant($"unit_{index + 1}");
            loads.AddRange(LoadsOf(generator, ampleMw));
            if (generator.MaxMw > 0 && source.Fuel is Profiles.Wind or Profiles.Solar && Profiles.IndexOf(series, source.Fuel) >= 0)
            {
                rows.Add(new(FarmOf(generator, name, source.Fuel, ampleMw), source.Fuel, null, place));
            }
            else
            {
                rows.AddRange(ThermalUnitsOf(generator, name, ampleMw).Select(unit => new UnitRow(unit, null, null, place)));
            }
        }

        WarnOfFirmUnits(file, series, diagnostics);
        return new([.. rows], [.. loads]);
    }

    /// <summary>A table of generators replaces the file's, and the loads among them would go unnoticed.</summary>
    public static void WarnOfUnusedLoads(NetworkFile file, Diagnostics diagnostics)
    {
        var loads = file.Network.Generators.Zip(file.GeneratorSources).Where(unit => unit.First is { MaxMw: <= 0, MinMw: < 0 }).ToList();
        if (loads is [var (first, source), ..])
        {
            diagnostics.Warn(
                new(file.Path, source.Line),
                Invariant($"This generator, at bus {file.Network.Buses[first.Bus].Number}, is a load of up to {-first.MinMw:G6} MW")
                + (loads.Count > 1 ? Invariant($", and {loads.Count - 1:N0} more are loads") : "")
                + ". The table under 'generators' replaces them all, so that load is left out. To serve it, add it to the bus's Pd.");
        }
    }

    private static Unit FarmOf(Generator generator, string name, string fuel, double ampleMw)
    {
        var capacityMw = generator.HasNoLimit ? ampleMw : generator.MaxMw;
        var meanCost = generator.Cost!.Segments(0, capacityMw, QuadraticSegments).Sum(segment => segment.WidthMw * segment.CostPerMwh) / capacityMw;
        return new(name, generator.Bus, fuel == Profiles.Wind ? UnitType.Wind : UnitType.Solar, capacityMw, meanCost, new());
    }

    /// <summary>A unit with no limit gets ever wider segments, up to a hundred times what the network could take today.</summary>
    private static IEnumerable<Unit> ThermalUnitsOf(Generator generator, string name, double ampleMw)
    {
        double[] edges = generator.HasNoLimit ? [0, ampleMw, 10 * ampleMw, 100 * ampleMw] : [0, generator.MaxMw];
        var segments = edges.Zip(edges.Skip(1)).SelectMany(span => generator.Cost?.Segments(span.First, span.Second, QuadraticSegments) ?? []).ToList();
        return segments.Select((segment, index) => new Unit(
            segments.Count == 1 ? name : Invariant($"{name}_{index + 1}"), generator.Bus, UnitType.Thermal, segment.WidthMw, segment.CostPerMwh, new()));
    }

    /// <summary>It must draw what lies between its Pmax and 0, and may draw the rest, which is worth what its cost curve says.</summary>
    private static IEnumerable<DispatchableLoad> LoadsOf(Generator generator, double ampleMw)
    {
        if (generator.MaxMw < 0)
        {
            yield return new(generator.Bus, -generator.MaxMw, null);
        }

        var leastMw = generator.MinMw == double.MinValue ? -ampleMw : generator.MinMw;
        foreach (var segment in generator.Cost?.Segments(leastMw, Math.Min(0, generator.MaxMw), QuadraticSegments) ?? [])
        {
            yield return new(generator.Bus, segment.WidthMw, segment.CostPerMwh);
        }
    }

    private static void WarnOfFirmUnits(NetworkFile file, IReadOnlyList<string> series, Diagnostics diagnostics)
    {
        var units = file.Network.Generators.Zip(file.GeneratorSources).Where(unit => unit.First.MaxMw > 0);
        foreach (var ofFuel in units.GroupBy(unit => unit.Second.Fuel))
        {
            var fix = ofFuel.Key switch
            {
                Profiles.Wind or Profiles.Solar when Profiles.IndexOf(series, ofFuel.Key) < 0 => $"Give the paths a series '{ofFuel.Key}'.",
                "hydro" or "ess" => "To model them as they are, list all units in a table, and name it under 'generators'.",
                _ => null,
            };
            if (fix is not null)
            {
                diagnostics.Warn(
                    new(file.Path, ofFuel.First().Second.Line),
                    Invariant($"The units whose mpc.genfuel is '{ofFuel.Key}' ({ofFuel.Count():N0}, the first here) count as thermal: ")
                    + $"always available, and not renewable. {fix}");
            }
        }
    }
}
