using EssGrid.Reports.Content;
using EssGrid.Studies.Grid;
using EssGrid.Studies.Grid.Reliability;
using static EssGrid.Reports.Content.Figures;

namespace EssGrid.Reports.Grid;

/// <summary>What the adequacy analysis found. Each is null where it was not asked for.</summary>
internal sealed class ReliabilityExhibits(GridResult result, GridTerms terms)
{
    public Table? Summary()
    {
        if (result.Reliability is not { } reliability)
        {
            return null;
        }

        (string Name, Func<Shortfalls, Estimate> Of)[] measures =
        [
            ("Hours with unserved load", system => system.LossOfLoadHours),
            ("Days with unserved load", system => system.LossOfLoadDays),
            ("Unserved load (MWh)", system => system.UnservedMwh),
        ];
        var title = $"Adequacy in {terms.Year}, over {Count(reliability.Draws, "draw")} (± one standard error)";
        if (result.Plan.IsEmpty)
        {
            return Table.OfFacts(title, measures.Select(measure => (measure.Name, (string?)Text(measure.Of(reliability.WithPlan)))));
        }

        var rows = measures
            .Select(measure => (measure.Name, Without: Text(measure.Of(reliability.WithoutStorage)), With: Text(measure.Of(reliability.WithPlan))))
            .Append((Name: "Capacity credit (MW)", Without: "", With: Number(reliability.CapacityCreditMw)));
        return Table.Of(title, rows, ("Measure", row => row.Name), ("Without storage", row => row.Without), ("With this plan", row => row.With));
    }

    public Section? CapacityCredit()
    {
        var powerMw = terms.InService.PowerMw();
        if (result.Reliability?.CapacityCreditMw is not (>= 0 and var creditMw) || powerMw == 0)
        {
            return null;
        }

        var point = $"With this plan the grid can take on {Mw(creditMw)} of constant load before as much energy goes unserved as without it. "
            + $"That is {Percent(creditMw / powerMw)} of the batteries' {Mw(powerMw)}. "
            + "They are run with foresight, and for nothing but to serve load, so real ones may give less.";
        return new("Capacity credit", terms.YearNote + point);
    }

    private static string Text(Estimate estimate) => Number(estimate.Mean) + (estimate.Error > 0 ? $" ± {Number(estimate.Error)}" : "");
}
