using EssGrid.Formats.StudyFiles;
using EssGrid.Studies.Grid;

namespace EssGrid.Formats.Grid;

/// <summary>Refuses, by name, the keys of a grid study that cannot go together. A part that is at fault is passed over.</summary>
internal static class GridCombinations
{
    public static void Check(GridInputs inputs, StudyKey study)
    {
        var analyses = inputs.Analyses.IsDefault ? [] : inputs.Analyses;
        var (analysis, count) = (study["analysis"], study["scenarios"]["arta"]["count"]);
        var (wantsConfidence, isAuto) = (analyses.Contains(GridAnalysis.Confidence), inputs.Scenarios?.Drawn?.Tolerance is not null);
        var (hasRisk, hasPlan) = (inputs.Risk is { Weight: > 0 }, study["plan"].IsGiven);
        var given = study["scenarios"]["history"].IsGiven ? "history" : "file";
        const string NoMean = "which cannot be combined with risk: its bounds hold for an expected cost, not for a CVaR. Remove one of the two.";
        const string NoSearch = "which cannot be combined with plan: a given plan is priced, with no search. Remove one of the two.";
        const string NoStages = "goes with stages; without them the study is of one year. Add stages, or remove it.";
        (bool Clashes, StudyKey Key, string Message)[] rules =
        [
            (wantsConfidence && inputs.Scenarios is { Drawn: null }, analysis,
                $"has confidence, which cannot be combined with scenarios.{given}: it needs fresh paths. Draw them with scenarios.arta."),
            (wantsConfidence && hasRisk, analysis, $"has confidence, {NoMean}"),
            (isAuto && hasRisk, count, $"is auto, {NoMean}"),
            (analyses.Contains(GridAnalysis.Evpi) && hasRisk, analysis,
                "has evpi, which cannot be combined with risk: a path that is known in advance has no tail. Remove one of the two."),
            (analyses.Contains(GridAnalysis.Vss) && hasPlan, analysis, $"has vss, {NoSearch}"),
            (analyses.Contains(GridAnalysis.Evpi) && hasPlan, analysis, $"has evpi, {NoSearch}"),
            (analyses.Contains(GridAnalysis.Range) && hasPlan, analysis, $"has range, {NoSearch}"),
            (inputs.Scenarios?.Drawn?.EarlierCounts is not null && hasPlan, count, $"is {(isAuto ? "auto" : "a list")}, {NoSearch}"),
            (inputs.Solver?.Method == SolverMethod.Extensive && hasPlan, study["solver"]["method"], $"is extensive, {NoSearch}"),
            (study["confidence"].IsGiven && inputs.Scenarios is not null && !wantsConfidence && !isAuto, study["confidence"],
                "has no effect unless analysis has confidence or scenarios.arta.count is auto. Ask for one of those, or remove it."),
            (study["adequacy"].IsGiven && !inputs.Analyses.IsDefault && !analyses.Contains(GridAnalysis.Adequacy), study["adequacy"],
                "has no effect unless analysis has adequacy. Ask for that, or remove it."),
            (study["range"].IsGiven && !inputs.Analyses.IsDefault && !analyses.Contains(GridAnalysis.Range), study["range"],
                "has no effect unless analysis has range. Ask for that, or remove it."),
            (study["economics"].IsGiven && !study["stages"].IsGiven, study["economics"], NoStages),
            (study["horizon_years"].IsGiven && !study["stages"].IsGiven, study["horizon_years"], NoStages),
        ];
        foreach (var (_, key, message) in rules.Where(rule => rule.Clashes))
        {
            key.Fault(message);
        }
    }
}
