using EssGrid.Formats.Input;
using EssGrid.Formats.Networks;
using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Equipment;
using static EssGrid.Studies.Grid.Checking.GridRanges;

namespace EssGrid.Formats.Grid;

/// <summary>The <c>storage</c> section of a grid study.</summary>
internal static class StorageKeys
{
    /// <param name="network">Null where it could not be read.</param>
    public static Shape<StorageInput> Of(NetworkFile? network) => Shape.Mapping(keys => (
            Buses: keys.Optional(
                "sites",
                Sites(network),
                null,
                "Where storage may be built: at each solar farm, which alone charges it (the default); or at all buses, or those listed."),
            Technologies: keys.Required(
                "technologies",
                TechnologyKeys.Technology.List(1, MostTechnologies).Check(RefuseRepeatedNames),
                "The kinds of storage on offer."),
            LimitMw: keys.Required(
                "site_limit_mw",
                Shape.In(Mw),
                "The most power at one site, all technologies together."),
            Efficiency: keys.Optional("round_trip_efficiency", Shape.Efficiency, 0.85, "The share of charged energy that comes back."),
            Cost: keys.Optional("operating_cost_per_mwh", Shape.NonNegative, 0, "What a new battery pays on charge and on discharge."),
            Ends: keys.Optional(
                "period_ends", Shape.Choice<PeriodEnds>(), PeriodEnds.Empty, "Every battery ends a period empty, or at the level at which it began."),
            HoldsReserve: keys.Optional("holds_reserve", Shape.Flag, false, "Whether every battery may hold reserve, at no cost."),
            Sites: new SiteRules(
                keys.Optional("max_sites", Shape.In(MaxSites), "The most sites that may have new batteries in service."),
                keys.Optional("min_site_mw", Shape.In(Mw), 0, "The least power at a site that has any, all technologies together."),
                keys.Optional("site_cost_per_year", Shape.In(AnnualCost), 0, "What a site that has any costs a year, whatever its size."))))
        .Then((storage, key) =>
        {
            if (storage.Sites.MinSiteMw > storage.LimitMw)
            {
                key["min_site_mw"].Refuse(
                    $"No site could be used, since site_limit_mw is {Wording.Number(storage.LimitMw)}. Lower it to that or less, or raise the limit.");
            }

            ImmutableArray<Technology> technologies = [.. storage.Technologies.Select(each => each.ToTechnology())];
            var options = new StorageOptions(technologies, storage.LimitMw, storage.Efficiency, storage.Cost)
            {
                Buses = storage.Buses,
                PeriodEnds = storage.Ends,
                HoldsReserve = storage.HoldsReserve,
                SiteRules = storage.Sites == new SiteRules(null, 0, 0) ? null : storage.Sites,
            };
            return new StorageInput(options, storage.Technologies);
        });

    /// <summary>Null for the solar farms.</summary>
    private static Shape<ImmutableArray<int>?> Sites(NetworkFile? network) => Shape.Either(
        Shape.Word("solar", "all").Select<ImmutableArray<int>?>(word =>
            word == "all" ? [.. Enumerable.Range(0, network?.Network.Buses.Length ?? 0)] : null),
        BusNumbers.List(network).Select<ImmutableArray<int>?>(buses => buses.Sort()));

    private static void RefuseRepeatedNames(ImmutableArray<TechnologyInput> technologies, StudyKey key)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, _) in technologies.Index().Where(each => !names.Add(each.Item.Name)))
        {
            key[index]["name"].Refuse("An earlier technology has that name. Give each its own.");
        }
    }
}

/// <param name="Technologies">As written, for stages to price anew.</param>
internal sealed record StorageInput(StorageOptions Options, ImmutableArray<TechnologyInput> Technologies);
