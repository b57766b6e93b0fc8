using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Equipment;

/// <summary>The storage that exists, and the batteries that a plan may build. Both follow the same equations.</summary>
internal sealed class Batteries : IPiece
{
    public const double UsualEfficiency = 0.85;

    public List<Battery> All { get; } = [];

    public void State(Statement statement, StageGrid grid)
    {
        foreach (var unit in grid.Units.Where(unit => unit is { Type: UnitType.Storage, CapacityMw: > 0 }))
        {
            All.Add(AddExisting(statement, grid.Problem, unit));
        }

        List<Battery[]> candidates = [];
        foreach (var (index, site) in grid.Fleet.Sites.Index())
        {
            candidates.Add([.. grid.Fleet.Builds.Select(build => AddCandidate(statement, grid, index, site, build))]);
            All.AddRange(candidates[^1]);
            ShareSunByRoom(statement, grid, index, candidates[^1]);
        }

        statement.Shortcut = Arbitrage.For(candidates, grid, statement.Hours);
    }

    private static Battery AddExisting(Statement statement, GridProblem problem, Unit unit)
    {
        var ratings = new BatteryRatings(
            PowerMw: unit.WorkingMw,
            unit.Options.EnergyMwh,
            ChargePerMw: (unit.Options.ChargeMw ?? unit.CapacityMw) / unit.CapacityMw,
            unit.Options.RoundTripEfficiency ?? UsualEfficiency,
            KeptPerHour: 1);
        var battery = Add(statement.Add($"'{unit.Name}'"), unit.Name, unit.Bus, ratings, problem.Storage);
        ChargeFromGrid(battery, unit.Bus);
        unit.Pays(battery.Discharge, problem.Policy, Tally.StorageCost);
        return battery;
    }

    /// <summary>Power = the MW bought, energy = MW × duration, and the most charge is power ÷ efficiency (9 to 11).</summary>
    private static Battery AddCandidate(Statement statement, StageGrid grid, int siteIndex, StorageSite site, Build build)
    {
        var (storage, fleet) = (grid.Problem.Storage, grid.Fleet);
        var technology = storage.Technologies[build.Technology];
        var efficiency = technology.RoundTripEfficiency ?? storage.RoundTripEfficiency;
        ImmutableArray<int> units = [.. build.Designs.Select(design => fleet.Unit(siteIndex, design))];
        var ratings = new BatteryRatings(
            PowerMw: new Size([.. units.Select(unit => (unit, 1.0))]),
            EnergyMwh: new Size([.. units.Select(unit => (unit, fleet.DesignOf(unit).DurationHours))]),
            ChargePerMw: 1 / efficiency,
            efficiency,
            KeptPerHour: Math.Pow(1 - technology.SelfDischargePerDay, 1.0 / 24));

        var battery = Add(statement.Add(site.Name, units), $"{site.Name} {technology.Name}", site.Bus, ratings, storage);
        battery.Level.Counts(fleet.LevelsOf(build.Technology));
        battery.Charge.Costs(Tally.StorageCost, storage.OperatingCostPerMwh);
        battery.Discharge.Costs(Tally.StorageCost, storage.OperatingCostPerMwh);
        if (site.Farm is { } farm)
        {
            // The sun that it takes is not fed in, and is still paid for. It counts as renewable when it comes out.
            var sun = statement.Piece<Farms>().Curtailed[farm];
            grid.Units[farm].Feeds(battery.Charge, -1).Shares(sun);
            battery.Part.IdlesUntil = storage.PeriodEnds == PeriodEnds.Empty ? sun : null;
        }
        else
        {
            ChargeFromGrid(battery, site.Bus);
        }

        return battery;
    }

    /// <summary>
    /// Where sites are chosen: a farm's batteries together charge ≤ its sun × the share to which the site is used. For a whole site that
    /// says nothing new. But a search takes sites in shares too, and would else get all of a farm's sun for a sliver of a site
    /// (the perspective of Frangioni and Gentile 2006).
    /// </summary>
    private static void ShareSunByRoom(Statement statement, StageGrid grid, int site, Battery[] batteries)
    {
        if (grid.Fleet.RoomOf(site) is { } room && batteries[0].Charge.Host is { } sun)
        {
            var share = new Size([(room, 1 / grid.Problem.Storage.SiteLimitMw)], Most: 1);
            var charge = Expression.Sum(batteries.Select(battery => new Term(battery.Charge, 1)));
            statement.Add(grid.Fleet.Sites[site].Name).Require(charge <= new Bound(sun.Upper.Most, share));
        }
    }

    /// <summary>Level = what is kept of the level before + efficiency × charge − discharge (8).</summary>
    private static Battery Add(Part part, string name, int bus, BatteryRatings ratings, StorageOptions storage)
    {
        var charge = part.Column("charge", ratings.ChargePerMw * ratings.PowerMw).Counts(Tally.Charge);
        var discharge = part.Column("discharge", ratings.PowerMw).Injects(bus).Counts(Tally.Discharge, Tally.Renewable).Counts(Tally.NetLoad, -1);
        var level = part.Column("level", ratings.EnergyMwh).Counts(Tally.Stored);
        var isCyclic = storage.PeriodEnds == PeriodEnds.Cyclic;
        part.Require(level.Is((ratings.KeptPerHour * level.Before(wraps: isCyclic)) + (ratings.Efficiency * charge) - discharge));
        if (!isCyclic)
        {
            level.ZeroInLastHour();
        }

        var reserve = storage.HoldsReserve ? AddReserve(part, ratings, discharge, level) : null;
        part.Reports(name, ("charge_mw", charge), ("discharge_mw", discharge), ("level_mwh", level), ("reserve_mw", reserve));
        return new(part, ratings, charge, discharge, reserve) { Level = level };
    }

    /// <summary>Discharge + reserve ≤ power, and reserve ≤ level.</summary>
    private static Column AddReserve(Part part, BatteryRatings ratings, Column discharge, Column level)
    {
        var reserve = part.Column("stored reserve", ratings.PowerMw).Counts(Tally.Reserve);
        part.Require(discharge + reserve <= ratings.PowerMw);
        part.Require(reserve <= level);
        return reserve;
    }

    /// <summary>One converter: discharge ÷ power + charge ÷ most charge ≤ 1. The losses come off the renewable energy.</summary>
    private static void ChargeFromGrid(Battery battery, int bus)
    {
        battery.Charge.Injects(bus, -1).Counts(Tally.NetLoad).Counts(Tally.Renewable, -1);
        if (battery.Ratings.ChargePerMw > 0)
        {
            battery.Part.Require(battery.Discharge + (1 / battery.Ratings.ChargePerMw * battery.Charge) <= battery.Ratings.PowerMw).Lazy();
        }
    }
}

/// <param name="ChargePerMw">The most charge, as a multiple of the power.</param>
/// <param name="Efficiency">Of the round trip. The whole loss is taken on charging.</param>
internal sealed record BatteryRatings(Bound PowerMw, Bound EnergyMwh, double ChargePerMw, double Efficiency, double KeptPerHour);

/// <param name="Reserve">Null where batteries hold none.</param>
internal sealed record Battery(Part Part, BatteryRatings Ratings, Column Charge, Column Discharge, Column? Reserve)
{
    public required Column Level { get; init; }
}

internal enum PeriodEnds
{
    Empty,
    Cyclic,
}
