namespace EssGrid.Studies.Microgrid.Search;

/// <summary>The mean day of every capacity valued so far under each tariff, and what follows from them on any terms.</summary>
internal sealed class CapacityCurves(MicrogridProblem problem)
{
    private const int Sections = 10;
    private const double BoundaryTolerance = 1e-4;

    private readonly SortedDictionary<double, DayOperation>[] _meanDays =
        [.. problem.Tariffs.Select(_ => new SortedDictionary<double, DayOperation> { [0] = default })];

    public bool Has(double energyKwh, int tariff) => _meanDays[tariff].ContainsKey(energyKwh);

    public void Add(double energyKwh, int tariff, DayOperation meanDay) => _meanDays[tariff][energyKwh] = meanDay;

    public CapacityAppraisal Appraise(MarketTerms terms, double energyKwh) =>
        Criteria.Appraise(problem, terms, energyKwh, _meanDays[terms.Tariff][energyKwh]);

    /// <summary>Building nothing, then the candidates that have been valued.</summary>
    public ImmutableArray<CapacityAppraisal> Candidates(MarketTerms terms) =>
        [.. problem.CandidatesKwh.Where(energyKwh => Has(energyKwh, terms.Tariff)).Prepend(0).Select(energyKwh => Appraise(terms, energyKwh))];

    /// <summary>The smallest of the best candidates.</summary>
    public CapacityAppraisal Best(MarketTerms terms) => Candidates(terms).MaxBy(candidate => candidate.StaticCriterion)!;

    public SensitivityCase Case(MarketTerms terms, double featuredKwh) =>
        new(terms, Appraise(terms, featuredKwh), Best(terms), ProfitBoundaryKwh(terms));

    /// <summary>Where the static criterion crosses 0, in a straight line between the nearest capacities on either side.</summary>
    public double? ProfitBoundaryKwh(MarketTerms terms) =>
        Bracket(terms) is ({ } gain, { } loss)
            ? gain.EnergyKwh + ((loss.EnergyKwh - gain.EnergyKwh) * gain.StaticCriterion / (gain.StaticCriterion - loss.StaticCriterion))
            : null;

    /// <summary>The capacities to value next: ever larger ones until one loses money, then ever closer ones around the boundary.</summary>
    public IEnumerable<double> TowardBoundary(MarketTerms terms) => Bracket(terms) switch
    {
        ({ } gain, null) when gain.EnergyKwh < 100 * problem.CandidatesKwh[^1] =>
            Enumerable.Range(1, Sections).Select(i => gain.EnergyKwh * Math.Pow(1.25, i)),
        ({ } gain, { } loss) when loss.EnergyKwh - gain.EnergyKwh > BoundaryTolerance * loss.EnergyKwh =>
            Enumerable.Range(1, Sections - 1).Select(i => gain.EnergyKwh + ((loss.EnergyKwh - gain.EnergyKwh) * i / Sections)),
        _ => [],
    };

    private (CapacityAppraisal? Gain, CapacityAppraisal? Loss) Bracket(MarketTerms terms)
    {
        var (bestKwh, gain) = (Best(terms).EnergyKwh, (CapacityAppraisal?)null);
        foreach (var capacity in _meanDays[terms.Tariff].Keys.Where(kwh => kwh >= bestKwh).Select(kwh => Appraise(terms, kwh)))
        {
            if (capacity.StaticCriterion <= 0)
            {
                return (gain, capacity);
            }

            gain = capacity;
        }

        return (gain, null);
    }
}
