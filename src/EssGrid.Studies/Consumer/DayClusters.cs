using System.Globalization;
using EssGrid.Core.Scenarios.Clustering;
using EssGrid.Core.Series;

namespace EssGrid.Studies.Consumer;

/// <summary>
/// Section 2.1: n kinds of load day and m kinds of PV day make n × m scenarios. Where prices differ between days, that is done
/// within each kind of price day, so that a weekend's load never meets a weekday's tariff.
/// </summary>
internal sealed class DayClusters(SiteDay[] days, ScenarioSettings settings, long seed)
{
    private const int MostClustersTried = 8;
    private const int MostKindsOfPrice = 16;
    private const int MostStepsCompared = 96;

    public (ImmutableArray<Scenario> Scenarios, ImmutableArray<ClusterFinding> Clusters) Build()
    {
        var joint = settings.Pairing == Pairing.Joint;
        var load = Cluster(joint ? Points(day => day.LoadKw, day => day.PvKw) : Points(day => day.LoadKw), settings.LoadClusters);
        var pv = joint ? (load.Labels, Index: []) : Cluster(Points(day => day.PvKw), settings.PvClusters);
        var kindsOfPrice = Group(days.Index(), PriceLabels());
        var scenarios = new List<Scenario>();
        foreach (var prices in kindsOfPrice)
        {
            foreach (var loads in Group(prices.Members, load.Labels))
            {
                var pairedFrom = joint ? loads : prices;
                foreach (var suns in Group(pairedFrom.Members, pv.Labels))
                {
                    (string Word, int Label, bool Varies)[] parts =
                    [
                        (joint ? "cluster" : "load", loads.Label, true),
                        ("PV", suns.Label, !joint && pv.Labels.Max() > 0),
                        ("prices", prices.Label, kindsOfPrice.Length > 1),
                    ];
                    var name = string.Join(", ", parts.Where(part => part.Varies)
                        .Select(part => string.Create(CultureInfo.InvariantCulture, $"{part.Word} {part.Label + 1}")));
                    var day = days[0] with
                    {
                        Date = null,
                        LoadKw = loads.Mean(day => day.LoadKw),
                        PvKw = suns.Mean(day => day.PvKw),
                        BuyPerKwh = prices.Mean(day => day.BuyPerKwh),
                        SellPerKwh = SiteDay.MeanSellPerKwh(prices.Days),
                        DaysPerYear = loads.DaysPerYear * suns.DaysPerYear / pairedFrom.DaysPerYear,
                    };
                    scenarios.Add(new(name, day.DaysPerYear / ConsumerProblem.DaysPerYear, [day], []));
                }
            }
        }

        ClusterFinding[] findings = [Finding("load", load, day => day.LoadKw), Finding("PV", pv, day => day.PvKw)];
        return ([.. scenarios], [.. findings.Where(finding => finding.CentresKw.Any(centre => centre.Max() > 0))]);
    }

    private static DayGroup[] Group(IEnumerable<(int Index, SiteDay Day)> members, ImmutableArray<int> labels) =>
        [.. members.GroupBy(member => labels[member.Index]).OrderBy(group => group.Key).Select(group => new DayGroup(group.Key, [.. group]))];

    private double[][] Points(params Func<SiteDay, double[]>[] series) =>
    [
        .. days.Select(day => series
            .SelectMany(values => DaySeries.OfAnyDay(values(day)).Resample(Math.Min(day.Steps, MostStepsCompared)).Values)
            .ToArray()),
    ];

    /// <summary>A tariff's few distinct days are kept as they are; those of a price series are reduced to as many.</summary>
    private ImmutableArray<int> PriceLabels() =>
        KMeans.Fit(Points(day => day.BuyPerKwh, day => day.SellPerKwh), MostKindsOfPrice, seed, restarts: 3).Labels;

    private (ImmutableArray<int> Labels, ImmutableArray<CountIndex> Index) Cluster(double[][] points, int? count)
    {
        var byMixture = settings.Method == ScenarioMethod.Gmm;
        if ((count ?? (points.Length < 3 || points.All(point => point.SequenceEqual(points[0])) ? points.Length : null)) is { } given)
        {
            return ((byMixture ? GaussianMixture.Fit(points, given, seed) : KMeans.Fit(points, given, seed)).Labels, []);
        }

        var tried = Enumerable.Range(2, Math.Min(MostClustersTried, points.Length - 1) - 1)
            .Select(k => (Count: k, Gmm: GaussianMixture.Fit(points, k, seed), Kmeans: KMeans.Fit(points, k, seed)))
            .Select(fit => (
                (byMixture ? fit.Gmm : fit.Kmeans).Labels,
                Index: new CountIndex(fit.Count, fit.Gmm.CalinskiHarabasz(points), fit.Kmeans.CalinskiHarabasz(points))))
            .ToArray();
        return (tried.MaxBy(fit => byMixture ? fit.Index.Gmm : fit.Index.Kmeans).Labels, [.. tried.Select(fit => fit.Index)]);
    }

    private ClusterFinding Finding(
        string name, (ImmutableArray<int> Labels, ImmutableArray<CountIndex> Index) clusters, Func<SiteDay, double[]> series)
    {
        var groups = Group(days.Index(), clusters.Labels);
        var shares = groups.Select(group => group.DaysPerYear / ConsumerProblem.DaysPerYear);
        return new(name, [.. groups.Select(group => group.Mean(series))], [.. shares], clusters.Index);
    }

    private sealed record DayGroup(int Label, (int Index, SiteDay Day)[] Members)
    {
        public SiteDay[] Days { get; } = [.. Members.Select(member => member.Day)];

        public double DaysPerYear => Days.Sum(day => day.DaysPerYear);

        public double[] Mean(Func<SiteDay, double[]> series) => SiteDay.Mean(Days, series);
    }
}
