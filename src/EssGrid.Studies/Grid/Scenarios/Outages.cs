using System.Numerics.Tensors;
using EssGrid.Studies.Grid.Equipment;

namespace EssGrid.Studies.Grid.Scenarios;

/// <summary>
/// Turns forced outages into series that follow those of a path, so that no piece of the model knows more of them than a profile.
/// Thermal units that differ only in size and in when they are available become one unit with one series.
/// </summary>
internal sealed class Outages
{
    private readonly List<Member[]> _availabilities = [];
    private readonly List<(Member Member, int Series)> _switches = [];
    private readonly int _firstSeries;
    private readonly long _seed;

    public Outages(GridProblem problem)
    {
        var units = Unit.AllOf(problem);
        Series = _firstSeries = problem.Scenarios.Layout.Series.Length;
        if (problem.Scenarios.Outages is not { Draws: > 0 } outages)
        {
            Units = units;
            return;
        }

        _seed = outages.Seed;
        var groups = units.GroupBy(Likeness, (_, alike) => alike.ToArray()).ToList();
        Series += groups.Count(Fails);
        Units = [.. groups.SelectMany(group => Fails(group) ? [WithSeries(group)] : group)];

        static bool Fails(Unit[] group) => group.Any(unit => unit is { MostMw: > 0, Options.ForcedOutageRate: > 0 });
    }

    /// <summary>In the order of <see cref="Unit.AllOf"/>.</summary>
    public ImmutableArray<Unit> Units { get; }

    /// <summary>How many a scenario has, those of its path included.</summary>
    public int Series { get; private set; }

    /// <summary>Writes the series of the outages into a scenario, in place of any that it had.</summary>
    public void Draw(Scenario scenario, string pathName, int draw)
    {
        var (layout, hours) = (scenario.Model.Layout, scenario.Model.PathHours);
        var drawSeed = OutageChain.SeedOf(_seed, pathName, draw);
        Span<double> ValuesOf(int series) => scenario.Values.AsSpan(series * hours, hours);
        List<(int Start, int Hours)> runs = [];
        foreach (var (index, members) in _availabilities.Index())
        {
            var available = ValuesOf(_firstSeries + index);
            available.Fill(members.Sum(member => member.Profile is null ? member.Share : 0));
            foreach (var member in members)
            {
                runs.Clear();
                member.Chain.Draw(drawSeed, layout, runs);
                member.AddTo(available, member.Profile is { } profile ? ValuesOf(profile) : default, runs);
            }

            TensorPrimitives.Max(available, 0, available);
        }

        foreach (var (member, series) in _switches)
        {
            runs.Clear();
            member.Chain.Draw(drawSeed, layout, runs);
            MarkSwitches(ValuesOf(series), runs);
        }
    }

    private static void MarkSwitches(Span<double> switches, List<(int Start, int Hours)> outages)
    {
        switches.Clear();
        foreach (var (start, hours) in outages)
        {
            switches[start] = 1;
            if (start + hours < switches.Length)
            {
                switches[start + hours] = 1;
            }
        }
    }

    /// <summary>What units must share to be joined. Any but a thermal unit that is free from hour to hour, and cannot grow, is like no other.</summary>
    private static object Likeness(Unit unit) => unit is { Type: UnitType.Thermal, Options: { IsCommitted: false, RampMwPerH: null, MaxAddedMw: 0 } }
        ? unit with { Name = "", CapacityMw = 0, Options = unit.Options with { Series = null, ForcedOutageRate = 0, RepairH = null } }
        : new object();

    /// <summary>A store's outage stops its machines. What flows into a reservoir, and what either holds, stay.</summary>
    private Unit WithSeries(Unit[] group)
    {
        var (unit, totalMw, series) = (group[0], group.Sum(each => each.CapacityMw), _firstSeries + _availabilities.Count);
        var stores = unit.Options.EnergyMwh > 0;
        Member[] members = [.. group.Select(each => new Member(new(each), totalMw > 0 ? each.CapacityMw / totalMw : 1, stores ? null : each.Options.Series))];
        _availabilities.Add(members);
        var options = stores ? unit.Options with { UpSeries = series } : unit.Options with { Series = series };
        if (options.RampMwPerH is not null)
        {
            options = options with { SwitchSeries = Series };
            _switches.Add((members[0], Series++));
        }

        return unit with { Name = Unit.JointName(group), CapacityMw = totalMw, Options = options };
    }

    /// <param name="Share">Of the capacity that the series scales.</param>
    private sealed record Member(OutageChain Chain, double Share, int? Profile)
    {
        /// <param name="available">Already has the share of a unit with no profile.</param>
        public void AddTo(Span<double> available, ReadOnlySpan<double> profile, List<(int Start, int Hours)> outages)
        {
            if (Profile is not null)
            {
                TensorPrimitives.MultiplyAdd(profile, Share, available, available);
            }

            foreach (var (start, hours) in outages)
            {
                var down = available.Slice(start, hours);
                if (Profile is null)
                {
                    TensorPrimitives.Subtract(down, Share, down);
                }
                else
                {
                    TensorPrimitives.MultiplyAdd(profile.Slice(start, hours), -Share, down, down);
                }
            }
        }
    }
}
